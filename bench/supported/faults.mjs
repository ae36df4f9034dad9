// What must hold among the outcomes of one subject.
import { CONTRACTS, NONLINEAR_MODELS, requestOf, variationsOf } from './axes.mjs';
import { isPriced } from './survey.mjs';

/** Prices this close were reached by the same arithmetic. */
const SAME = 1e-9;

export const nameOf = (choices) => Object.values(choices).join(', ');

const fieldAt = (request, path) => path.split('.').reduce((part, key) => part?.[key], request);

function refusalFault({ choices, result: { code, path, message } }) {
  if (code !== 'unsupported') return `${code}: ${message}`;
  if (path === 'options.timeRange' && choices.call === 'solve over time') return undefined;
  return path && fieldAt(requestOf(choices), path) !== undefined ? undefined : `names no field: ${message}`;
}

function* priceFaults({ choices, changes, result }, resultWith) {
  const { price, errorEstimate, delta, gamma, theta, later = {}, fresh } = result;
  const [least, most] = CONTRACTS[choices.contract].range;
  if (![price, errorEstimate, delta, gamma, theta, ...Object.values(later)].flat(2).every(Number.isFinite))
    yield 'is not finite';
  if (price < least - errorEstimate || price > most + errorEstimate) yield `${price} is outside ${least} to ${most}`;

  const doubt = (...others) => others.reduce((sum, other) => sum + other.errorEstimate, errorEstimate + SAME);
  if (fresh && Math.abs(later.price - fresh.price) > doubt(fresh))
    yield `${later.price} later differs from ${fresh.price}, priced then`;

  const variations = variationsOf(choices);
  const lesser = resultWith({ exercise: variations.exercise[variations.exercise.indexOf(choices.exercise) - 1] });
  if (lesser && price < lesser.price - doubt(lesser)) yield `${price} is below ${lesser.price}, with fewer rights`;

  const plain = resultWith({ barrier: variations.barrier[0] });
  if (plain && least >= 0 && price > plain.price + doubt(plain)) yield `${price} is above ${plain.price}, unbarred`;
  const isLinear = !NONLINEAR_MODELS.includes(choices.model) && (least >= 0 || choices.credit === 'no credit');
  const knockIn = choices.barrier.startsWith('out') && resultWith({ barrier: choices.barrier.replace('out', 'in') });
  if (plain && knockIn && isLinear && choices.exercise === 'european') {
    const sum = price + knockIn.price;
    if (Math.abs(sum - plain.price) > doubt(plain, knockIn)) yield `in and out make ${sum}, not ${plain.price}`;
  }

  for (const [axis, [usual]] of Object.entries(variations)) {
    const without = choices[axis] !== usual && resultWith({ [axis]: usual });
    if (!without) continue;
    const move = Math.abs(price - without.price);
    if (choices[axis] === 'dates' || axis === 'call') {
      if (move > doubt(without)) yield `${price} differs from ${without.price}, with the usual ${axis}`;
    } else if (
      matters(choices, axis) &&
      move <= (changes === 1 && result.converged && without.converged ? doubt(without) : SAME)
    ) {
      yield `${price} is as good as ${without.price}, without its ${axis}`;
    }
  }
}

/** Whether the choice on an axis must move the price. */
function matters({ model, contract, market }, axis) {
  // The choices keep their value until they are chosen, so there is no hurry.
  if (axis === 'exercise') return contract !== 'chooser';
  if (axis !== 'market' || contract !== 'forward') return true;
  // A forward has no gamma, and its seller's hedge never lends.
  return market !== 'volatility curve' && !(market === 'rate curve' && model === 'borrow-lend');
}

/** A line for each fault. */
export function faultsOf(outcomes) {
  const priced = new Map(outcomes.filter(isPriced).map(({ choices, result }) => [nameOf(choices), result]));
  return outcomes.flatMap((outcome) => {
    const resultWith = (change) => priced.get(nameOf({ ...outcome.choices, ...change }));
    const faults = isPriced(outcome) ? [...priceFaults(outcome, resultWith)] : [refusalFault(outcome) ?? []].flat();
    return faults.map((fault) => `${nameOf(outcome.choices)}: ${fault}`);
  });
}
