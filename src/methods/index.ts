export type { Method } from '../request/options';
export { recipes } from './recipes/index';
export type { GridSize } from './scheme/scheme';
export type { BuilderOptions } from './scheme/options';
export type { TimeGrid } from './scheme/time-grid';
export { type FiniteVolumeOptions, finiteVolumes } from './two-factor/finite-volumes';
export { type ImplicitDifferenceOptions, implicitDifferences } from './two-factor/implicit-differences';
export { type SplitElementOptions, splitElements } from './two-factor/split-elements';
