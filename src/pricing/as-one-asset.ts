// With constant parameters a geometric mean is one lognormal asset, and so is the ratio in an option to exchange one
// asset for another (Margrabe 1978). The value is then a numeraire times that of a contract on one asset.
import { scaleOf } from '../contracts/claims';
import { dot, times, type Vector } from '../numerics/matrices';
import {
  type BasketDynamics,
  basketPillarsOf,
  type BasketProblem,
  covarianceOf,
  paysDividends,
} from '../problem/basket';
import type { Options } from '../request/options';
import type { BasketRequest, Contract, SpotRequest } from '../request/types';
import { type BasketAnswer, type BasketGoal, NOW } from '../solver/method';
import type { BasketLocalValues } from '../solver/multi-asset/reading';
import { FIRST_ORDER } from './greeks/bumps';
import { DEFAULT_RELATIVE_TOLERANCE, Pricing } from './pricing';
import type { Quote } from './quoter';
import type { Valuation } from './results';
import { Solved } from './solved';

/** Below this share of the assets' own volatility, that of the one asset is no smooth function of theirs. */
const LEAST_VOLATILITY = 1e-3;

export interface OneAsset {
  contract: Contract<number>;
  spot: number;
  /** The one asset and the numeraire each move as a product of powers of the spots. */
  powers: Vector;
  numeraire: Vector;
}

/** Undefined for a problem that is none on one asset. */
export function asOneAsset(contract: BasketRequest<number>['contract'], problem: BasketProblem): OneAsset | undefined {
  const { spots, dynamics, aggregate, claims } = problem;
  if (
    contract.type === 'autocallable' ||
    dynamics.jumps ||
    dynamics.uncertainty ||
    paysDividends(problem) ||
    basketPillarsOf(dynamics).length > 0
  )
    return undefined;
  const barriers = claims.flatMap((claim) => claim.barriers);
  let one: OneAsset | undefined;
  if (aggregate === 'geometric') {
    const powers = spots.map(() => 1 / spots.length);
    if (barriers.every(({ lower, upper }) => (lower > 0 || lower === -Infinity) && upper > 0))
      one = { contract, spot: productOf(spots, powers), powers, numeraire: spots.map(() => 0) };
  } else if (typeof aggregate === 'object' && contract.type === 'vanilla' && !contract.strike && !contract.barrier) {
    const powers = aggregate.weights.map(Math.sign);
    const amountOf = (sign: number): number =>
      sign * aggregate.weights[powers.indexOf(sign)] * spots[powers.indexOf(sign)];
    if (spots.length === 2 && powers[0] * powers[1] < 0)
      one = {
        contract: { ...contract, strike: amountOf(-1) },
        spot: amountOf(1),
        powers,
        numeraire: powers.map((power) => +(power < 0)),
      };
  }
  const own = Math.sqrt(Math.max(...dynamics.variances.map((variance) => variance.at(0))));
  return one && parametersOf(one, dynamics)[0] > LEAST_VOLATILITY * own ? one : undefined;
}

const productOf = (factors: Vector, powers: Vector): number =>
  factors.reduce((product, factor, i) => product * factor ** powers[i], 1);

/** The one asset's volatility, rate and yield, as `FIRST_ORDER` lists their Greeks. */
export function parametersOf({ powers, numeraire }: OneAsset, dynamics: BasketDynamics): number[] {
  const covariance = covarianceOf(dynamics, 0, 1);
  const rate = dynamics.rate.at(0);
  const variance = (each: Vector): number => dot(each, times(covariance, each));
  const drags = dynamics.yields.map((each, i) => each.at(0) + covariance[i][i] / 2 - rate);
  const yieldOf = (each: Vector): number => rate + dot(each, drags) - variance(each) / 2;
  return [Math.sqrt(variance(powers)), yieldOf(numeraire), yieldOf(powers.map((power, i) => power + numeraire[i]))];
}

/** With a `greekTolerance`, `errors` has each Greek's estimate in its place. */
export function solveAsOneAsset(
  one: OneAsset,
  { spots: own, dynamics }: BasketProblem,
  { tolerance, maxWork, ranges, bumps }: BasketGoal,
  greekTolerance: number | undefined,
): BasketAnswer & { errors?: BasketAnswer } {
  const { contract, spot, powers, numeraire } = one;
  const factorAt = (spots: Vector, each: Vector): number =>
    productOf(
      spots.map((at, i) => at / own[i]),
      each,
    );
  const extreme = (each: Vector, sign: number): number =>
    Math.max(
      ...[own, ranges?.map(({ min, max }, i) => (sign * each[i] > 0 ? max : min)) ?? own].map(
        (spots) => factorAt(spots, each) ** sign,
      ),
    ) ** sign;
  const parameters = parametersOf(one, dynamics);
  const [volatility, rate, dividendYield] = parameters;
  const request: SpotRequest<number> = {
    contract,
    market: { spot, rate, dividendYield },
    model: { type: 'black-scholes', volatility },
  };
  const reach = extreme(numeraire, 1);
  const options: Options = {
    // The Greeks on one asset are as good as its own default makes them.
    tolerance: Math.min(tolerance / reach, DEFAULT_RELATIVE_TOLERANCE.one * scaleOf(contract, spot)),
    maxWork,
    greeks: bumps.length > 0 ? FIRST_ORDER : [],
    // A Greek here may be a difference of two of the one asset's.
    greekTolerance: greekTolerance && greekTolerance / 2,
  };
  const solved =
    ranges && new Solved(request, options, { min: spot * extreme(powers, -1), max: spot * extreme(powers, 1) }, NOW);
  const valuation = solved?.valuation ?? new Pricing(request, options).alone();
  const { errorEstimate, diagnostics, greekErrors } = valuation;
  const quoter = solved?.quoterAt(undefined);

  /** By the chain rule. With `weigh` as the magnitude, it carries errors over. */
  const answerOf = (
    today: Pick<Valuation<number>, keyof Quote | (typeof FIRST_ORDER)[number]>,
    weigh = (weight: number) => weight,
  ): BasketAnswer => ({
    solution: {
      read(spots): BasketLocalValues {
        const [at, unit] = [spot * factorAt(spots, powers), factorAt(spots, numeraire)];
        const { price, delta, gamma, theta } = quoter && at !== spot ? quoter.quote(at, 0) : today;
        const sum = (weights: Vector): number => unit * dot(weights.map(weigh), [price, at * delta, at * at * gamma]);
        const bend = (i: number, j: number): number[] => {
          const both = powers[i] * powers[j];
          return [0, numeraire[i] * powers[j] + (numeraire[j] - +(i === j)) * powers[i] + both, both];
        };
        return {
          value: unit * price,
          delta: spots.map((each, i) => sum([numeraire[i], powers[i], 0]) / each),
          gamma: spots.map((first, i) => spots.map((second, j) => sum(bend(i, j)) / (first * second))),
          theta: unit * theta,
          region: quoter?.regionAt(at, 0) ?? 0,
        };
      },
    },
    errorEstimate: reach * errorEstimate,
    sensitivities: bumps.map((bump) =>
      dot(
        parametersOf(one, bump.dynamics).map((each, k) => weigh((each - parameters[k]) / bump.size)),
        FIRST_ORDER.map((greek) => today[greek] ?? 0),
      ),
    ),
    diagnostics,
  });
  return {
    ...answerOf(valuation),
    errors: greekErrors && answerOf({ ...greekErrors, price: errorEstimate }, Math.abs),
  };
}
