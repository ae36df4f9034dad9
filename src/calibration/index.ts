// The entry `freebound/calibration`.
export { calibrate } from './calibrate';
export { impliedMarket } from './implied-market';
export { fitSurface } from './surface/fit-surface';
export type { CalibrationSettings, Fit, FitSettings, ImpliedMarket, LeftOut, Quotes, SurfaceFit } from './types';
