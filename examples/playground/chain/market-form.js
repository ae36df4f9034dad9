// The boxes in which the market is set.
import { byId } from '../page/dom.js';

/** Between two spots: enough to break a near smile at the money. */
const NOTABLE_GAP = 0.003;
const LARGE_YIELD = 0.06;
const YEAR = 365 * 864e5;

const box = (name) => byId('chain-market').elements[name];

function refuse(name, message) {
  box(name).setAttribute('aria-invalid', 'true');
  throw new Error(message);
}

function spotPrice() {
  const value = box('spot').valueAsNumber;
  return value > 0 ? value : refuse('spot', 'Enter the spot, as a number above 0.');
}

function percentage(name, label) {
  const value = box(name).valueAsNumber;
  return Math.abs(value) <= 100 ? value / 100 : refuse(name, `Enter the ${label} in percent, from -100 to 100.`);
}

function dividend(line, index) {
  if (!line.trim()) return [];
  const [, time, amount] =
    /^(?!\d+,\d+$)([^\s,;]+)[\s,;]+\$?(\d+\.?\d*|\.\d+)$/.exec(line.trim()) ??
    refuse('dividends', `Line ${index + 1} of the dividends must be a date or years, and an amount: 2027-03-12 0.40`);
  return { time: Number.isNaN(Number(time)) ? time : Number(time), amount: Number(amount) };
}

export function readMarket() {
  for (const each of byId('chain-market').elements) each.removeAttribute('aria-invalid');
  const texts = ['valuationDate', 'timeZone', 'closeTime'].map((name) => [name, box(name).value.trim()]);
  return {
    spot: spotPrice(),
    rate: percentage('rate', 'rate'),
    dividendYield: percentage('dividendYield', 'yield'),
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

/** The spot by parity without dividends, and the years over which they could spoil it. */
function paritySpot({ strike, gap, maturity }, valuationDate) {
  const span = typeof maturity === 'number' ? maturity : (Date.parse(maturity) - Date.parse(valuationDate)) / YEAR;
  const years = Math.max(span, 0) || 0;
  const rate = box('rate').valueAsNumber / 100 || 0;
  return { value: Number((gap + strike * Math.exp(-rate * years)).toPrecision(5)), years };
}

/** Fills in what a file tells of its market, and returns what the user should know. `isAgain` keeps what it does not tell. */
export function showFileMarket({ options, spot, pair, roots, valuationDate, timeZone = '' }, isAgain) {
  if (box('dividends').value === sampleDividends) fill({ dividends: '' });
  const hasDates = options.maturity.some((maturity) => typeof maturity === 'string');
  const today = hasDates ? new Date().toLocaleDateString('sv') : '';
  const parity = pair && paritySpot(pair, valuationDate ?? today);
  if (!isAgain) {
    fill({ spot: parity?.value ?? '', valuationDate: today, timeZone, closeTime: timeZone && '16:00' });
    box('impliesFee').checked = false;
  }
  if (spot) fill({ spot });
  if (valuationDate) fill({ valuationDate });
  const isAtOdds = parity && Math.abs(parity.value / spot - 1) > NOTABLE_GAP + LARGE_YIELD * parity.years;
  const sentences = [
    !isAgain && !spot && parity && 'The file has no spot, so it is a guess from the quotes.',
    !isAgain && !valuationDate && today && 'The file has no date, so it is valued today.',
    isAtOdds && `The file's spot is ${spot}, but its first calls and puts suggest ${parity.value}.`,
    roots.length > 1 &&
      `It has ${roots.length} roots, such as ${roots[0]} and ${roots[1]}, which are all taken as one asset.`,
    'Check the rate, the dividends and the exercise.',
  ];
  return sentences.filter(Boolean).join(' ');
}

/** Marks the box that a message of the pricer names, and calls it by its label. */
export const inFormWords = (message) =>
  message.replace(/market\.(\w+)|(dateOrder)/g, (whole, field, setting) => {
    const named = box(field ?? setting);
    named?.setAttribute('aria-invalid', 'true');
    return named ? `"${named.labels[0].firstElementChild.textContent}"` : whole;
  });

export const forgetDateOrder = () => fill({ dateOrder: '' });

let chosenExercise;

/** A file's own column of exercise overrules the list. */
export function lockExercise(isLocked) {
  chosenExercise = box('exercise').value || chosenExercise;
  box('exercise').disabled = isLocked;
  fill({ exercise: isLocked ? '' : chosenExercise });
}
