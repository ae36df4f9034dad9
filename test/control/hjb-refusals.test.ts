import { describe, expect, it } from 'vitest';
import { type HjbOptions, type HjbProblem, solveHjb } from '../../src/control/index';
import { errorOf } from '../request/helpers';

const held = { type: 'dirichlet', value: 0 };
const edges = (edge: object) => ({ min: 0, max: 1, atMin: edge, atMax: edge });
const x = edges(held);
const walled = edges({ type: 'neumann' });
const returning = (row: unknown) => ({ coefficients: () => row });
const solved = (changes: object, options?: object) =>
  solveHjb({ x, ...returning({ xx: 1, reward: 1 }), ...changes } as unknown as HjbProblem, options as HjbOptions);

describe('solveHjb', () => {
  it.each<[string, object, RegExp]>([
    ['coefficients', returning({ xx: NaN }), /x = 0.*xx/],
    ['coefficients', returning({ xx: 1, reward: Infinity }), /reward/],
    ['coefficients', returning({ xx: '1' }), /xx/],
    ['coefficients', returning({ xx: 1, drift: 1 }), /"drift"/],
    ['coefficients', returning({ xx: 1, yy: 1 }), /"yy"/],
    ['coefficients', returning(undefined), /object/],
    ['coefficients', returning(Promise.resolve({ xx: 1 })), /object/],
    ['coefficients', returning({ xx: -1 }), /negative diffusion/],
    ['coefficients', returning({ xx: 1, discount: -1 }), /negative discount/],
    ['coefficients', { y: x, ...returning({ xx: 1, yy: 1, xy: 3 }) }, /correlation/],
    [
      'coefficients',
      { minimise: [1, NaN], coefficients: (_: unknown, { min }: { min: number }) => ({ xx: min }) },
      /minimise\[1]/,
    ],
    ['maximize', { maximize: [1] }, /maximi[sz]e/],
    ['minimise', { minimise: [] }, /at least one/],
    ['x.max', { x: { ...x, max: 0 } }, /above min/],
    ['x.min', { x: { ...x, min: NaN } }, /NaN/],
    ['x.atMax', { x: { ...x, atMax: undefined } }, /atMax/],
    ['x.atMin.type', { x: edges({ type: 'robin' }) }, /robin/],
    ['x.atMin.slope', { x: edges({ ...held, slope: 1 }) }, /slope/],
    ['x.atMin.value', { x: edges({ ...held, value: NaN }) }, /finite/],
    ['x.atMax.slope', { x: { ...x, atMax: { type: 'neumann', slope: () => NaN } } }, /finite/],
    ['x.atMax', { x: { ...x, atMax: { type: 'outflow' } } }, /diffusion crosses/],
    ['x.atMax', { x: { ...x, atMax: { type: 'outflow' } }, ...returning({ x: 1 }) }, /drift leaves/],
    ['terminal', { horizon: 1 }, /together/],
    ['terminal', { horizon: 1, terminal: () => NaN }, /finite/],
    ['lowerObstacle', { lowerObstacle: 1, upperObstacle: 0 }, /above the upper/],
    ['ergodic', { x: walled }, /needed/],
    ['ergodic', { ergodic: { x: 0 } }, /Dirichlet/],
    ['ergodic.x', { x: walled, ergodic: { x: 2 } }, /from 0 to 1/],
  ])('refuses a bad problem.%s (%#)', (field, changes, cause) => {
    const { path, message } = errorOf(() => solved(changes));
    expect(path).toBe(`problem.${field}`);
    expect(message).toMatch(cause);
  });

  it.each<[string, object]>([
    ['tolerence', { tolerence: 1 }],
    ['tolerance', { tolerance: 0 }],
    ['grid.cells', { grid: { cells: [8, 8] } }],
    ['grid.steps', { grid: { cells: [8], steps: 4 } }],
    ['coarsest', { grid: { cells: [8] }, coarsest: { cells: [8] } }],
    ['stepper', { stepper: 'implicit' }],
    ['region.y.min', { region: { y: { min: 0, max: 1 } } }],
    ['solver.damping', { solver: { type: 'policy-iteration', damping: 1 } }],
    ['solver.tolerance', { solver: { type: 'multigrid', tolerance: 1e-6 } }],
    ['maxWork', { maxWork: 100 }],
  ])('refuses a bad options.%s', (field, options) => {
    expect(errorOf(() => solved({}, options)).path).toBe(`options.${field}`);
  });

  it('refuses a grid that would not fit in memory', () => {
    expect(errorOf(() => solved({}, { grid: { cells: [4e8] } })).code).toBe('limit-exceeded');
  });

  it('refuses a cross term that no monotone row can carry', () => {
    const changes = { y: x, ...returning({ xx: 4, yy: 1, xy: 3, reward: 1 }) };
    expect(errorOf(() => solved(changes))).toMatchObject({ code: 'unsupported', path: 'options.differences' });
    expect(solved(changes, { coarsest: { cells: [8, 16] }, tolerance: 1e-2 }).converged).toBe(true);
  });

  it.each<[string, object]>([
    [
      'a reward that can be drawn for ever',
      { maximise: [-1, 1], coefficients: (_: unknown, { max }: { max: number }) => ({ x: max, reward: 1 }) },
    ],
    ['a reward between walls', { x: walled, lowerObstacle: 0 }],
    ['a state that never moves', returning({ reward: 1 })],
    [
      'two long-run rewards',
      {
        x: edges({ type: 'outflow' }),
        ergodic: { x: 0 },
        coefficients: ({ x }: { x: number }) => ({ x: x * (1 - x) * (x - 0.5), reward: x }),
      },
    ],
  ])('finds no solution for %s', (_, changes) => {
    for (const type of ['policy-iteration', 'multigrid'])
      expect(errorOf(() => solved(changes, { solver: { type } })).code, type).toBe('numerical-failure');
  });

  it('refuses a point outside the problem', () => {
    const { value, policy } = solved({});
    const paths = [{ x: 2 }, { x: NaN }, { x: 0, y: 0 }, { x: 0, time: 1 }].map(
      (point) => errorOf(() => value(point)).path,
    );
    expect(paths).toEqual(['point.x', 'point.x', 'point.y', 'point.time']);
    expect(errorOf(() => policy({ x: -1 })).path).toBe('point.x');
  });

  it("passes on the user's own exception, and works afterwards", () => {
    expect(() => solved({ coefficients: () => expect.unreachable('my own') })).toThrow('my own');
    expect(solved({}).value({ x: 0.5 })).toBeCloseTo(0.125, 10);
  });
});
