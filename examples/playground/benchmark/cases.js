import { KERNELS } from '../../../bench/kernels/list.mjs';

/** The cases of `npm run bench -- kernels` that have JavaScript to compare with. */
export const CASES = KERNELS.filter(({ loops, library }) => loops || library);
