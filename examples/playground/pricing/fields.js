// Which parts of a request get a control, under what name and over what range.
import { tidy } from '../page/format.js';

const MAX_FIELDS = 80;
const PARTS = ['market', 'contract', 'model', 'credit'];

const CHOICES = {
  right: ['call', 'put'],
  exercise: ['european', 'american'],
  pays: ['cash', 'asset'],
  bound: ['lower', 'upper'],
  underlying: ['min', 'max', 'geometric'],
};

/** Names, and the least, the greatest and the step of their sliders. A box beside each takes any number. */
const RANGES = [
  ['spot spots strike strikes lower upper average face redemption cleanPrice initialSpot', 20, 200, 1],
  ['maturity time times from to fixings years', 0.05, 5, 0.05],
  ['rate borrowRate dividendYield', -0.02, 0.15, 0.005],
  ['volatility stdDev', 0.01, 0.8, 0.01],
  ['v0 theta varianceMean', 0.005, 0.3, 0.005],
  ['hazardRate spread fundingSpread stockBorrowFee', 0, 0.15, 0.002],
  ['recovery stockDrop upProbability fraction lelandNumber', 0, 1, 0.05],
  ['correlation mean', -1, 1, 0.05],
  ['volOfVol conversionRatio trigger', 0.05, 2, 0.05],
  ['weights', -2, 2, 0.1],
  ['kappa intensity', 0, 8, 0.1],
  ['callLevel couponLevel', 0.3, 1.5, 0.05],
  ['amount rebate cash threshold coupon unpaidCoupons', 0, 15, 0.1],
  ['upRate downRate', 2, 50, 0.5],
].map(([names, min, max, step]) => ({ names: names.split(' '), min, max, step }));

const COUNT = { min: 1, max: 250, step: 1 };

/**
 * The range of the innermost name that has one, if it holds the value or the box is empty. Otherwise a range around the
 * value, in steps of at most a hundredth of it.
 */
export function rangeOf(keys, value) {
  if (keys.at(-2) === 'accrued' && keys.at(-1) === 'fixings') return { ...COUNT, max: Math.max(COUNT.max, 2 * value) };
  const known = keys.map((key) => RANGES.find(({ names }) => names.includes(key))).findLast(Boolean);
  if (known && (value === null || (value >= known.min && value <= known.max))) return known;
  const step = tidy(10 ** (Math.floor(Math.log10(Math.abs(value) || 1)) - 2));
  const reach = tidy(step * Math.ceil((2 * Math.abs(value) || 1) / step));
  return { min: value < 0 ? -reach : 0, max: reach, step };
}

/** As a `PricingError` writes it: `market.dividends[2].amount`. */
export const pathOf = (keys) =>
  keys.map((key, depth) => (typeof key === 'number' ? `[${key}]` : depth ? `.${key}` : key)).join('');

/** `['dividends', 0, 'time']` is "Dividend 1 time". */
function labelOf(keys) {
  const word = (key) => (typeof key === 'number' ? key + 1 : key.replace(/[A-Z]/g, ' $&').toLowerCase());
  return keys
    .map(word)
    .join(' ')
    .replace(/s(?= \d)/g, '')
    .replace(/(\d) (?=\d)/g, '$1, ')
    .replace(/^./, (letter) => letter.toUpperCase());
}

export function* leaves(value, keys) {
  if (value === null || typeof value !== 'object') yield { keys, value };
  else for (const key in value) yield* leaves(value[key], [...keys, Array.isArray(value) ? Number(key) : key]);
}

/** An empty box is `null` in the request, which the library refuses by name as it does any other bad value. */
function controlOf(keys, value) {
  if (value === null || Number.isFinite(value)) return {};
  const choices = Object.hasOwn(CHOICES, keys.at(-1)) ? CHOICES[keys.at(-1)] : [];
  return choices.includes(value) ? { choices } : undefined;
}

/** A group for each part of the request. A field is a number or has `choices`; `omitted` counts those left to JSON. */
export function groupsOf(request) {
  return PARTS.filter((part) => request?.[part] && typeof request[part] === 'object').map((part) => {
    const fields = [...leaves(request[part], [part])].flatMap(({ keys, value }) => {
      const control = controlOf(keys, value);
      return control ? [{ keys, value, path: pathOf(keys), label: labelOf(keys.slice(1)), ...control }] : [];
    });
    const { type } = request[part];
    return {
      path: part,
      label: labelOf([part]),
      type: typeof type === 'string' ? type : '',
      fields: fields.slice(0, MAX_FIELDS),
      omitted: Math.max(0, fields.length - MAX_FIELDS),
    };
  });
}

export const getField = (request, keys) => keys.reduce((parent, key) => parent[key], request);

export function setField(request, keys, value) {
  getField(request, keys.slice(0, -1))[keys.at(-1)] = value;
}

/** Whether `path` is `outer` or lies within it. */
export const isWithin = (path, outer) => path === outer || [`${outer}.`, `${outer}[`].some((s) => path.startsWith(s));
