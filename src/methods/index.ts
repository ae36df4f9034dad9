export type { Method } from '../request/options';
export { recipes } from './recipes/index';
export type { GridSize } from './scheme/scheme';
export type { BuilderOptions } from './scheme/options';
export type { TimeGrid } from './scheme/time-grid';
