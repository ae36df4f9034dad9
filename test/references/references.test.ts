import { describe, expect, it } from 'vitest';
import { PricingError, price, priceMany, solve, type Valuation } from '../../src/index';
import { readCases, scaleOf, spotOf, withSpot, type Field, type ReferenceCase } from './cases';

type Outcome = Valuation | PricingError;
type Route = (cases: ReferenceCase[], relativeTolerance: number) => (reference: ReferenceCase) => Outcome;

const DEFAULT_RELATIVE_TOLERANCE = 1e-5;
const TIMEOUT_MILLISECONDS = 120_000;

function optionsFor({ request, expected, uncertainty }: ReferenceCase, relativeTolerance: number) {
  return {
    // A reference cannot confirm much more accuracy than it has.
    tolerance: Math.max(relativeTolerance * scaleOf(request), 3 * uncertainty.price),
    greeks: (['vega', 'rho'] as const).filter((greek) => greek in expected),
  };
}

/** The error allowed in a field, on top of the reference's uncertainty. */
function allowedError(field: Field, { request, expected }: ReferenceCase, tolerance: number): number {
  const size = Math.max(...[expected[field] ?? 0].flat(2).map(Math.abs));
  const typicalDelta = scaleOf(request) / spotOf(request);
  const slack = Array.isArray(request.market.spot) ? 3 : 1;
  switch (field) {
    case 'price':
      return tolerance;
    case 'xva':
      return 1.25 * tolerance;
    case 'delta':
      return slack * 0.001 * Math.max(size, typicalDelta);
    case 'gamma':
      return slack * 0.02 * Math.max(size, typicalDelta / spotOf(request));
    case 'exerciseBoundary':
      return 0.005 * size;
    default:
      return 0.005 * size + 10 * tolerance;
  }
}

const byPrice: Route = (_, relativeTolerance) => (reference) =>
  price(reference.request, optionsFor(reference, relativeTolerance));

/** Prices each case in one batch with all others that take the same options, behind a request that is refused. */
const byPriceMany: Route = (cases, relativeTolerance) => {
  const outcomes = new Map<ReferenceCase, Outcome | undefined>();
  const keyOf = (reference: ReferenceCase) => JSON.stringify(optionsFor(reference, relativeTolerance));
  return (reference) => {
    if (!outcomes.has(reference)) {
      const batch = cases.filter((other) => keyOf(other) === keyOf(reference));
      const requests = [withSpot(reference.request, -1), ...batch.map(({ request }) => request)];
      const [refusal, ...results] = priceMany(requests, optionsFor(reference, relativeTolerance));
      expect(refusal).toMatchObject({ code: 'invalid-input' });
      batch.forEach((member, i) => outcomes.set(member, results[i]));
    }
    return outcomes.get(reference) ?? expect.unreachable('priceMany returned too few results');
  };
};

/** Takes the price from a solve at another spot, unless moving the spot could trigger the contract. */
const bySolve: Route = (_, relativeTolerance) => (reference) => {
  const { request } = reference;
  const options = optionsFor(reference, relativeTolerance);
  const { valuation } = solve(request, options);
  if ('barrier' in request.contract || ['digital', 'chooser'].includes(request.contract.type)) return valuation;
  const spot = spotOf(request);
  const elsewhere = solve(withSpot(request, 1.05 * spot), { tolerance: options.tolerance });
  const { errorEstimate, converged } = elsewhere.valuation;
  return { ...valuation, price: elsewhere.at({ spot }).price, errorEstimate, converged };
};

const ROUTES = [
  { name: 'price', route: byPrice, relativeTolerance: DEFAULT_RELATIVE_TOLERANCE },
  { name: 'price at a tenth of the default tolerance', route: byPrice, relativeTolerance: 1e-6 },
  { name: 'priceMany', route: byPriceMany, relativeTolerance: DEFAULT_RELATIVE_TOLERANCE },
  { name: 'solve', route: bySolve, relativeTolerance: DEFAULT_RELATIVE_TOLERANCE },
];

/** Two factors are dear. The benchmark tries them at tighter tolerances. */
const TWO_FACTOR_ROUTES = [{ name: 'price', route: byPrice, relativeTolerance: 1e-4 }];

describe.each([
  ['diffusion', ROUTES],
  ['american-chain', ROUTES],
  ['jumps', ROUTES],
  ['stochastic-volatility', TWO_FACTOR_ROUTES],
  ['multi-asset', [{ name: 'price', route: byPrice, relativeTolerance: 3e-4 }]],
  ['asian', TWO_FACTOR_ROUTES],
  ['nonlinear', ROUTES.slice(2)],
  ['convertible', ROUTES.slice(2)],
] as const)('%s references', (file, routes) => {
  const cases = readCases(file);

  describe.each(routes)('by $name', { timeout: TIMEOUT_MILLISECONDS }, ({ route, relativeTolerance }) => {
    const outcomeOf = route(cases, relativeTolerance);
    const valuations = new Map<ReferenceCase, Valuation>();

    function valuationOf(reference: ReferenceCase): Valuation {
      const outcome = valuations.get(reference) ?? outcomeOf(reference);
      if (outcome instanceof PricingError) throw outcome;
      valuations.set(reference, outcome);
      return outcome;
    }

    it.each(cases.map((reference) => [reference.id, reference] as const))('matches %s', (_, reference) => {
      const valuation = valuationOf(reference);
      const { tolerance } = optionsFor(reference, relativeTolerance);
      expect(valuation.errorEstimate).toBeGreaterThanOrEqual(0);
      expect(valuation.errorEstimate).toBeLessThanOrEqual(tolerance);
      expect(valuation.converged).toBe(true);
      for (const [field, expected] of Object.entries(reference.expected) as [Field, number | number[]][]) {
        const allowed = allowedError(field, reference, tolerance) + (reference.uncertainty[field] ?? 0);
        const [actual, figures] = [valuation[field], expected].map((each) => [each].flat(2));
        expect(actual, field).toEqual(figures.map(() => expect.any(Number)));
        const errors = figures.map((figure, i) => Math.abs(Number(actual[i]) - Number(figure)));
        expect(Math.max(...errors), `error in ${field}`).toBeLessThanOrEqual(allowed);
      }
    });

    it('bounds at least 95% of the errors by errorEstimate', () => {
      const beyondEstimate = cases.filter((reference) => {
        const valuation = valuationOf(reference);
        const slack = reference.uncertainty.price + 1e-12 * scaleOf(reference.request);
        return !(Math.abs(valuation.price - reference.expected.price) <= valuation.errorEstimate + slack);
      });
      const ids = beyondEstimate.map(({ id }) => id).join(', ');
      expect(beyondEstimate.length, ids).toBeLessThanOrEqual(0.05 * cases.length);
    });
  });
});
