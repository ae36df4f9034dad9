// The entry `freebound/risk`.
export {};
