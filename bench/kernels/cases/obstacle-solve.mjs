// The scan of assembly/batch/lcp.ts, which has no SIMD form. The kernel's time includes filling its batch.
import { solveObstacle } from 'freebound/kernels';
import { diffusionMatrix, filled, uniform } from '../data.mjs';

const rows = 1024;
const blanks = (Kind, names) => Object.fromEntries(names.map((name) => [name, new Kind(rows)]));
const scratch = {
  ...blanks(Float64Array, ['a', 'b', 'c', 'd', 'result']),
  ...blanks(Int32Array, ['left', 'right', 'order']),
};

export const obstacleSolve = {
  name: 'obstacle-solve',
  title: `an exact obstacle problem of ${rows} rows that touches in many places`,
  item: 'node',
  items: rows,
  sizes: { rows },
  arrays: {
    ...diffusionMatrix(rows, 1),
    rhs: uniform(rows, 0, 1),
    obstacle: filled(rows, (i) => Math.sin(i / 20)),
    ...scratch,
  },
  simd(
    { batchFloats, poseLane, solveComplementarity, readLane },
    { lower, diagonal, upper, rhs, obstacle, result },
    allocate,
  ) {
    const [batch, stack] = [allocate(batchFloats(rows, 1)), allocate(2 * (rows + 1))];
    function run() {
      poseLane(batch, rows, 1, lower, diagonal, upper, rhs, obstacle, 8, 0);
      solveComplementarity(batch, rows, stack);
      readLane(batch, rows, 1, result, 8);
    }
    return { run };
  },
  // Row i is b x[i] - a x[left] - c x[right] >= d. A freed row is eliminated, and its left neighbour tested again.
  loops({ lower, diagonal, upper, rhs, obstacle, a, b, c, d, result, left, right, order }, { rows }) {
    for (let i = 0; i < rows; i++) {
      a[i] = -lower[i];
      b[i] = diagonal[i];
      c[i] = -upper[i];
      d[i] = rhs[i];
      result[i] = obstacle[i];
    }
    let freed = 0;
    for (let next = 1, kept = -1; next <= rows; next++) {
      left[next - 1] = kept;
      for (kept = next - 1; kept >= 0;) {
        const i = kept;
        const before = left[i];
        const pulled = d[i] + (before < 0 ? 0.0 : a[i] * result[before]) + (next < rows ? c[i] * result[next] : 0.0);
        if (b[i] * result[i] >= pulled) break;
        const scale = 1.0 / b[i];
        a[i] = a[i] * scale;
        c[i] = c[i] * scale;
        d[i] = d[i] * scale;
        if (next < rows) {
          b[next] = b[next] - a[next] * c[i];
          d[next] = d[next] + a[next] * d[i];
          a[next] = a[next] * a[i];
        }
        if (before >= 0) {
          b[before] = b[before] - c[before] * a[i];
          d[before] = d[before] + c[before] * d[i];
          c[before] = c[before] * c[i];
        }
        right[i] = next;
        order[freed++] = i;
        kept = before;
      }
    }
    while (freed > 0) {
      const i = order[--freed];
      const before = left[i] < 0 ? 0.0 : a[i] * result[left[i]];
      result[i] = d[i] + before + (right[i] < rows ? c[i] * result[right[i]] : 0.0);
    }
  },
  c: `
    int lefts[rows], rights[rows], freed[rows], count = 0;
    for (int i = 0; i < rows; i++) a[i] = -lower[i], b[i] = diagonal[i], c[i] = -upper[i];
    for (int i = 0; i < rows; i++) d[i] = rhs[i], result[i] = obstacle[i];
    #define PULL(i, l, r) (d[i] + (l < 0 ? 0 : a[i] * result[l]) + (r < rows ? c[i] * result[r] : 0))
    for (int r = 1, i = -1; r <= rows; r++) {
      lefts[r - 1] = i;
      for (i = r - 1; i >= 0 && b[i] * result[i] < PULL(i, lefts[i], r); i = lefts[i]) {
        int l = lefts[i];
        double scale = 1 / b[i];
        a[i] *= scale, c[i] *= scale, d[i] *= scale;
        if (r < rows) b[r] -= a[r] * c[i], d[r] += a[r] * d[i], a[r] *= a[i];
        if (l >= 0) b[l] -= c[l] * a[i], d[l] += c[l] * d[i], c[l] *= c[i];
        rights[i] = r;
        freed[count++] = i;
      }
    }
    while (count > 0) {
      int i = freed[--count];
      result[i] = PULL(i, lefts[i], rights[i]);
    }
  `,
  entry:
    ({ lower, diagonal, upper, rhs, obstacle, result }) =>
    () =>
      solveObstacle({ lower, diagonal, upper }, rhs, obstacle, result),
};
