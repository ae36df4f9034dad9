import { describe, expect, it } from 'vitest';
import { assembleOperator } from '../../src/kernels/index';
import { expectClose, expectRefusal, filled, floats, uniform } from './helpers';

const stretched = (count: number) => filled(count, (i) => Math.sinh((2 * i) / (count - 1) - 0.7));

/** The index along each axis, and the point, of every node. */
function nodesOf(axes: Float64Array[]) {
  const indices = axes.reduce((all, axis) => all.flatMap((at) => [...axis.keys()].map((i) => [...at, i])), [
    [],
  ] as number[][]);
  return indices.map((at) => ({
    point: at.map((i, a) => axes[a][i]),
    isEnd: at.map((i, a) => i === 0 || i === axes[a].length - 1),
  }));
}

describe.each([[[2]], [[131]], [[2, 2]], [[5, 64]], [[7, 65]], [[130, 3]], [[3, 4, 67]], [[5, 2, 6]]])(
  'on %j nodes',
  (counts) => {
    const axes = counts.map(stretched);
    const nodes = nodesOf(axes);
    const field = (k: number) => uniform(nodes.length, -1 - k / 7, 1);
    const diffusion = axes.map((_, a) => axes.map((_, b) => field(3 * a + b)));
    const [drift, reaction] = [axes.map((_, a) => field(10 + a)), field(20)];
    const operator = { axes, diffusion, drift, reaction };

    it('central differences are exact for a quadratic inside, and for its mixed part at the ends too', () => {
      for (const squares of [0, 1]) {
        const hessian = axes.map((_, a) => axes.map((_, b) => (a === b ? squares * (a + 2) : a + b)));
        const slopeAt = (point: number[], a: number) => point.reduce((sum, x, b) => sum + hessian[a][b] * x, a + 1);
        const u = Float64Array.from(nodes, ({ point }) =>
          point.reduce((sum, x, a) => sum + (x * (slopeAt(point, a) + a + 1)) / 2, 3),
        );
        const exact = u.map((value, k) =>
          axes.reduce(
            (sum, _, a) =>
              hessian[a].reduce(
                (own, each, b) => own + each * diffusion[a][b][k],
                sum + drift[a][k] * slopeAt(nodes[k].point, a),
              ),
            reaction[k] * value,
          ),
        );
        const kept = (values: Float64Array) => values.filter((_, k) => !squares || !nodes[k].isEnd.includes(true));
        expectClose(kept(assembleOperator(operator).multiply(u)), kept(exact), 1e-9);
      }
    });

    it('dt gives I - dt L, and held ends the rows of an identity', () => {
      const u = field(30);
      const held = axes.map((own, a) => ({ nodes: own, hasHeldEnds: a !== 1 }));
      const isHeld = (k: number) => nodes[k].isEnd.some((isEnd, a) => isEnd && a !== 1);
      const expected = assembleOperator(operator)
        .multiply(u)
        .map((each, k) => u[k] - (isHeld(k) ? 0 : 0.25 * each));
      expectClose(assembleOperator({ ...operator, axes: held, dt: 0.25 }).multiply(u), expected, 1e-10);
    });
  },
);

it('a Poisson problem with a mixed term converges at second order', () => {
  const errors = [17, 33, 65].map((count) => {
    const axes = [count, count].map(stretched);
    const nodes = nodesOf(axes);
    const exact = Float64Array.from(nodes, ({ point: [x, y] }) => Math.sin(x + 2 * y));
    const matrix = assembleOperator({
      axes: axes.map((own) => ({ nodes: own, hasHeldEnds: true })),
      diffusion: [
        [-1, -0.3],
        [-0.3, -1],
      ],
    });
    const { x } = matrix.factor().solve(exact.map((each, k) => (nodes[k].isEnd.includes(true) ? 1 : 6.2) * each));
    return x.reduce((most, each, k) => Math.max(most, Math.abs(each - exact[k])), 0);
  });
  for (const k of [0, 1]) expect(Math.log2(errors[k] / errors[k + 1])).toBeCloseTo(2, 1);
});

it.each([0.4, -0.4])('upwind weights are not negative under a strong drift and a mixed term of %d', (mixed) => {
  const axes = [9, 9].map((count) => filled(count, (i) => i));
  const operator = {
    axes,
    diffusion: [
      [1, mixed],
      [mixed, 1],
    ],
    drift: [50, -0.1],
  };
  const matrix = assembleOperator({ ...operator, differences: 'upwind' });
  const { rowStarts, columns, values } = matrix.toCompressedRows();
  expect(rowStarts[41] - rowStarts[40]).toBe(7);
  for (let row = 0; row < 81; row++)
    for (let p = rowStarts[row]; p < rowStarts[row + 1]; p++) expect(columns[p] === row || values[p] >= 0).toBe(true);
  // For u = xy at (4, 4).
  expect(matrix.multiply(filled(81, (k) => Math.floor(k / 9) * (k % 9)))[40]).toBeCloseTo(2 * mixed + 4 * 49.9, 10);
});

it('takes numbers and a diagonal, and then has five points', () => {
  const axes = [floats(0, 1, 2), floats(0, 2, 4)];
  const { rowStarts, values } = assembleOperator({ axes, diffusion: [1, 8], reaction: 1 }).toCompressedRows();
  expect([...values.subarray(rowStarts[4], rowStarts[5])]).toEqual([1, 2, -5, 2, 1]);
  expect([...assembleOperator({ axes: [axes[0]], diffusion: 1, drift: 2 }).toCompressedRows().values]).toEqual([
    -2, 2, 0, -2, 2, -2, 2,
  ]);
});

it.each<[string | undefined, object, string?]>([
  ['operator.axes.length', { axes: [] }],
  ['operator.axes[0].nodes[1]', { axes: [floats(1, 1)] }],
  ['operator.axes[0].nodes', { axes: [[0, 1]] }],
  ['operator.diffusion.length', { diffusion: [1] }],
  ['operator.diffusion[1]', { diffusion: [[1, 0], 1] }],
  [
    'operator.diffusion[0][1][2]',
    {
      diffusion: [
        [1, floats(0, 0, NaN, 0)],
        [0, 1],
      ],
    },
  ],
  ['operator.diffusion', { diffusion: -1, differences: 'upwind' }],
  ['operator.drift', { drift: 1 }],
  ['operator.reaction.length', { reaction: floats(1) }],
  ['operator.axes', { axes: Array(3).fill(filled(140, (i) => i)) }, 'limit-exceeded'],
  ['operator.dt', { dt: -1 }],
  ['operator.source', { source: 1 }],
  [undefined, { axes: [floats(0, 1e-200, 2e-200)], diffusion: 1 }, 'numerical-failure'],
])('refuses %s', (path, change, code) =>
  expectRefusal(() => assembleOperator({ axes: [floats(0, 1), floats(0, 1)], ...change }), path, code),
);
