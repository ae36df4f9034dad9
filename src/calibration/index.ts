// The entry `freebound/calibration`.
export {};
