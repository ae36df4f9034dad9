import { books } from './books.mjs';
import { command } from './command.mjs';
import { convergence } from './convergence.mjs';
import { equation } from './equations.mjs';
import { kernels } from './kernels.mjs';
import { methods } from './methods.mjs';
import { extremes, reader } from './requests.mjs';
import { sizes } from './sizes.mjs';
import { spellings } from './spellings.mjs';
import { timeLimits } from './time-limits.mjs';

/**
 * A target has a `name`, its usual number of `cases`, `draw(seed, number)`, which gives an input, and
 * `attempt(input)`, which names the outcome or throws if a promise was broken.
 */
export const TARGETS = [
  reader,
  extremes,
  methods,
  convergence,
  sizes,
  books,
  equation,
  timeLimits,
  kernels,
  command,
  spellings,
];
