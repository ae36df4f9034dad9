import { exp } from '../math/elementary';
import { addProduct } from '../math/pairs';

/** Replaces each of `count` f64 u by exp(at + width sinh(u - origin)). There must be room for one more. */
export function stretchNodes(points: usize, count: i32, at: f64, width: f64, origin: f64): void {
  const end = points + <usize>count * 8;
  const beyond = load<f64>(end);
  for (; points < end; points += 16) {
    const growth = exp(f64x2.sub(v128.load(points), f64x2.splat(origin)));
    const twiceSinh = f64x2.sub(growth, f64x2.div(f64x2.splat(1), growth));
    v128.store(points, exp(addProduct(f64x2.splat(at), f64x2.splat(width / 2), twiceSinh)));
  }
  store<f64>(end, beyond);
}
