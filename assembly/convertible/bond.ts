// A BDF2 step of a convertible bond, on a batch of two lanes: its value U and its bond part B, solved as one vector.
// VALUE holds them and STAGE the step before. OBSTACLE holds each row's decision in the first lane, and in the second
// whether the call price caps B. PIVOT holds what the earlier steps give to the right-hand side.
import { addProduct } from '../math/pairs';
import { BACKWARD, DIAGONAL, FIELDS, LOWER, OBSTACLE, PARTIAL, PIVOT, STAGE, UPPER, VALUE } from '../batch/layout';

const FIELD: usize = 16;
const ROW: usize = FIELD * FIELDS;
// The codes of the decisions, as in src/problem/bond.ts.
const HELD: f64 = 0;
const PUT: f64 = 1;
const CONVERTED: f64 = 2;
const CALLED: f64 = 3;
/** A decision stands unless another is better by this share. */
const INDIFFERENCE: f64 = 1e-12;
/**
 * The two parts can pull a boundary to and fro between two nodes, either of which is right to the grid's order. A
 * boundary that retreats frees one row with each pass, and those passes are not counted.
 */
const MOST_IDLE_PASSES = 25;
/** B's kink has settled once a solve moves it by less than about this share of a cell. */
const SETTLED: f64 = 0.01;


@inline
function get(at: usize, field: usize): v128 {
  return v128.load(at + field * FIELD);
}


@inline
function first(at: usize, field: usize): f64 {
  return load<f64>(at + field * FIELD);
}


@inline
function second(at: usize, field: usize): f64 {
  return load<f64>(at + field * FIELD, 8);
}

/** By how much one lane's row falls short of its equation, without the credit terms. */
@inline
function shortfall(at: usize, weight: f64): f64 {
  const applied =
    first(at, LOWER) * first(at - ROW, VALUE) +
    first(at, DIAGONAL) * first(at, VALUE) +
    first(at, UPPER) * first(at + ROW, VALUE);
  return first(at, PIVOT) + weight * applied - first(at, VALUE);
}


@inline
function creditTerm(bond: f64, conversion: f64, spread: f64, hazard: f64, recovery: f64, kept: f64): f64 {
  return hazard * (conversion * kept > recovery * bond ? conversion * kept : recovery * bond) - spread * bond;
}

/**
 * Paid in cash, B has a kink where a decision begins, which falls between nodes: at the vertex of the parabola that U's
 * gap to its bound makes. Returns the share of its neighbour's B, `side` bytes away, that puts the kink there for a
 * decided row. `rise` is that of the bound towards the neighbour over a cell, and `further` over two.
 */
@inline
function ghostShare(at: usize, side: i32, bound: f64, rise: f64, further: f64): f64 {
  if (first(at + side + side, OBSTACLE) != HELD) return 0;
  const near = abs(first(at + side, VALUE) - bound - rise);
  const far = abs(first(at + side + side, VALUE) - bound - further);
  const vertex = far > 3 * near ? (4 * near - far) / (2 * (far - 2 * near)) : 0.5;
  return vertex / (1 + vertex);
}

/**
 * Steps the first `rows` rows, whose shares are worth `ratio` times their `nodes`, with the decisions of the last step
 * as a first guess. `growth` is this step over the last, or zero to start by Euler's method. `put` is dirty, as are
 * `calls`, which has a price for each row. Unless the holder `converts` at will, only a call gives the shares. `kept` is
 * the share of their worth that the holder can take on default. If `cashOnly`, B is what is paid in cash.
 * Unless `intensity` is zero, `jumped` has for each row the means of U and B over a jump. That term is explicit,
 * and is extrapolated from the last step's, which `lastJumps` keeps. Returns the count of solves.
 */
export function stepBond(
  batch: usize,
  rows: i32,
  nodes: usize,
  step: f64,
  growth: f64,
  ratio: f64,
  put: f64,
  calls: usize,
  converts: bool,
  spread: f64,
  hazard: f64,
  recovery: f64,
  kept: f64,
  cashOnly: bool,
  intensity: f64,
  jumped: usize,
  lastJumps: usize,
): i32 {
  const last = batch + ROW * rows;
  const weight = (step * (1 + growth)) / (1 + 2 * growth);
  const weights = f64x2.splat(weight);
  for (let at = batch + ROW; at <= last; at += ROW, jumped += FIELD, lastJumps += FIELD) {
    const value = get(at, VALUE);
    const change = f64x2.sub(value, get(at, STAGE));
    let base = addProduct(value, f64x2.splat((growth * growth) / (1 + 2 * growth)), change);
    if (intensity != 0) {
      const jumps = f64x2.sub(v128.load(jumped), value);
      const ahead = addProduct(jumps, f64x2.splat(growth), f64x2.sub(jumps, v128.load(lastJumps)));
      v128.store(lastJumps, jumps);
      base = addProduct(base, f64x2.splat(weight * intensity), ahead);
    }
    v128.store(at + PIVOT * FIELD, base);
    v128.store(at + STAGE * FIELD, value);
    v128.store(at + VALUE * FIELD, f64x2.add(value, f64x2.mul(f64x2.splat(growth), change)));
  }
  // A trigger may have moved past a row that was called.
  for (let at = batch + ROW, call = calls; at <= last; at += ROW, call += 8)
    if (load<f64>(call) == Infinity)
      v128.store(at + OBSTACLE * FIELD, f64x2(first(at, OBSTACLE) == CALLED ? HELD : first(at, OBSTACLE), 0));
  // What B takes from U needs a solve after the last change of a decision.
  let passes = 1;
  let idlePasses = 1;
  let shares: f64 = 0;
  let lastFreed = 0;

  for (let isNew = true; ; passes++) {
    let backward = f64x2.splat(0);
    let partial = backward;
    let unsettled = false;
    const lastShares = shares;
    shares = 0;
    for (let at = batch + ROW, node = nodes; at <= last; at += ROW, node += 8) {
      const conversion = ratio * load<f64>(node);
      const call = load<f64>(calls + node - nodes);
      const decision = first(at, OBSTACLE);
      const credit = weight * creditTerm(second(at, VALUE), conversion, spread, hazard, recovery, kept);
      let rhs = f64x2.add(get(at, PIVOT), f64x2(credit, 0));
      let free = weights;
      let belowShare: f64 = 0;
      let aboveShare: f64 = 0;
      if (decision != HELD) {
        free = f64x2(0, cashOnly ? 0 : weight);
        let bond = second(at, PIVOT);
        const paid = decision == PUT ? put : decision == CALLED ? call : conversion;
        if (cashOnly) {
          // There is no smooth pasting at the kink of a call, or at a trigger.
          if (
            spread > 0 &&
            abs(conversion / call - 1) > INDIFFERENCE &&
            at > batch + 3 * ROW &&
            at + ROW < last &&
            call == load<f64>(calls + node - nodes - 8)
          ) {
            const slope = decision == CONVERTED ? ratio : 0;
            const own = load<f64>(node);
            if (first(at - ROW, OBSTACLE) == HELD)
              belowShare = ghostShare(
                at,
                -(<i32>ROW),
                paid,
                slope * (load<f64>(node - 8) - own),
                slope * (load<f64>(node - 16) - own),
              );
            else if (first(at + ROW, OBSTACLE) == HELD)
              aboveShare = ghostShare(
                at,
                <i32>ROW,
                paid,
                slope * (load<f64>(node + 8) - own),
                slope * (load<f64>(node + 16) - own),
              );
            shares += belowShare + aboveShare;
          }
          bond = decision == PUT ? (1 - belowShare - aboveShare) * put : 0;
        } else if (decision == PUT) {
          // B gains what the put adds to U, which only a solve can tell.
          bond -= min(shortfall(at, weight) + credit, 0);
          unsettled = unsettled || isNew;
        }
        rhs = f64x2(paid, bond);
      }
      if (second(at, OBSTACLE) != 0) {
        free = f64x2.replace_lane(free, 1, 0);
        rhs = f64x2.replace_lane(rhs, 1, call);
      }
      const lower = f64x2.add(f64x2.mul(free, get(at, LOWER)), f64x2(0, belowShare));
      const diagonal = f64x2.sub(f64x2.splat(1), f64x2.mul(free, get(at, DIAGONAL)));
      const pivot = f64x2.div(f64x2.splat(1), f64x2.sub(diagonal, f64x2.mul(lower, backward)));
      backward = f64x2.mul(f64x2.add(f64x2.mul(free, get(at, UPPER)), f64x2(0, aboveShare)), pivot);
      partial = f64x2.mul(f64x2.add(rhs, f64x2.mul(lower, partial)), pivot);
      v128.store(at + BACKWARD * FIELD, backward);
      v128.store(at + PARTIAL * FIELD, partial);
    }
    for (let at = last, next = f64x2.splat(0); at > batch; at -= ROW) {
      next = f64x2.add(get(at, PARTIAL), f64x2.mul(get(at, BACKWARD), next));
      v128.store(at + VALUE * FIELD, next);
    }
    if (idlePasses == MOST_IDLE_PASSES) break;
    // The kink moves B, B moves U, and U places the kink. Leaving that loop early costs an order of accuracy.
    if (isNew ? shares != 0 : abs(shares - lastShares) > SETTLED) unsettled = true;
    isNew = false;

    let freed = 0;

    for (let at = batch + ROW, node = nodes; at <= last; at += ROW, node += 8) {
      const conversion = ratio * load<f64>(node);
      const old = first(at, OBSTACLE);
      const call = load<f64>(calls + node - nodes);
      const best = conversion > put ? conversion : put;
      const floor = converts ? best : put;
      const cap = best > call ? best : call;
      // What the row would be worth if it were held, with its neighbours as they are.
      let held = first(at, VALUE);
      if (old != HELD) {
        const credit = weight * creditTerm(second(at, VALUE), conversion, spread, hazard, recovery, kept);
        held += (shortfall(at, weight) + credit) / (1 - weight * first(at, DIAGONAL));
      }
      const margin = (old == HELD ? INDIFFERENCE : -INDIFFERENCE) * held;
      let decision = HELD;
      if (held - margin > cap || floor >= cap * (1 - INDIFFERENCE))
        decision = best < call * (1 - INDIFFERENCE) ? CALLED : conversion > put ? CONVERTED : PUT;
      else if (held + margin < floor) decision = floor > put ? CONVERTED : PUT;
      let capped: f64 = 0;
      if (!cashOnly && second(at, VALUE) >= call)
        capped = second(at, OBSTACLE) == 0 || shortfall(at + 8, weight) >= 0 ? 1 : 0;
      if (decision == old && capped == second(at, OBSTACLE)) continue;
      v128.store(at + OBSTACLE * FIELD, f64x2(decision, capped));
      freed += i32(decision == HELD) - i32(old == HELD);
      unsettled = isNew = true;
    }
    if (!unsettled) break;
    if (freed <= 0 || freed + lastFreed <= 0) idlePasses++;
    lastFreed = freed;
  }
  return passes;
}
