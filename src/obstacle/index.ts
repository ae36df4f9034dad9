export { allenCahn } from './allen-cahn';
export { solveObstacle } from './solve-obstacle';
export type {
  AllenCahnOptions,
  AllenCahnProblem,
  MeshElement,
  ObstacleOptions,
  ObstacleProblem,
  ObstacleSolution,
  PhaseField,
  Rectangle,
} from './types';
