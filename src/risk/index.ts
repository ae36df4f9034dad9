export { revalue } from './revalue';
export type { Position, Revaluation, RevalueOptions, Scenario } from './types';
