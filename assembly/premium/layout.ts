// The early-exercise integral equation of an American put with strike 1 and maturity 1 (Andersen, Lake and
// Offengenden 2016). The unknowns are the boundary's depths y = log(ceiling / B) at an even number of nodes in time.
//
// A quadrature rule is a run of records, each for two points side by side in SIMD lanes. A record is the v128 fields
// below, then one for each node: its weight in the depth that the boundary has when the point's time has elapsed.
import { addProduct } from '../math/pairs';

export const ELAPSED: usize = 0;
export const ROOT: usize = 16;
export const INVERSE_ROOT: usize = 32;
export const WEIGHT: usize = 48;
export const NODE_WEIGHTS: usize = 64;

// A market is a run of f64, in units of the maturity.
export const RATE: usize = 0;
export const YIELD: usize = 1;
export const DEVIATION: usize = 2;
/** The boundary at maturity: the lesser of 1 and, for a positive yield, rate / yield. */
export const CEILING: usize = 3;
export const LOG_CEILING: usize = 4;


@inline
export function recordBytes(nodes: i32): usize {
  return NODE_WEIGHTS + <usize>nodes * 16;
}


@inline
export function depthAt(record: usize, depths: usize, nodes: i32): v128 {
  let even = f64x2.splat(0);
  let odd = even;
  for (const end = depths + <usize>nodes * 8; depths < end; depths += 16, record += 32) {
    even = addProduct(even, v128.load(record, NODE_WEIGHTS), v128.load_splat<f64>(depths));
    odd = addProduct(odd, v128.load(record, NODE_WEIGHTS + 16), v128.load_splat<f64>(depths, 8));
  }
  return f64x2.add(even, odd);
}

/** The growth rate of the log spot under the share measure. */
@inline
export function shareDrift(market: usize): v128 {
  const deviation = load<f64>(market, 8 * DEVIATION);
  return f64x2.splat(load<f64>(market, 8 * RATE) - load<f64>(market, 8 * YIELD) + 0.5 * deviation * deviation);
}
