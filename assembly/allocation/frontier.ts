// A step back in time of mean-variance allocation, in z, the wealth as a share of that which is enough, and a variance v.
// Each node holds a vector: the mean square and the mean of the final z. Both solve
// u' = (inflow (1 - z) + a excess) u_z + a^2 v u_zz / 2 + a cross v u_zv + (terms in v alone), and a minimises the
// mean square shortfall.
// Lines along z follow one another, with a line of zeros before and after. The last node of each is held.
// An axis has 6 f64 for each node: its place, the weights of the differences to the nodes before and after in the first
// derivative, the same in the second, and for the variance the excess return.
import { addProduct } from '../math/pairs';
import { shortfallOf } from './moments';

const NODE: usize = 16;
const ENTRY: usize = 48;
/** With this share implicit, the two-step splitting is stable with a mixed term (in 't Hout and Wyns 2016). */
const THETA: f64 = 0.75;


@inline
function ahead(values: usize, changes: usize, offset: usize, share: f64): v128 {
  return addProduct(v128.load(values + offset), f64x2.splat(share), v128.load(changes + offset));
}


@inline
function difference(before: f64, after: f64, low: v128, own: v128, high: v128): v128 {
  return addProduct(f64x2.mul(f64x2.splat(before), f64x2.sub(low, own)), f64x2.splat(after), f64x2.sub(high, own));
}


@inline
function along(values: usize, changes: usize, offset: usize, stride: usize, share: f64, before: f64, after: f64): v128 {
  const own = ahead(values, changes, offset, share);
  return difference(
    before,
    after,
    ahead(values, changes, offset - stride, share),
    own,
    ahead(values, changes, offset + stride, share),
  );
}

/** The weight of the line before (`side` 8) or after (16) in the terms of the variance alone. */
@inline
function varianceWeight(line: usize, side: usize, kappa: f64, theta: f64, volOfVol: f64): f64 {
  const v = load<f64>(line);
  return kappa * (theta - v) * load<f64>(line + side) + 0.5 * volOfVol * volOfVol * v * load<f64>(line + side, 16);
}

/**
 * `changes` holds the last step's, zero at first, and `next` gets this one's. The policy is that of the middle of the
 * step, and goes to `amounts` as one f64 a node. `scratch` has an f64 for each node of the longer axis.
 */
export function stepFrontier(
  values: usize,
  changes: usize,
  next: usize,
  amounts: usize,
  scratch: usize,
  wealths: usize,
  count: i32,
  variances: usize,
  lines: i32,
  step: f64,
  inflow: f64,
  leverage: f64,
  kappa: f64,
  theta: f64,
  volOfVol: f64,
  correlation: f64,
): void {
  const stride = NODE * count;
  const weight = THETA * step;
  for (let j: usize = 0, line = variances; j < <usize>lines; j++, line += ENTRY) {
    const v = load<f64>(line);
    const excess = load<f64>(line, 40);
    const cross = correlation * volOfVol * v;
    const down = varianceWeight(line, 8, kappa, theta, volOfVol);
    const up = varianceWeight(line, 16, kappa, theta, volOfVol);
    let backward: f64 = 0;
    let partial = f64x2.splat(0);
    let offset = j * stride;
    for (let i: usize = 0, node = wealths; i + 1 < <usize>count; i++, node += ENTRY, offset += NODE) {
      const z = load<f64>(node);
      const before = load<f64>(node, 8);
      const after = load<f64>(node, 16);
      const slope = along(values, changes, offset, NODE, 0.5, before, after);
      const bend = v * shortfallOf(along(values, changes, offset, NODE, 0.5, load<f64>(node, 24), load<f64>(node, 32)));
      const twist = difference(
        cross * load<f64>(line, 8),
        cross * load<f64>(line, 16),
        along(values, changes, offset - stride, NODE, 0.5, before, after),
        slope,
        along(values, changes, offset + stride, NODE, 0.5, before, after),
      );
      const gain = -excess * shortfallOf(slope) - shortfallOf(twist);
      const amount = gain <= 0 ? 0 : gain < bend * leverage * z ? gain / bend : leverage * z;
      store<f64>(amounts + offset / 2, amount);

      const drift = inflow * (1 - z) + amount * excess;
      const diffusion = 0.5 * amount * amount * v;
      const lower = drift * before + diffusion * load<f64>(node, 24);
      const upper = drift * after + diffusion * load<f64>(node, 32);
      const implicit = f64x2.add(
        along(values, changes, offset, NODE, 0.5 - THETA, lower, upper),
        along(values, changes, offset, stride, 0.5 - THETA, down, up),
      );
      const side = f64x2.mul(f64x2.splat(step), addProduct(implicit, f64x2.splat(amount), twist));
      const pivot = 1 / (1 + weight * (lower + upper - lower * backward));
      backward = weight * upper * pivot;
      partial = f64x2.mul(addProduct(side, f64x2.splat(weight * lower), partial), f64x2.splat(pivot));
      store<f64>(scratch + 8 * i, backward);
      v128.store(next + offset, partial);
    }
    partial = f64x2.splat(0);
    for (let i = count - 2; i >= 0; i--) {
      offset -= NODE;
      partial = addProduct(v128.load(next + offset), v128.load_splat<f64>(scratch + 8 * i), partial);
      v128.store(next + offset, partial);
    }
  }

  let backward: f64 = 0;
  for (let j: usize = 0, at = next; j < <usize>lines; j++) {
    const down = weight * varianceWeight(variances + j * ENTRY, 8, kappa, theta, volOfVol);
    const up = weight * varianceWeight(variances + j * ENTRY, 16, kappa, theta, volOfVol);
    const pivot = 1 / (1 + down + up - down * backward);
    store<f64>(scratch + 8 * j, (backward = up * pivot));
    for (const end = at + stride; at < end; at += NODE)
      v128.store(
        at,
        f64x2.mul(addProduct(v128.load(at), f64x2.splat(down), v128.load(at - stride)), f64x2.splat(pivot)),
      );
  }
  for (let j = lines - 1; j >= 0; j--) {
    const factor = v128.load_splat<f64>(scratch + 8 * j);
    for (let offset = <usize>j * stride, end = offset + stride; offset < end; offset += NODE) {
      const change = addProduct(v128.load(next + offset), factor, v128.load(next + offset + stride));
      v128.store(next + offset, change);
      v128.store(values + offset, f64x2.add(v128.load(values + offset), change));
    }
  }
}
