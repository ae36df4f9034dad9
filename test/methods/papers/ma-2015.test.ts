import { describe, expect, it } from 'vitest';
import { closedForm } from '../../../bench/truth/index.mjs';
import { price } from '../../../src/index';
import { methodKernels } from '../../../src/wasm/methods';
import { Vector } from '../../../src/wasm/vector';
import { recipes, wideStencil, type WideStencilOptions } from '../../../src/methods/index';
import { evenlySpaced } from '../../../src/numerics/floats';
import { perimeterControls, WideStepper } from '../../../src/numerics/two-factor/wide-stepper';
import { expectWithin } from '../../support';
import { basketOption, expectBasketAgreement, expectFailure } from './basket-support';

const RANGE = { min: 0.3, max: 0.5 };
const MARKET = { spot: [40, 40], rate: 0.05 };
const CALL = { right: 'call', strike: 40, maturity: 0.25, underlying: 'max' };
const BUTTERFLY = { type: 'butterfly', strikes: [34, 40, 46], maturity: 0.25, underlying: 'max' };

const uncertain = (terms: object, bound: string, changes = {}) =>
  basketOption(terms, MARKET, {
    type: 'uncertain-volatility',
    volatility: [RANGE, RANGE],
    correlation: RANGE,
    bound,
    ...changes,
  });

function onGrid(request: ReturnType<typeof uncertain>, cells: number, options: WideStencilOptions = {}) {
  const method = wideStencil({ ...options, grid: { cells: [cells, cells], steps: cells / 4 } });
  return price(request, { method, tolerance: 0.04 });
}

describe('ma-2015', () => {
  it.each([
    [CALL, 'upper', 6.8477],
    [CALL, 'lower', 3.973605],
    [BUTTERFLY, 'upper', 2.6837],
    [BUTTERFLY, 'lower', 0.91146],
  ])('finds bound %# with a few policy iterations a step', (terms, bound, limit) => {
    const { price: value, errorEstimate, diagnostics } = onGrid(uncertain(terms, bound), 48);
    expectWithin(value, limit, Math.min(errorEstimate, 0.1));
    expectWithin(diagnostics.iterations / diagnostics.steps, 3.5, 1.25);
  });

  it.each(['rotation', 'factoring'] as const)(
    'is monotone by %s, and at the arms of the thesis better as a hybrid',
    (directions) => {
      const arm = directions === 'rotation' ? 0.32 : 5.2;
      const [hybrid, wide] = (['hybrid', 'wide'] as const).map((stencil) =>
        onGrid(uncertain(CALL, 'upper'), 32, { stencil, directions, arm }),
      );
      expect([hybrid, wide].map(({ diagnostics }) => diagnostics.counts?.negativeWeights)).toEqual([0, 0]);
      expect(Math.abs(hybrid.price - 6.8477)).toBeLessThan(Math.abs(wide.price - 6.8477));
    },
  );

  it('has an M-matrix at each corner of a box where seven points have none', () => {
    for (const correlation of [-1, -0.7, 0.9]) {
      for (const volatility of [
        [0.1, 0.5],
        [0.4, 0.3],
      ]) {
        const request = basketOption(CALL, MARKET, { volatility, correlation });
        const negatives = (['hybrid', 'fixed'] as const).map(
          (stencil) => onGrid(request, 16, { stencil }).diagnostics.counts?.negativeWeights,
        );
        expect(negatives[0]).toBe(0);
        expect(negatives[1]).toBeGreaterThan(0);
      }
    }
  });

  it('prices an exchange by the least correlation of a range that straddles zero', () => {
    const terms = { ...CALL, strike: 0, underlying: { weights: [1, -1] } };
    const truth = price(basketOption(terms, MARKET, { volatility: [0.5, 0.5], correlation: -0.6 })).price;
    const ours = onGrid(uncertain(terms, 'upper', { correlation: { min: -0.6, max: 0.4 } }), 40);
    expectWithin(ours.price, truth, Math.min(ours.errorEstimate, 0.1));
  });

  it('refuses what the thesis does not treat', () => {
    const method = recipes['ma-2015'];
    expectFailure(uncertain({ ...CALL, exercise: 'american' }, 'upper'), method, 'unsupported', 'American exercise');
    expectFailure(uncertain({ ...CALL, type: 'digital' }, 'upper'), method, 'unsupported', 'payoffs that jump');
    expect(() => wideStencil({ arm: 0 })).toThrow('wideStencil.arm');
    expect(() => wideStencil({ stencil: 'lattice', directions: 'factoring' })).toThrow('wideStencil.directions');
  });
});

describe('ma-2015 at default options', { timeout: 30_000 }, () => {
  const EXCHANGE = { ...CALL, strike: 0, underlying: { weights: [1, -1] } };
  const STRONG = { min: 0.85, max: 0.95 };
  const market = { spot: [40, 43], rate: 0.05, dividendYield: [0, 0.03] };
  const known = (terms: object, volatility: number[], correlation: number) =>
    basketOption(terms, market, { volatility, correlation });

  function expectConverged(request: ReturnType<typeof uncertain>, truth: number | undefined): void {
    const { price: value, errorEstimate, converged, diagnostics } = price(request, { method: recipes['ma-2015'] });
    expect([converged, diagnostics.counts?.negativeWeights]).toEqual([true, 0]);
    expectWithin(value, truth as number, errorEstimate);
  }

  it.each([
    [CALL, [0.3, 0.3], 0.95],
    [{ ...CALL, right: 'put', underlying: 'min' }, [0.15, 0.45], 0.85],
    [EXCHANGE, [0.2, 0.35], 0.9],
    [{ ...CALL, underlying: { weights: [0.5, 0.5] } }, [0.3, 0.25], -0.95],
    [BUTTERFLY, [0.4, 0.25], -0.85],
    [CALL, [0.2, 0.4], 0.995],
  ])('meets the closed form of case %# at a strong correlation', (terms, volatility, correlation) => {
    const request = known(terms, volatility, correlation);
    expectConverged(request, closedForm(request));
  });

  it('converges at a correlation of one, where an exchange has the difference of the volatilities', () => {
    const alone = closedForm(known(EXCHANGE, [0.12, 0.16], 0));
    expectConverged(known(EXCHANGE, [0.2, 0.4], 1), alone);
  });

  it('bounds an exchange by the volatilities that part the assets least, of which one is inside its range', () => {
    const volatility = [
      { min: 0.2, max: 0.33 },
      { min: 0.25, max: 0.4 },
    ];
    const model = { type: 'uncertain-volatility', volatility, correlation: STRONG, bound: 'lower' };
    expectConverged(basketOption(EXCHANGE, market, model), closedForm(known(EXCHANGE, [0.95 * 0.25, 0.25], 0.95)));
  });

  it('bounds a call on the maximum by the least of strongly negative correlations', () => {
    const calm = { min: 0.1, max: 0.15 };
    const model = { type: 'uncertain-volatility', volatility: [calm, calm], bound: 'upper' };
    const request = basketOption(CALL, market, { ...model, correlation: { min: -0.95, max: -0.85 } });
    expectConverged(request, closedForm(known(CALL, [0.15, 0.15], -0.95)));
  });

  it('has the Greeks, although its nodes are sheared and move', () => {
    expectBasketAgreement(known(CALL, [0.2, 0.35], 0.9), recipes['ma-2015'], 4e-3);
  });
});

it('weighs what each control starts from against its diffusion', () => {
  // For u = x^2 a step of 0.1 adds a^2 / 10, so a = 1 is best unless a = 0 starts higher by more than that.
  methodKernels.use((arena) => {
    const xs = Float64Array.from(evenlySpaced(0, 8, 9));
    const controls = perimeterControls([1, 0], [0]);
    const design = { xs, ys: xs, controls, sense: 1, stencil: 'wide', directions: 'rotation', arm: 1 } as const;
    const stepper = new WideStepper(arena, design, { tolerance: 1e-10, floor: 1, fill: 1 });
    stepper.rows.setTerms((i, j) =>
      i === 4 && (j === 2 || j === 6) ? { a: [0, 1], b: [0, 0], x: 0, y: 0, decay: 0 } : undefined,
    );
    const squares = Array.from({ length: 81 }, (_, node) => Math.floor(node / 9) ** 2);
    const known = Vector.of(
      arena,
      squares.flatMap((square, node) => [square + (node % 9 < 4 ? 0.05 : 0.2), square]),
    );
    const values = Vector.of(arena, squares);
    stepper.step(values, known, 0.1);
    expect([38, 42].map((node) => stepper.rows.policy.view()[node])).toEqual([1, 0]);
    expectWithin(values.view()[38], 16 + 0.1 / 1.1, 1e-9);
    expectWithin(values.view()[42], 16.2, 1e-9);
  });
});
