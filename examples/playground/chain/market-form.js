// The boxes in which the market is set.
import { byId } from '../page/dom.js';

/** Between spot and forward: enough to break a near smile at the money. */
const NOTABLE_GAP = 0.003;

const box = (name) => byId('chain-market').elements[name];

function refuse(name, message) {
  box(name).setAttribute('aria-invalid', 'true');
  throw new Error(message);
}

function number(name, label) {
  const value = box(name).valueAsNumber;
  return Number.isFinite(value) ? value : refuse(name, `${label} must be a number.`);
}

function dividend(line, index) {
  if (!line.trim()) return [];
  const [, time, amount] =
    /^([^\s,;]+)[\s,;]+\$?(\d+\.?\d*|\.\d+)$/.exec(line.trim()) ??
    refuse('dividends', `Line ${index + 1} of the dividends must be a date or years, and an amount: 2027-03-12 0.40`);
  return { time: Number.isNaN(Number(time)) ? time : Number(time), amount: Number(amount) };
}

export function readMarket() {
  for (const each of byId('chain-market').elements) each.removeAttribute('aria-invalid');
  const texts = ['valuationDate', 'timeZone', 'closeTime'].map((name) => [name, box(name).value.trim()]);
  return {
    spot: number('spot', 'The spot'),
    rate: number('rate', 'The rate') / 100,
    dividendYield: number('dividendYield', 'The yield') / 100,
    dividends: box('dividends').value.split('\n').flatMap(dividend),
    ...Object.fromEntries(texts.filter(([, text]) => text)),
  };
}

export const readChoices = () => ({
  exercise: box('exercise').value,
  dateOrder: box('dateOrder').value || undefined,
  impliesFee: box('impliesFee').checked,
});

function fill(values) {
  for (const [name, value] of Object.entries(values)) box(name).value = value;
}

/** The sample's dividends as they were filled in. They are no part of a user's market unless they were edited. */
let sampleDividends;

export function showSampleMarket({ rate, dividends, ...rest }) {
  sampleDividends = dividends.map(({ time, amount }) => `${time} ${amount}`).join('\n');
  fill({
    ...rest,
    rate: 100 * rate,
    dividendYield: 0,
    dividends: sampleDividends,
    exercise: 'american',
  });
  box('impliesFee').checked = false;
}

/** Fills in what a file tells of its market. Returns a sentence on what had to be guessed. */
export function showFileMarket({ options, spot, forward, valuationDate, timeZone = '' }) {
  if (box('dividends').value === sampleDividends) fill({ dividends: '' });
  const hasDates = options.maturity.some((maturity) => typeof maturity === 'string');
  const today = hasDates ? new Date().toLocaleDateString('sv') : '';
  const guess = forward ?? options.strike.toSorted((a, b) => a - b)[options.strike.length >> 1];
  fill({ spot: spot ?? guess, valuationDate: valuationDate ?? today, timeZone, closeTime: timeZone && '16:00' });
  const guesses = [
    !spot && 'the spot is a guess from the quotes',
    !valuationDate && today && 'the valuation date is today',
  ];
  const said = guesses.filter(Boolean).join(' and ');
  const sentences = [
    said && `The file does not say, so ${said}.`,
    Math.abs(forward / spot - 1) > NOTABLE_GAP &&
      `The file's spot is ${spot}, but its first expiry has a forward near ${forward}.`,
    'Check the rate, the dividends and the exercise.',
  ];
  return sentences.filter(Boolean).join(' ');
}

export const forgetDateOrder = () => fill({ dateOrder: '' });

/** A file's own column of exercise overrules the list. */
export function lockExercise(isLocked) {
  box('exercise').disabled = isLocked;
  fill({ exercise: isLocked ? '' : box('exercise').value || 'american' });
}
