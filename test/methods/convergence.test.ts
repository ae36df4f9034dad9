import { describe, expect, it } from 'vitest';
import { type Method, price, type PricingRequest } from '../../src/index';
import { convergence, finiteDifferences, heatEquation, recipes } from '../../src/methods/index';

const market = { spot: 100, rate: 0.05 };
const model = { type: 'black-scholes', volatility: 0.2 } as const;
const contract = { type: 'vanilla', right: 'put', strike: 100, maturity: 1 } as const;

const PUT = { contract, market, model };
/** By Black and Scholes's formula. */
const EXACT = { price: 5.573526022257, delta: -0.363169348824, gamma: 0.018762017346 };

/** Each has a formula or a Fourier integral, which the default method uses. */
const HESTON = {
  ...PUT,
  model: { type: 'heston', v0: 0.04, kappa: 2, theta: 0.05, volOfVol: 0.4, correlation: -0.6 },
} as const;
const EXCHANGE: PricingRequest = {
  contract: { ...contract, right: 'call', strike: 0, underlying: { weights: [1, -1] } },
  market: { spot: [100, 100], rate: 0.05 },
  model: { type: 'black-scholes', volatility: [0.2, 0.3], correlation: 0.4 },
};
const LEAST: PricingRequest = { ...EXCHANGE, contract: { ...contract, underlying: 'min' } };

type Case = [request: PricingRequest, reference: number];
const byDefault = (request: PricingRequest): Case => [request, price(request).price];

const put: Case = [PUT, EXACT.price];
/** Linetsky (2004), case 5. */
const asian: Case = [
  {
    contract: { type: 'asian', right: 'call', strike: 2, maturity: 1 },
    market: { spot: 2, rate: 0.05 },
    model: { ...model, volatility: 0.5 },
  },
  0.2464156905,
];
/** A bond and a call: by parity, the share and the put. */
const bond: Case = [
  { contract: { type: 'convertible', maturity: 1, face: 100, conversionRatio: 1 }, market, model },
  100 + EXACT.price,
];
/** A put is convex, so its upper bound takes the greatest volatility. */
const uncertain: Case = [
  { ...PUT, model: { type: 'uncertain-volatility', volatility: { min: 0.1, max: 0.2 }, bound: 'upper' } },
  EXACT.price,
];
/** A value of one sign is discounted by the counterparty's loss. */
const party = { hazardRate: 0.05, recovery: 0.4 };
const xva: Case = [
  { ...PUT, credit: { type: 'xva', own: party, counterparty: party, fundingSpread: 0 } },
  EXACT.price * Math.exp(-0.03),
];

/** With the least order that the third level must show. */
const CASES: Record<keyof typeof recipes, [Case, order: number]> = {
  'ballestra-sgarra-2010': [byDefault(HESTON), 1.7],
  'boschert-2020': [put, 1.7],
  'chen-christara': [xva, 1.7],
  'christara-leung': [put, 1.7],
  'clift-2007': [byDefault(LEAST), 1.7],
  'dang-christara-jackson': [byDefault(LEAST), 1.7],
  'dhalluin-forsyth-labahn': [asian, 1.7],
  'feng-linetsky-morales-nocedal': [byDefault(HESTON), 1.7],
  'forsyth-labahn': [put, 1.7],
  'han-wan': [put, 1.7],
  'heidarpour-christara': [byDefault(EXCHANGE), 1.7],
  'holtz-kunoth-2005': [put, 1.7],
  'kazbek-fem': [bond, 1.7],
  'kazbek-iga': [bond, 1.7],
  'li-2007': [bond, 1.7],
  'ma-2015': [byDefault(LEAST), 0.7],
  'pooley-forsyth-vetzal-2003': [uncertain, 1.7],
  'shi-yang-huang': [put, 1.7],
  'wang-mao-li-2024': [put, 1.4],
  'zhou-dang-2024': [byDefault(LEAST), 1.7],
  'zvan-forsyth-vetzal-asian': [asian, 1.7],
  'zvan-forsyth-vetzal-penalty': [byDefault(HESTON), 1.7],
};

const fault = (code: string, path: string, words = ''): unknown =>
  expect.objectContaining({ name: 'PricingError', code, path, message: expect.stringContaining(words) });

describe('convergence', () => {
  it.each(Object.entries(CASES))('shows the order of %s', (name, [[request, reference], order]) => {
    const rows = convergence(request, recipes[name as keyof typeof recipes], { levels: 3, reference });
    expect(rows).toHaveLength(3);
    expect(rows[2].order).toBeGreaterThan(order);
  });

  it("has each fixed grid's own figures, which tend to the formula's", () => {
    const recipe = recipes['pooley-forsyth-vetzal-2003'];
    const rows = convergence(PUT, recipe, { levels: 4, grid: { cells: [60], steps: 25 }, reference: EXACT.price });
    rows.forEach((row, k) => {
      const grid = { cells: [60 << k], steps: 25 << k };
      const { price: own, delta, gamma, diagnostics } = price(PUT, { method: recipe.with({ grid }) });
      const { iterations } = diagnostics;
      expect(row).toMatchObject({ ...grid, price: own, delta, gamma, iterations, error: own - EXACT.price });
      expect(['change' in row, 'order' in row, 'ratio' in row]).toEqual([k > 0, k > 0, k > 1]);
    });
    expect(rows[3].change).toBe(rows[3].price - rows[2].price);
    expect(rows[3].ratio).toBeCloseTo(4, 0);
    for (const key of ['price', 'delta', 'gamma'] as const) expect(rows[3][key]).toBeCloseTo(EXACT[key], 3);
  });

  it("starts on a method's own grid, and tells first order from second", () => {
    const grid = { cells: [400], steps: 10 };
    const rows = convergence(PUT, finiteDifferences({ grid, stepper: { type: 'theta', weight: 1 } }));
    expect(rows).toHaveLength(5);
    expect(rows[0]).toMatchObject(grid);
    expect(rows[4].ratio).toBeCloseTo(2, 1);
    expect(rows[4]).not.toHaveProperty('error');
  });

  it('refines as the scheme does', () => {
    const rows = convergence(PUT, heatEquation(), { levels: 2, grid: { cells: [32], steps: 5 } });
    expect(rows[1]).toMatchObject({ cells: [64], steps: 20 });
  });

  it('refines the steps between dates that are closer than a step', () => {
    const times = Array.from({ length: 50 }, (_, k) => (k + 1) / 50);
    const bermudan = { ...PUT, contract: { ...contract, exercise: { type: 'bermudan', times } } } as const;
    const method = finiteDifferences({ stepper: { type: 'theta', weight: 1 }, grid: { cells: [800], steps: 4 } });
    expect(convergence(bermudan, method, { levels: 3 })[2].ratio).toBeCloseTo(2, 0);
  });

  it('shows a scheme that `price` refuses to refine', () => {
    const method = recipes['pooley-forsyth-vetzal-2003'].with({ stepper: { type: 'theta', implicitSteps: 0 } });
    expect(() => price(uncertain[0], { method })).toThrow('plain Crank-Nicolson');
    expect(convergence(uncertain[0], method, { levels: 2 })).toHaveLength(2);
  });

  it('refuses levels beyond the work at once, and says how many fit', () => {
    const method = recipes['han-wan'];
    const { length } = convergence(PUT, method, { maxWork: 2e5 });
    expect(length).toBeLessThan(5);
    const refusal = fault('limit-exceeded', 'options.maxWork', `no more levels than ${length}, or raise maxWork`);
    expect(() => convergence(PUT, method, { levels: 5, maxWork: 2e5 })).toThrow(refusal);
    expect(() => convergence(HESTON, recipes['clift-2007'], { levels: 30 })).toThrow(/^Level \d, with/);
    expect(() => convergence(PUT, method, { maxWork: 1 })).toThrow('Start on a coarser grid');
  });

  it('names the level that fails', () => {
    const method = finiteDifferences({ constraint: { type: 'relaxation', maxIterations: 400 } });
    const american = { ...PUT, contract: { ...contract, exercise: 'american' } } as const;
    expect(() => convergence(american, method, { levels: 8 })).toThrow(/did not converge.* This is level [2-8], with/);
  });

  it.each([
    [{ levels: 0 }, 'options.levels'],
    [{ levels: 2.5 }, 'options.levels'],
    [{ level: 2 }, 'options.level'],
    [{ reference: NaN }, 'options.reference'],
    [{ grid: { cells: [32, 32], steps: 4 } }, 'options.grid.cells'],
    [{ grid: { cells: [32] } }, 'options.grid.steps'],
  ])('refuses %j', (options, path) => {
    expect(() => convergence(PUT, recipes['han-wan'], options as never)).toThrow(fault('invalid-input', path));
  });

  it('refuses what is no method, and a request outside its class', () => {
    for (const method of [undefined, 'han-wan', { name: 'mine' }])
      expect(() => convergence(PUT, method as Method)).toThrow(fault('invalid-input', 'method'));
    expect(() => convergence(PUT, recipes['kazbek-fem'])).toThrow(fault('unsupported', 'options.method'));
  });
});
