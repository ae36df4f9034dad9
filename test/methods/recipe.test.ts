import { describe, expect, it } from 'vitest';
import { price, type PricingRequest } from '../../src/index';
import * as methods from '../../src/methods/index';
import { readBookOptions } from '../../src/pool/options';

const { recipes, finiteDifferences } = methods;

const PUT: PricingRequest = {
  contract: { type: 'vanilla', right: 'put', strike: 100, maturity: 1, exercise: 'american' },
  market: { spot: 100, rate: 0.05 },
  model: { type: 'black-scholes', volatility: 0.2 },
};
const BOND: PricingRequest = { ...PUT, contract: { type: 'convertible', maturity: 1, face: 100, conversionRatio: 1 } };
const grid = { cells: [40], steps: 10 };

const fault = (path: string): unknown => expect.objectContaining({ name: 'PricingError', code: 'invalid-input', path });

describe('a recipe', () => {
  it.each(Object.entries(recipes))('%s names its builders, with options that survive JSON', (name, recipe) => {
    expect(recipe).toMatchObject({ name, ...recipe.parts[0] });
    for (const { builder, options } of recipe.parts) {
      expect(JSON.parse(JSON.stringify(options))).toStrictEqual(options);
      expect([options, ...Object.values(options)].every(Object.isFrozen)).toBe(true);
      const build = (methods as unknown as Record<string, (options: unknown) => methods.Method>)[builder];
      expect(build.name).toBe(builder);
      expect(build(options).name).toBe(name);
    }
  });

  it('prices with replaced options as its builder does, and stays as it was', () => {
    const recipe = recipes['chen-christara'];
    const varied = recipe.with({ grid }).with({ stepper: { type: 'bdf2' }, farBoundary: undefined });
    const { farBoundary, ...others } = recipe.options;
    const options = { ...others, grid, stepper: { type: 'bdf2' } } as const;
    expect(varied.options).toStrictEqual(options);
    expect(price(PUT, { method: varied })).toEqual(price(PUT, { method: finiteDifferences(options) }));
    expect([farBoundary, recipe.options.grid]).toEqual(['one-sided', undefined]);
  });

  it("copies the caller's options", () => {
    const own = { cells: [40], steps: 10 };
    const varied = recipes['han-wan'].with({ grid: own });
    own.cells[0] = 80;
    expect(varied.with({ name: 'mine' })).toMatchObject({ name: 'mine', options: { grid } });
  });

  it('refuses what its builder refuses', () => {
    expect(() => recipes['clift-2007'].with({ fil: 1 } as never)).toThrow(fault('implicitDifferences.fil'));
    expect(() => recipes['clift-2007'].with({ fill: -1 })).toThrow(fault('implicitDifferences.fill'));
    expect(() => recipes['li-2007'].with({ patch: -1 })).toThrow(/evenDifferences.patch must be/);
    for (const input of [null, 3, [], new Map(), Object.create({ grid })])
      expect(() => recipes['han-wan'].with(input as never)).toThrow(fault('finiteDifferences'));
  });

  it('varies every part, and ignores no option that a part lacks', () => {
    const fixed = recipes['li-2007'].with({ grid, timeGrid: { type: 'uniform' } });
    for (const request of [PUT, BOND]) expect(price(request, { method: fixed }).diagnostics.nodes[0]).toBeLessThan(44);
    const patched = fixed.with({ patch: 0.1 });
    expect(patched).toMatchObject({ builder: 'evenDifferences', parts: { length: 1 } });
    expect(price(PUT, { method: patched }).price).not.toBe(price(PUT, { method: fixed }).price);
    expect(() => price(BOND, { method: patched })).toThrow(fault('bondScheme.patch'));
    expect(patched.with({ patch: undefined }).parts).toEqual(fixed.parts);
  });

  it('is not sent to a worker, which would know only the published one', () => {
    expect(() => readBookOptions({ method: recipes['han-wan'].with({ grid }) })).toThrow(fault('options.method'));
  });
});
