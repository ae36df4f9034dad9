import assert from 'node:assert/strict';
import fc from 'fast-check';
import { PricingError } from 'freebound';
import { solveEquation } from 'freebound/equation';
import { MENUS, caseNumbers, drawCase } from '../accuracy/cases.mjs';
import { equationOf } from '../accuracy/equation.mjs';
import { createRandom } from '../accuracy/random.mjs';
import { replaceAll, standingFor } from '../equation/functions.mjs';
import { attempt } from '../support/pricing.mjs';
import { nearlyValid } from './nearly-valid.mjs';
import { assertFinite, outcomeOf } from './promise.mjs';
import { nextPriceIsUnharmed } from './valuations.mjs';

const EQUATION_MENUS = MENUS.filter(({ isEquation }) => isEquation);
const OWN_ERROR = new Error("The user's function failed.");

/** What a faulty function gives in place of its value. These are no finite number, and must be refused. */
const UNUSABLE = {
  throws() {
    throw OWN_ERROR;
  },
  NaN: () => NaN,
  infinite: () => Infinity,
  text: String,
  nothing: () => undefined,
  list: (value) => [value],
  bigint: () => 1n,
};
const FAULTS = {
  ...UNUSABLE,
  negative: (value) => -1 - Math.abs(value),
  zero: () => 0,
  tiny: (value) => 1e-300 * value,
  large: (value) => 1e6 * value,
  huge: () => 1e300,
  rough: (value, x) => value * (1 + Math.sin(1e7 * x)),
};

/** Where a fault shows: given the first argument, its start, and the number of the call. */
const PLACES = {
  everywhere: () => true,
  above: (x, start) => x > start,
  below: (x, start) => x < start,
  once: (_x, _start, call) => call === 50,
};

/** The equation with a name in place of each function, so that it can be copied and printed, and the `functions`. */
function withNames(terms) {
  const functions = new Map();
  const nameOf = (own) => [...functions.set(`function ${functions.size}`, own).keys()].at(-1);
  return { named: replaceAll(equationOf(terms), 'function', nameOf), functions };
}

function checkSolution(solution, { tolerance }, point) {
  assertFinite(solution);
  const { errorEstimate, converged } = solution;
  assert.ok(errorEstimate >= 0 && !(converged && errorEstimate > (tolerance ?? Infinity)), `converged is ${converged}`);
  outcomeOf(() => solution.at(point));
}

/** The equations of the accuracy benchmark, with fields and options overwritten, or with one function gone wrong. */
export const equation = {
  name: 'equation',
  cases: 1500,
  draw(seed, number) {
    const random = createRandom('equation', seed, number);
    const menu = EQUATION_MENUS[number % EQUATION_MENUS.length];
    const {
      request: terms,
      spotRange,
      readSpot,
    } = drawCase(seed, caseNumbers([menu], 1 + random.integer(0, 200)).at(-1));
    const turned = (list) => (terms.isSwapped ? list.toReversed() : list);
    const { named, functions } = withNames(terms);
    const call = {
      equation: named,
      options: {
        tolerance: terms.scale * random.pick([1e-2, 1e-3, 1e-15]),
        ...(random.chance(0.3) && { range: turned(spotRange) }),
      },
      point: turned([readSpot].flat()),
    };
    const maxWork = random.pick([1, 1e5, 1e6]);
    if (random.chance(0.6))
      return { terms, maxWork, ...fc.sample(nearlyValid([call]), { seed: random.integer(0, 2 ** 31), numRuns: 1 })[0] };
    const [kind, place] = [FAULTS, PLACES].map((table) => random.pick(Object.keys(table)));
    return { terms, maxWork, ...call, fault: { name: random.pick([...functions.keys()]), kind, place } };
  },
  attempt({ terms, maxWork, fault, ...given }) {
    const { functions } = withNames(terms);
    let [calls, hasShown] = [0, false];
    if (fault) {
      const own = functions.get(fault.name);
      const start = fault.name === given.equation.jumps?.density ? 0 : given.equation.factors[0].start;
      const faulty = (...point) => {
        if (!PLACES[fault.place](point[0], start, ++calls)) return own(...point);
        hasShown = true;
        return FAULTS[fault.kind](own(...point), point[0]);
      };
      functions.set(fault.name, standingFor(own, faulty));
    }
    const { equation, options, point } = replaceAll(given, 'string', (text) => functions.get(text) ?? text);
    const bounded = options?.constructor === Object || !options ? { maxWork, ...options } : options;
    nextPriceIsUnharmed();
    const result = attempt(() => solveEquation(equation, bounded));
    nextPriceIsUnharmed();
    if (result instanceof PricingError && result.cause === OWN_ERROR) return result.code;
    assert.ok(
      result instanceof Error || !hasShown || !(fault.kind in UNUSABLE),
      `a function that gave ${fault?.kind} passed`,
    );
    return outcomeOf(
      () => result,
      (solution) => checkSolution(solution, bounded, point),
    );
  },
};
