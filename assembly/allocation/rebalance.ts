// One period of allocation with rebalancing on dates, on `cells` + 1 nodes of z from 0 to 1: the wealth as a share of
// that which is enough. Each node holds a vector: the mean square and the mean of the final z.
import { addProduct } from '../math/pairs';
import { shortfallOf } from './moments';

const CELL: usize = 64;
const MOST_ROUNDS = 40;
const SETTLED: f64 = 1e-7;

/** The divided difference of two others, over `order` cells from the node at `wealth`. */
@inline
function divided(low: v128, high: v128, wealth: usize, order: usize): v128 {
  return f64x2.div(f64x2.sub(high, low), f64x2.splat(load<f64>(wealth + 8 * order) - load<f64>(wealth)));
}

/** The coefficients of the cubic through the nearest four nodes, in the distance from each cell's start. */
function fitCubics(values: usize, wealths: usize, cells: i32, cubics: usize): void {
  for (let cell = 0; cell < cells; cell++, cubics += CELL) {
    const first = min(max(cell - 1, 0), cells - 3);
    const at = values + 16 * first;
    const wealth = wealths + 8 * first;
    const slope = divided(v128.load(at), v128.load(at, 16), wealth, 1);
    const middle = divided(v128.load(at, 16), v128.load(at, 32), wealth + 8, 1);
    const late = divided(v128.load(at, 32), v128.load(at, 48), wealth + 16, 1);
    const bend = divided(slope, middle, wealth, 2);
    const cubic = divided(bend, divided(middle, late, wealth + 8, 2), wealth, 3);
    const start = load<f64>(wealths + 8 * cell);
    const a = start - load<f64>(wealth);
    const b = start - load<f64>(wealth, 8);
    const c = start - load<f64>(wealth, 16);
    v128.store(cubics, v128.load(values + 16 * cell));
    v128.store(
      cubics,
      addProduct(addProduct(slope, f64x2.splat(a + b), bend), f64x2.splat(a * b + (a + b) * c), cubic),
      16,
    );
    v128.store(cubics, addProduct(bend, f64x2.splat(a + b + c), cubic), 32);
    v128.store(cubics, cubic, 48);
  }
}

/**
 * Replaces the values by those a period earlier, and the shares at risk, which are first guesses, by the best up to
 * `most`. With a share p, z becomes inflow + (1 - inflow) z (1 + p x), where `returns` holds `count` pairs: x, the return
 * over the bond's, increasing, and its chance. `cubics` has 8 f64 for each cell.
 */
export function rebalance(
  values: usize,
  shares: usize,
  cubics: usize,
  wealths: usize,
  cells: i32,
  returns: usize,
  count: i32,
  inflow: f64,
  most: f64,
): void {
  fitCubics(values, wealths, cells, cubics);
  const enough = v128.load(values + 16 * cells);
  const last = returns + 16 * count;
  for (let node = 0, cell = 0; node < cells; node++) {
    const exposure = (1 - inflow) * load<f64>(wealths + 8 * node);
    const safe = inflow + exposure;
    let share = load<f64>(shares + 8 * node);
    let low: f64 = -1;
    let high = most + 1;
    let mean = enough;
    // Newton's method within a bracket, as the shortfall is convex in the share.
    for (let round = 0; round < MOST_ROUNDS; round++) {
      let slope: f64 = 0;
      let bend: f64 = 0;
      mean = f64x2.splat(0);
      const least = safe + share * exposure * load<f64>(returns);
      while (cell > 0 && least < load<f64>(wealths + 8 * cell)) cell--;
      for (let at = returns, own = cell; at < last; at += 16) {
        const move = exposure * load<f64>(at);
        const place = safe + share * move;
        if (place >= 1) {
          mean = addProduct(mean, v128.load_splat<f64>(at, 8), enough);
          continue;
        }
        while (place >= load<f64>(wealths + 8 * own, 8)) own++;
        if (at == returns) cell = own;
        const s = place - load<f64>(wealths + 8 * own);
        const cubic = cubics + CELL * own;
        const chance = load<f64>(at, 8);
        const t = f64x2.splat(s);
        const inner = addProduct(v128.load(cubic, 16), t, addProduct(v128.load(cubic, 32), t, v128.load(cubic, 48)));
        mean = addProduct(mean, f64x2.splat(chance), addProduct(v128.load(cubic), t, inner));
        const square = shortfallOf(v128.load(cubic, 32));
        const half = square + 3 * s * shortfallOf(v128.load(cubic, 48));
        slope += chance * move * (shortfallOf(v128.load(cubic, 16)) + s * (square + half));
        bend += 2 * chance * move * move * half;
      }
      if (slope > 0) high = share;
      else low = share;
      let better = bend > 0 ? share - slope / bend : slope > 0 ? 0 : most;
      better = min(max(better, 0), most);
      if (better < low || better > high) better = (max(low, 0) + min(high, most)) / 2;
      if (abs(better - share) < SETTLED) break;
      share = better;
    }
    store<f64>(shares + 8 * node, share);
    v128.store(values + 16 * node, mean);
  }
}
