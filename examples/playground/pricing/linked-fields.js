// Fields that must move with the one that is edited, if the request is to stay valid.
import { tidy } from '../page/format.js';
import { getField, leaves, setField } from './fields.js';

const TIME_NAMES = ['time', 'times', 'from', 'to', 'fixings', 'accrualStart'];
const PAIRS = [
  ['min', 'max'],
  ['from', 'to'],
];

const nameOf = (keys) => keys.findLast((key) => typeof key === 'string');

/** The keys of a contract's own dates, which cannot be after its maturity. */
const datesOf = (contract) =>
  [...leaves(contract, [])]
    .filter(({ keys, value }) => Number.isFinite(value) && TIME_NAMES.includes(nameOf(keys)))
    .filter(({ keys }) => keys[0] !== 'choices' && keys[0] !== 'accrued');

const choicesOf = (contract) => (Array.isArray(contract.choices) ? contract.choices : []);

/** Dates move earlier with the maturity, as when time passes. Fixings cannot be past, so they close up instead. */
function fitDates(contract) {
  const dates = datesOf(contract);
  const latest = dates.reduce((most, { value }) => Math.max(most, value), 0);
  const { maturity } = contract;
  if (!(maturity > 0 && latest > maturity)) return;
  for (const { keys, value } of dates) {
    const moved = keys[0] === 'fixings' ? (value * maturity) / latest : value + maturity - latest;
    setField(contract, keys, value === latest ? maturity : tidy(moved));
  }
}

/** No choice matures before its chooser. */
function extend(contract, maturity) {
  if (typeof contract?.maturity !== 'number') return;
  contract.maturity = Math.max(contract.maturity, maturity);
  for (const choice of choicesOf(contract)) extend(choice, contract.maturity);
}

/** `contracts` are the one that was edited, and the choosers around it. */
function linkTimes(contracts, keys, value) {
  if (keys[0] === 'maturity') {
    for (const contract of contracts) {
      if (contract.maturity > value && value > 0) contract.maturity = value;
      fitDates(contract);
    }
  } else if (keys[0] === 'accrued' || !TIME_NAMES.includes(nameOf(keys))) return;
  extend(contracts[0], value);
}

/** The middle strike carries the wings along, and a wing is mirrored by the other. */
function linkStrikes(strikes, index, step) {
  for (const other of [0, 2].filter((each) => each !== index && Number.isFinite(strikes[each]))) {
    strikes[other] = tidy(index === 1 ? strikes[other] + step : 2 * strikes[1] - strikes[index]);
  }
}

function linkPair(parent, key) {
  for (const [low, high] of PAIRS.filter((pair) => pair.includes(key))) {
    const isCrossed = [low, high].every((name) => Number.isFinite(parent[name])) && parent[low] > parent[high];
    if (isCrossed) parent[low] = parent[high] = parent[key];
  }
}

/** A correlation matrix is symmetric. */
function linkCorrelation({ correlation }, [row, column], value) {
  if (Array.isArray(correlation?.[column])) correlation[column][row] = value;
}

function linkRates({ market, model }, key) {
  if (!Number.isFinite(market?.rate) || !Number.isFinite(model?.borrowRate) || model.borrowRate >= market.rate) return;
  if (key === 'rate') model.borrowRate = market.rate;
  else market.rate = model.borrowRate;
}

/** A copy of the request with `value` at `keys`, and with the fields that depend on it moved along. */
export function withField(original, keys, value) {
  const request = structuredClone(original);
  const before = getField(request, keys);
  setField(request, keys, value);
  if (typeof value !== 'number') return request;

  const [key, parent] = [keys.at(-1), getField(request, keys.slice(0, -1))];
  linkPair(parent, key);
  if (key === 'rate' || key === 'borrowRate') linkRates(request, key);
  if (keys[0] === 'model' && keys[1] === 'correlation') linkCorrelation(request.model, keys.slice(2), value);
  if (keys.at(-2) === 'strikes' && parent.length === 3 && Number.isFinite(parent[1])) {
    linkStrikes(parent, key, value - (before ?? (parent[0] + parent[2]) / 2));
  }
  if (keys[0] === 'contract') {
    const contracts = [request.contract];
    let rest = keys.slice(1);
    for (; rest[0] === 'choices' && rest.length > 2; rest = rest.slice(2))
      contracts.unshift(contracts[0].choices[rest[1]]);
    linkTimes(contracts, rest, value);
  }
  return request;
}
