import { KERNELS } from '../../../bench/kernels/list.mjs';

/** The cases of `npm run bench -- kernels` that have all three variants. */
export const CASES = KERNELS.filter(({ simd, loops, library, entry }) => simd && (loops || library) && entry);
