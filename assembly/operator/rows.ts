// A second-order operator on a tensor grid as the compressed rows of ../sparse/layout.ts, the last axis fastest.
// A stencil has three places along each axis, numbered as the nodes are. A set of places is a bit for each.
import { addProduct } from '../math/pairs';
import { entry, indexAt, setIndex } from '../sparse/layout';
import { addAxis, addCross, Differences, Weights } from './terms';

/** A line is worked on in pieces of so many nodes, which stay in the cache. */
const PIECE = 64;
/** The bytes from a place's weights to those of the next. */
const SPAN: usize = 8 * (PIECE + 8);

/** Coefficients are arrays with an f64 for each node and one more. */
@unmanaged
class Axis {
  count: i32;
  /** From `weighAxis`. */
  weights: usize;
  diffusion: usize;
  drift: usize;
  /** The coefficients of the cross terms with the first and the second later axis, or zero. */
  mixedWithNext: usize;
  mixedWithLast: usize;
  /** From a place to the next along this axis. */
  step: i32;
  /** The places that the first node lacks, and the last. All but the centre make a row of the identity. */
  lackedFirst: i32;
  lackedLast: i32;
  /** The record of `weights` that the piece in hand starts at. Zero at first. */
  at: i32;
}


@inline
function axisAt(axes: usize, a: i32): Axis {
  return changetype<Axis>(axes + offsetof<Axis>() * a);
}


@inline
function weightsOf(axis: Axis): usize {
  return axis.weights + offsetof<Weights>() * axis.at;
}

/** Leaves the weights of `count` nodes at the places around `centre`. */
@inline
function weighLine(
  axes: usize,
  last: i32,
  reaction: usize,
  offset: usize,
  centre: usize,
  count: i32,
  differences: Differences,
): void {
  const areCrosses =
    last > 0 && (axisAt(axes, 0).mixedWithNext | axisAt(axes, 0).mixedWithLast | axisAt(axes, 1).mixedWithNext) != 0;
  for (let at: usize = 0; at < 8 * <usize>count; at += 16) v128.store(centre + at, v128.load(reaction + offset + at));
  for (let a = 0; areCrosses && a <= last; a++) {
    const step = SPAN * axisAt(axes, a).step;
    for (let at = centre, end = entry(centre, count); at < end; at += 16) {
      v128.store(at - step, f64x2.splat(0));
      v128.store(at + step, f64x2.splat(0));
    }
  }
  for (let a = 0; a <= last; a++) {
    const axis = axisAt(axes, a);
    const step = SPAN * axis.step;
    for (let b = a + 1; b <= last; b++) {
      const other = axisAt(axes, b);
      const mixed = b == a + 1 ? axis.mixedWithNext : axis.mixedWithLast;
      const stride = b == last ? offsetof<Weights>() : 0;
      const own = changetype<Weights>(weightsOf(axis));
      if (mixed)
        addCross(mixed + offset, own, step, weightsOf(other), stride, SPAN * other.step, centre, count, differences);
    }
    const stride = a == last ? offsetof<Weights>() : 0;
    addAxis(
      axis.diffusion + offset,
      axis.drift + offset,
      weightsOf(axis),
      stride,
      step,
      centre,
      count,
      differences,
      areCrosses,
    );
  }
}

function rescale(line: usize, places: i32, centre: i32, scale: f64, shift: f64): void {
  for (; places; places &= places - 1) {
    const shifts = f64x2.splat(ctz(places) == centre ? shift : 0);
    for (let at = line + SPAN * ctz(places), end = entry(at, PIECE); at < end; at += 16) {
      v128.store(at, addProduct(shifts, f64x2.splat(scale), v128.load(at)));
    }
  }
}

/**
 * Writes `count` rows from `row` on, which all have the `places`. `line` has the weights of
 * the first. It may write one row too many, which the next call replaces.
 */
function writeRows(
  line: usize,
  offsets: usize,
  places: i32,
  row: i32,
  count: i32,
  starts: usize,
  columns: usize,
  values: usize,
): void {
  const from = indexAt(starts, row);
  const length = popcnt(places);
  columns += 4 * <usize>from;
  values = entry(values, from);
  for (let k = 1; k <= count; k++) setIndex(starts, row + k, from + k * length);
  if (length == 1) {
    for (let k = 0; k < count; k++) {
      setIndex(columns, k, row + k);
      store<f64>(entry(values, k), 1);
    }
    return;
  }

  // Four rows fill whole vectors, and each four have the columns of those before plus four.
  const stride = <usize>length * 8;
  const end = columns + (stride / 2) * count;
  for (let k = 0; k < min(count, 4); k++) {
    for (let left = places; left; left &= left - 1, columns += 4)
      store<i32>(columns, row + k + indexAt(offsets, ctz(left)));
  }
  for (; columns < end; columns += 16) v128.store(columns, i32x4.add(v128.load(columns - 2 * stride), i32x4.splat(4)));

  // Two places of two rows are transposed at a time. An odd last place goes with the one before it again.
  for (let left = places, before = 0; left; values += 16) {
    let first = ctz(left);
    left &= left - 1;
    let second = ctz(left);
    if (!left) {
      second = first;
      first = before;
      values -= 8;
    }
    left &= left - 1;
    before = second;
    const apart = SPAN * (second - first);
    for (let at = line + SPAN * first, last = entry(at, count), to = values; at < last; at += 16, to += 2 * stride) {
      const p = v128.load(at);
      const q = v128.load(at + apart);
      v128.store(to, v128.shuffle<f64>(p, q, 0, 2));
      v128.store(to + stride, v128.shuffle<f64>(p, q, 1, 3));
    }
  }
}


@inline
function lackedAt(axis: Axis, node: i32): i32 {
  return node == 0 ? axis.lackedFirst : node == axis.count - 1 ? axis.lackedLast : 0;
}

/**
 * Writes `shift` I + `scale` L, with entries at the `places`. `offsets` has the column of each place less its row, and
 * `line` has 72 f64 for each. The columns and values need room for a row and three entries more than there are.
 */
export function assembleOperator(
  axes: usize,
  axisCount: i32,
  reaction: usize,
  differences: Differences,
  scale: f64,
  shift: f64,
  places: i32,
  offsets: usize,
  line: usize,
  rows: i32,
  starts: usize,
  columns: usize,
  values: usize,
): void {
  const last = axisCount - 1;
  const inner = axisAt(axes, last);
  const count = inner.count;
  const centre = (3 * axisAt(axes, 0).step) >> 1;
  setIndex(starts, 0, 0);
  for (let row = 0; row < rows; row += count) {
    let present = places;
    for (let a = 0; a < last; a++) present &= ~lackedAt(axisAt(axes, a), axisAt(axes, a).at);
    for (let first = 0; first < count; first += PIECE) {
      const end = min(first + PIECE, count);
      inner.at = first / 2;
      weighLine(axes, last, reaction, <usize>(row + first) * 8, line + SPAN * centre, end - first, differences);
      if (scale != 1 || shift != 0) rescale(line, places, centre, scale, shift);
      for (let node = first; node < end;) {
        const alike = node == 0 || node == count - 1 ? 1 : min(end, count - 1) - node;
        const own = present & ~lackedAt(inner, node);
        writeRows(entry(line, node - first), offsets, own, row + node, alike, starts, columns, values);
        node += alike;
      }
    }
    for (let a = last - 1; a >= 0; a--) {
      const axis = axisAt(axes, a);
      if (++axis.at < axis.count) break;
      axis.at = 0;
    }
  }
}
