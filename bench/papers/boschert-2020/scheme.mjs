export const EULER = { stepper: { type: 'theta', weight: 1 }, timeGrid: { type: 'uniform' } };

/** The thesis's counts are those of steps that start on the obstacle, and stop by the Euclidean norm of a change. */
export const FROM_OBSTACLE = { start: 'bound', norm: 'euclidean' };
