import { recipes } from 'freebound/methods';
import { createRandom } from '../accuracy/random.mjs';
import { extremes } from './requests.mjs';
import { tryCall } from './valuations.mjs';

const NAMES = Object.keys(recipes);

/** The extreme requests, each by the first recipe from a random one on that takes it. */
export const methods = {
  name: 'methods',
  cases: 500,
  draw(seed, number) {
    const first = createRandom('methods', seed, number).integer(0, NAMES.length - 1);
    const { request, options } = extremes.draw(seed, number);
    return { from: NAMES[first], request, options };
  },
  attempt({ from, request, options }) {
    const first = NAMES.indexOf(from);
    for (const name of [...NAMES.slice(first), ...NAMES.slice(0, first)]) {
      try {
        const outcome = tryCall({ route: 'price', request, options: { ...options, method: recipes[name] } });
        if (outcome !== 'unsupported') return outcome;
      } catch (error) {
        throw new Error(`${name}: ${error.stack}`, { cause: error });
      }
    }
    return 'unsupported';
  },
};
