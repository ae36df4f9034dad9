export const EULER = { stepper: { type: 'theta', weight: 1 } };

/** For the fine solutions that errors are measured from, as in the thesis. */
export const FINE = { stepper: { type: 'bdf2' }, timeGrid: { type: 'graded', power: 2 } };

/** The thesis's counts are those of steps that start on the obstacle, and stop by the Euclidean norm of a change. */
export const FROM_OBSTACLE = { start: 'bound', norm: 'euclidean' };
