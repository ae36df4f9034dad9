import { optional } from './shapes/fields';
import { passing } from './shapes/scalars';
import { mustBe } from './wording';

/** Told how far a long run has come. `total` is a guess where the run ends on convergence. */
export type Progress = (progress: { done: number; total: number }) => void;

/** For an option `onProgress`. */
export const onProgress = optional(
  passing<Progress>(
    (input) => typeof input === 'function',
    (input) => mustBe('a function', input),
  ),
);
