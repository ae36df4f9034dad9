import { describe, expect, it } from 'vitest';
import { solveObstacle, stepObstacle } from '../../src/kernels/index';
import { expectWithin } from '../support';
import { column, diffusionMatrix, expectClose, expectRefusal, filled, floats, product, uniform } from './helpers';

describe('solveObstacle', () => {
  it.each([1, 5])('meets the complementarity conditions in %i systems', (systems) => {
    const matrix = { ...diffusionMatrix(60, systems), systems };
    const values = uniform(60 * systems, -1, 1);
    const obstacle = uniform(60 * systems, -0.5, 0.7).map((each: number, i: number) => (i % 7 ? each : -Infinity));
    const x = solveObstacle(matrix, values, obstacle);
    const least = product(matrix, x).map((each, i) => Math.min(each - values[i], x[i] - obstacle[i]));
    expectClose(least, new Float64Array(x.length), 1e-14);
    expect(x.filter((each, i) => each === obstacle[i]).length).toBeGreaterThan(5 * systems);
  });

  it('stretches a string over a peg', () => {
    const matrix = { lower: floats(0, -1, -1, -1), diagonal: floats(2, 2, 2, 2), upper: floats(-1, -1, -1, 0) };
    expectClose(solveObstacle(matrix, new Float64Array(4), floats(0, 6, 0, 0)), floats(3, 6, 4, 2), 1e-14);
  });

  it('refuses what it cannot solve exactly', () => {
    const matrix = { lower: floats(0, -1), diagonal: floats(2, 2), upper: floats(-1, 0) };
    const ones = floats(1, 1);
    expectRefusal(() => solveObstacle({ ...matrix, upper: floats(1, 0) }, ones, ones), 'matrix.upper[0]');
    expectRefusal(() => solveObstacle({ ...matrix, diagonal: ones }, ones, ones), 'matrix');
    expectRefusal(() => solveObstacle({ ...matrix, diagonal: floats(1, 0.5) }, ones, ones), 'matrix');
    expectRefusal(() => solveObstacle(matrix, floats(1, -1e250), ones), 'values[1]');
    expectRefusal(() => solveObstacle(matrix, ones, floats(NaN, 1)), 'obstacle[0]');
    expectRefusal(() => solveObstacle(matrix, ones, floats(1)), 'obstacle.length');
  });
});

describe('stepObstacle', () => {
  const decay = { lower: floats(0), diagonal: floats(-1), upper: floats(0) };
  const [one, none] = [floats(1), floats(-Infinity)];

  it('is of second order', () => {
    const error = (steps: number) => stepObstacle(decay, one, none, { dt: 1 / steps, steps })[0] - Math.exp(-1);
    expectWithin(error(20) / error(40), 4, 0.05);
  });

  it('prices an American put', () => {
    const spots = filled(1201, (i: number) => i / 4);
    const lower = filled(1201, (i: number) => (i < 1200 ? 0.02 * i * i - 0.025 * i : 0)).map((x: number) =>
      Math.max(x, 0),
    );
    const upper = filled(1201, (i: number) => (i < 1200 ? 0.02 * i * i + 0.025 * i : 0));
    const diagonal = filled(1201, (i: number) => -lower[i] - upper[i] - 0.05);
    const payoff = spots.map((spot: number) => Math.max(100 - spot, 0));
    const values = stepObstacle({ lower, diagonal, upper }, payoff, payoff, { dt: 1 / 1000, steps: 1000 });
    expectWithin(values[400], 6.0903706, 5e-4);
  });

  it.each([1, 3, 11])('takes the documented stages in %i systems, wherever each touches', (systems) => {
    const [rows, dt] = [40, 0.7];
    const matrix = { ...diffusionMatrix(rows, systems), systems };
    const rate = (entry: number) => -entry / ((1 - Math.SQRT1_2) * dt);
    const operator = {
      lower: matrix.lower.map(rate),
      diagonal: matrix.diagonal.map((each: number) => rate(each - 1)),
      upper: matrix.upper.map(rate),
      systems,
    };
    const shapes = [(x: number) => x - 0.6, (x: number) => Math.sin(15 * x), (x: number) => 0.4 - x, () => -Infinity];
    const obstacle = filled(rows * systems, (i: number) => shapes[(i % systems) % 4](Math.floor(i / systems) / rows));
    const start = obstacle.map((each: number) => Math.max(each, 0));
    let expected = start;
    for (let step = 0; step < 3; step++) {
      const before = expected;
      const stage = solveObstacle(matrix, before, obstacle);
      expected = solveObstacle(
        matrix,
        stage.map((y, i) => y + Math.SQRT2 * (y - before[i])),
        obstacle,
      );
    }
    const together = stepObstacle(operator, start, obstacle, { dt, steps: 3 });
    expectClose(together, expected, 1e-13);
    for (let system = 0; system < systems; system++) {
      const own = (array: Float64Array) => column(array, systems, system);
      const alone = { lower: own(operator.lower), diagonal: own(operator.diagonal), upper: own(operator.upper) };
      expect(stepObstacle(alone, own(start), own(obstacle), { dt, steps: 3 })).toEqual(own(together));
    }
  });

  it('refuses bad steps and operators', () => {
    const growth = { ...decay, diagonal: one };
    const mixed = { lower: floats(0, -1), diagonal: floats(-1, -1), upper: floats(1, 0) };
    expectRefusal(() => stepObstacle(decay, one, none, undefined as any), 'options');
    expectRefusal(() => stepObstacle(decay, one, none, { dt: 0 }), 'options.dt');
    expectRefusal(() => stepObstacle(decay, one, none, { dt: 1, step: 2 } as any), 'options.step');
    expectRefusal(() => stepObstacle(decay, one, none, { dt: 1, steps: 0 }), 'options.steps');
    expectRefusal(() => stepObstacle(decay, one, none, { dt: 1, steps: 2 ** 31 }), 'options.steps', 'limit-exceeded');
    expectRefusal(() => stepObstacle(growth, one, none, { dt: 4 }), 'options.dt');
    expectRefusal(() => stepObstacle(growth, one, none, { dt: 1, steps: 1000 }), undefined, 'numerical-failure');
    expectRefusal(() => stepObstacle(mixed, floats(1, 1), floats(0, 0), { dt: 1 }), 'operator.lower[1]');
  });
});
