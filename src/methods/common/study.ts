// How `convergence` puts a method on one grid after another.
import type { Discretisation, GridSize, LevelSize } from '../../solver/scheme';

export type Sizing = Pick<Discretisation, 'coarsest' | 'scaled' | 'work'>;

/** What a goal may have besides. */
export interface Studied {
  /** Chooses the one size to solve, with no estimate of its error. `own` is the method's fixed grid, if it has one. */
  study?: (sizing: Sizing, own: GridSize | undefined) => LevelSize;
}

/** Whether the caller has fixed the grid, by the builder's option or by a study. */
export const isFixed = (grid: GridSize | undefined, goal: object): boolean => grid !== undefined || 'study' in goal;
