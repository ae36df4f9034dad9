import fc from 'fast-check';
import { MENUS } from '../accuracy/cases.mjs';
import { createRandom } from '../accuracy/random.mjs';
import { nearlyValid, nodesIn } from './nearly-valid.mjs';
import { drawCall, tryCall } from './valuations.mjs';

const TINY = [0, 5e-324, 1e-300, 1e-12, 1e-6];
const MONEY = [0, 1e-12, 1e-4, 1e7, 1e15];
const SHARE = [...TINY, 0.999999, 1];
const RATE = [-1, -0.3, -1e-12, ...TINY, 0.3, 1];
const TIME = [...TINY, 1 / 8760, 30, 100];

/** The ends of each field's range, and values near them. A field that is not here takes those of its parent. */
const EXTREMES = Object.entries({
  'spot spots strike strikes lower upper rebate cash amount average face conversionRatio cleanPrice': MONEY,
  payoffs: [-1e15, ...MONEY],
  weights: [-1e9, -1e-12, ...TINY, 1e9],
  'rate dividendYield borrowRate fundingSpread': RATE,
  'fraction upProbability stockBorrowFee hazardRate recovery spread stockDrop': SHARE,
  'volatility volOfVol': [...TINY, 1e-3, 3, 10],
  'v0 theta varianceMean lelandNumber': [...TINY, 4, 100],
  'kappa intensity': [...TINY, 50, 1000],
  correlation: [-1, -0.999999, 0, 0.999999, 1],
  mean: [-5, -1, 0, 1, 5],
  stdDev: [...TINY, 1, 3],
  upRate: [1.001, 1.5, 1e3, 1e6],
  downRate: [0.01, 0.5, 1e3, 1e6],
  commonRate: [...TINY, 1e6],
  slope: [-1000, -10, 0, 1],
  'maturity time times from to fixings years accrualStart': TIME,
}).flatMap(([names, values]) => names.split(' ').map((name) => [name, values]));
const extremesOf = new Map(EXTREMES);

const CONTRACT_MENUS = MENUS.filter(({ isEquation }) => !isEquation);

/** The menus of the accuracy benchmark take turns. */
export function drawRequest(seed, number) {
  const { name, draw } = CONTRACT_MENUS[number % CONTRACT_MENUS.length];
  return draw(createRandom(seed, name, Math.floor(number / CONTRACT_MENUS.length))).request;
}

/** Every number in a request, with the object that holds it and the extremes of its kind. */
function numbersIn(holder, inherited) {
  return Object.entries(holder).flatMap(([key, value]) => {
    const extremes = extremesOf.get(key) ?? inherited;
    if (typeof value === 'object') return numbersIn(value, extremes);
    return typeof value === 'number' && extremes ? [{ holder, key, extremes }] : [];
  });
}

/** Moves one number to an extreme, or onto or right beside another of its kind. */
function stretch(random, request) {
  const numbers = numbersIn(request);
  // By kind first, or the entries of long lists would take every turn.
  const kind = random.pick([...new Set(numbers.map(({ extremes }) => extremes))]);
  const alike = numbers.filter(({ extremes }) => extremes === kind);
  const [{ holder, key }, other] = [random.pick(alike), random.pick(alike)];
  const beside = other.holder[other.key] * (1 + random.pick([0, 0, 2 ** -52, -1e-13, 1e-9]));
  holder[key] = alike.length > 1 && random.chance(0.25) ? beside : random.pick(kind);
}

/** Requests of every family of the accuracy benchmark, with up to four numbers at the edge of what is allowed. */
export const extremes = {
  name: 'extremes',
  cases: 2000,
  draw(seed, number) {
    const random = createRandom('extremes', seed, number);
    const request = structuredClone(drawRequest(seed, number));
    for (let count = random.integer(1, 4); count > 0; count--) stretch(random, request);
    return drawCall(random, request);
  },
  attempt: tryCall,
};

/** Requests with fields overwritten by values of any type, by parts of other requests, or by themselves. */
export const reader = {
  name: 'reader',
  cases: 2000,
  draw(seed, number) {
    const random = createRandom('reader', seed, number);
    const samples = [number, random.integer(0, CONTRACT_MENUS.length)].map((each) => drawRequest(seed, each));
    const [request] = fc.sample(nearlyValid(samples), { seed: random.integer(0, 2 ** 31), numRuns: 1 });
    if (random.chance(0.05)) {
      const node = random.pick(nodesIn(request));
      node[random.pick(Object.keys(node))] = random.pick([node, request]);
    }
    return drawCall(random, request);
  },
  attempt: tryCall,
};
