// Which parts of a request get a control, under what name and over what range.

const MAX_FIELDS = 80;
const PARTS = ['market', 'contract', 'model', 'credit'];

const CHOICES = {
  right: ['call', 'put'],
  exercise: ['european', 'american'],
  bound: ['lower', 'upper'],
  underlying: ['min', 'max', 'geometric'],
};

/** Names, and the least, the greatest and the step of their sliders. A box beside each takes any number. */
const RANGES = [
  ['spot spots strike strikes lower upper average face cleanPrice', 20, 200, 1],
  ['maturity time times from to fixings years', 0.05, 5, 0.05],
  ['rate borrowRate dividendYield', -0.02, 0.15, 0.005],
  ['volatility stdDev', 0.01, 0.8, 0.01],
  ['v0 theta varianceMean', 0.005, 0.3, 0.005],
  ['hazardRate spread fundingSpread stockBorrowFee', 0, 0.15, 0.002],
  ['recovery stockDrop upProbability fraction lelandNumber', 0, 1, 0.05],
  ['correlation mean', -0.95, 0.95, 0.05],
  ['volOfVol conversionRatio', 0.05, 2, 0.05],
  ['weights', -2, 2, 0.1],
  ['kappa intensity', 0, 8, 0.1],
  ['amount rebate cash', 0, 15, 0.1],
  ['upRate downRate', 2, 50, 0.5],
].map(([names, min, max, step]) => ({ names: names.split(' '), min, max, step }));

/** The range of the innermost name that has one, if it holds the value. Otherwise a range around the value. */
function rangeOf(keys, value) {
  const known = keys.map((key) => RANGES.find(({ names }) => names.includes(key))).findLast(Boolean);
  if (known && value >= known.min && value <= known.max) return known;
  const step = 10 ** (Math.floor(Math.log10(Math.abs(value) || 1)) - 1);
  const reach = step * Math.ceil((3 * Math.abs(value) || 1) / step);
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

function* leaves(value, keys) {
  if (value === null || typeof value !== 'object') yield { keys, value };
  else for (const key in value) yield* leaves(value[key], [...keys, Array.isArray(value) ? Number(key) : key]);
}

function controlOf(keys, value) {
  if (Number.isFinite(value)) return { range: rangeOf(keys, value) };
  const choices = Object.hasOwn(CHOICES, keys.at(-1)) ? CHOICES[keys.at(-1)] : [];
  return choices.includes(value) ? { choices } : undefined;
}

/** A group for each part of the request. A field has a `range` or `choices`; `omitted` counts those left to JSON. */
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

export function setField(request, keys, value) {
  keys.slice(0, -1).reduce((parent, key) => parent[key], request)[keys.at(-1)] = value;
}

/** Whether `path` is `outer` or lies within it. */
export const isWithin = (path, outer) => path === outer || [`${outer}.`, `${outer}[`].some((s) => path.startsWith(s));
