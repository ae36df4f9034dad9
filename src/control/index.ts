export type { Progress } from '../request/progress';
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
export { staticHedge } from './hedging/static-hedge';
export type {
  Calibration,
  CalibrationOptions,
  CalibrationProblem,
  Hedge,
  HedgeOptions,
  OptionQuote,
  StaticHedge,
} from './hedging/types';
export { calibrateVolatility } from './hedging/calibrate';
export { solveHjb } from './hjb/solve-hjb';
export type { HjbCoefficients, HjbEdge, HjbOptions, HjbPoint, HjbProblem, HjbSolution } from './hjb/types';
