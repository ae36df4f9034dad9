export type { Method } from '../request/options';
export { recipes } from './recipes/index';
export type { GridSize } from './scheme/scheme';
