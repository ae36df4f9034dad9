// One body of SIMD code serves a pair of f64 and the odd one at the end. `lanes` is the constant 2 or 1.

@inline
export function loadLanes(at: usize, lanes: i32): v128 {
  return lanes == 1 ? v128.load_splat<f64>(at) : v128.load(at);
}


@inline
export function storeLanes(at: usize, value: v128, lanes: i32): v128 {
  if (lanes == 1) store<f64>(at, f64x2.extract_lane(value, 0));
  else v128.store(at, value);
  return value;
}
