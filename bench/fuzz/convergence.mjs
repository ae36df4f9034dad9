import assert from 'node:assert/strict';
import { convergence as tabulate, recipes } from 'freebound/methods';
import { createRandom } from '../accuracy/random.mjs';
import { assertFinite, outcomeOf } from './promise.mjs';
import { extremes } from './requests.mjs';

const NAMES = Object.keys(recipes);
const MAX_WORK = 1e7;

function drawGrid(random) {
  const cells = Array.from({ length: random.pick([1, 1, 2, 2, 3]) }, () => random.pick([16, 17, 25, 40, 1e6]));
  return { cells, steps: random.pick([1, 2, 7, 30]) };
}

/** Tables of the extreme requests, each by the first recipe from a random one on that takes it. */
export const convergence = {
  name: 'convergence',
  cases: 500,
  draw(seed, number) {
    const random = createRandom('convergence', seed, number);
    const options = {
      levels: random.pick([undefined, undefined, 1, 2, 3, 30]),
      grid: random.pick([undefined, drawGrid(random)]),
      reference: random.pick([undefined, 0, 1, -1e308]),
      maxWork: MAX_WORK,
    };
    return { from: random.pick(NAMES), request: extremes.draw(seed, number).request, options };
  },
  attempt({ from, request, options }) {
    function check(rows) {
      assertFinite(rows);
      assert.ok(rows.length > 0 && rows.length === (options.levels ?? rows.length), 'a level is missing');
    }
    const first = NAMES.indexOf(from);
    for (const name of [...NAMES.slice(first), ...NAMES.slice(0, first)]) {
      try {
        const outcome = outcomeOf(() => tabulate(request, recipes[name], options), check);
        if (outcome !== 'unsupported') return outcome;
      } catch (error) {
        throw new Error(`${name}: ${error.stack}`, { cause: error });
      }
    }
    return 'unsupported';
  },
};
