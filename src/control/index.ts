export type { Progress } from './progress';
export { allocate, efficientFrontier } from './allocation/allocate';
export { constantMix } from './allocation/constant-mix';
export type {
  Allocation,
  AllocationOptions,
  AllocationProblem,
  FrontierOptions,
  Portfolio,
  Simulation,
  SimulationOptions,
} from './allocation/types';
