export { allenCahn } from './allen-cahn';
export { segment } from './segmentation/segment';
export type { GreyImage, Segmentation, SegmentOptions } from './segmentation/types';
export { solveObstacle } from './solve-obstacle';
export type {
  AllenCahnOptions,
  AllenCahnProblem,
  ObstacleOptions,
  ObstacleProblem,
  ObstacleSolution,
  PhaseField,
  Rectangle,
} from './types';
