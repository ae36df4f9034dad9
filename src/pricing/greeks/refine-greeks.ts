// Tolerance control for the Greeks, around any engine or scheme: solves to ever tighter tolerances, and compares them.
import { improving, type Task } from '../../accuracy/task';
import type { Greek } from '../../request/options';
import { checkFinite } from '../check-finite';
import type { Diagnostics, Valuation } from '../results';

type Name = 'delta' | 'gamma' | 'theta' | Greek;
/** With several assets a Greek may be a list or a matrix. */
type Quantity = number | Quantity[];
export type GreekValues = Partial<Record<Name, Quantity>>;

/** The Greeks of one solve. */
export interface GreekRound {
  values: GreekValues;
  /** Of its price. */
  errorEstimate: number;
  diagnostics: Diagnostics;
  exerciseBoundary?: number;
  /** Whether the spots are so near a boundary that rounds may agree on wrong Greeks. */
  blurred?: boolean;
}

/** What the sizes of an at-the-money option's Greeks depend on. */
export interface Scales {
  /** That of the price's tolerance. */
  scale: number;
  spot: number;
  /** Of the log spot at maturity. */
  deviation: number;
  maturity: number;
}

/** Each round's tolerance is this many times tighter than the one before, which about halves the cells. */
const TIGHTENING = 8;
/** The first round's tolerance, as a share of the Greeks' tolerance times the value of an at-the-money option. */
const FIRST_SHARE = 1;
/** The steps of differences shrink with each round, so that their errors show too. */
const SHRINK = 0.7;
const MOST_ROUNDS = 10;
/** Refinement stops after this many rounds that gain nothing. */
const PATIENCE = 2;
/** A round counts only if it is this many times finer than the last that did. */
const LEAST_GAIN = 1.4;
/** Beside a boundary the error of a Greek is erratic. It is taken to fall with no more than this power of the cell. */
const ORDER = 1.2;
const SAFETY = 2;
/** The share of the tolerance that is allowed for what the rounds have in common by luck, or in their rounding. */
const UNSEEN_SHARE = 0.2;
/** Without rounds to compare, a Greek's relative error is taken to be this many times the price's. */
const ROUGHNESS = 100;
/** No Greek's size is below this share of what it is at the money. */
const LEAST_SIZE = 0.05;
const ROUNDING = 1e-12;
/** These jump at the exercise boundary. */
const DISCONTINUOUS: readonly Name[] = ['gamma', 'vanna', 'volga', 'charm'];

/** Vanna, volga and charm almost vanish at the money, so they take the size of vega or theta. */
function atTheMoney(scales: Scales): Record<Name | 'price', number> {
  const { scale, spot } = scales;
  const [deviation, maturity] = [Math.min(scales.deviation, 1) || 1, scales.maturity || 1];
  const price = 0.4 * scale * deviation;
  const theta = price / (2 * maturity);
  const vega = 0.4 * scale * Math.sqrt(maturity);
  const rho = 0.5 * scale * maturity;
  const [delta, gamma] = [(0.5 * scale) / spot, price / (spot * deviation) ** 2];
  return { price, delta, gamma, theta, vega, rho, yieldRho: rho, vanna: vega / spot, volga: vega, charm: theta / spot };
}

const entriesOf = (quantity: Quantity): number[] =>
  Array.isArray(quantity) ? quantity.flatMap(entriesOf) : [quantity];
const largestOf = (quantity: Quantity): number => Math.max(...entriesOf(quantity).map(Math.abs));

const sizeOf = (values: GreekValues, name: Name, scales: Scales): number =>
  Math.max(largestOf(values[name] ?? 0), LEAST_SIZE * atTheMoney(scales)[name]);

/** The greatest share of its size by which any Greek may be off. */
export const relativeError = (values: GreekValues, errors: GreekValues, scales: Scales): number =>
  Math.max(
    ...(Object.keys(values) as Name[]).map((name) => largestOf(errors[name] ?? 0) / sizeOf(values, name, scales)),
  );

/** Applies `combine` to each entry of quantities of one shape. */
const zip = (quantities: Quantity[], combine: (entries: number[]) => number): Quantity =>
  Array.isArray(quantities[0])
    ? quantities[0].map((_, i) =>
        zip(
          quantities.map((each) => (each as Quantity[])[i]),
          combine,
        ),
      )
    : combine(quantities as number[]);

/** The mean over the axes and time of a grid's resolution, or zero for a formula. */
const finenessOf = ({ nodes, steps }: Diagnostics): number =>
  nodes.reduce((product, count) => product * count, steps) ** (1 / (nodes.length + 1));

export interface RefinedGreeks {
  values: GreekValues;
  errors: GreekValues;
  converged: boolean;
}

/** Gets the price's tolerance, a factor for the steps of its differences, and the round before. */
export type SolveRound = (tolerance: number, shrink: number, before: GreekRound | undefined) => Task<GreekRound>;

export function withValues<V extends Valuation>(valuation: V, values: GreekValues): V {
  checkFinite(largestOf(Object.values(values)));
  return Object.assign(valuation, values);
}

export function withRefined<V extends Valuation>(valuation: V, { values, errors, converged }: RefinedGreeks): V {
  checkFinite(largestOf(Object.values(errors)));
  return { ...withValues(valuation, values), converged: valuation.converged && converged, greekErrors: errors };
}

/** Stops when each Greek is within `share` of its size, or the work of a round runs out. */
export function* refineGreeks(solveRound: SolveRound, scales: Scales, share: number): Task<RefinedGreeks> {
  const { spot } = scales;
  const usual = atTheMoney(scales);
  const rounds: (GreekRound & { fineness: number })[] = [];
  let best: (RefinedGreeks & { excess: number; count: number }) | undefined;
  for (let count = 0, tolerance = FIRST_SHARE * share * usual.price; ; tolerance /= TIGHTENING) {
    const before = rounds.at(-1);
    const shrink = SHRINK ** rounds.length;
    const task = solveRound(tolerance, shrink, before);
    const round = yield* best ? improving(task) : task;
    if (!round) return best as RefinedGreeks;
    const isExact = round.diagnostics.steps === 0 || round.diagnostics.method === 'path';
    const fineness = isExact ? 1 / shrink : finenessOf(round.diagnostics);
    const isLast = ++count === MOST_ROUNDS || (!isExact && round.errorEstimate > tolerance);
    if (!before || fineness >= LEAST_GAIN * before.fineness) rounds.push({ ...round, fineness });
    else if (!isLast) continue;

    const compared = rounds.slice(-3).reverse();
    const [{ values, errorEstimate, blurred, exerciseBoundary: critical = NaN }] = compared;
    const doubt = SAFETY * Math.abs(critical - (compared.at(1)?.exerciseBoundary ?? critical));
    const errors: GreekValues = {};
    for (const name of Object.keys(values) as Name[]) {
      const size = sizeOf(values, name, scales);
      let floor = (ROUNDING + (isExact ? 0 : UNSEEN_SHARE * share)) * size;
      if (isExact || compared.length < 3) floor += (ROUGHNESS * errorEstimate * usual[name]) / usual.price;
      if (blurred || (Math.abs(spot - critical) < doubt && DISCONTINUOUS.includes(name)))
        floor += Math.max(size, usual[name]);
      const implied = (entries: number[], k: number): number =>
        k && Math.abs(entries[k] - entries[0]) / ((compared[0].fineness / compared[k].fineness) ** ORDER - 1);
      errors[name] = zip(
        compared.map((each) => each.values[name] ?? 0),
        (entries) => entries.reduce((sum, _, k) => sum + SAFETY * implied(entries, k), floor),
      );
    }
    const excess = relativeError(values, errors, scales) / share;
    if (!best || rounds.length <= 3 || excess < best.excess)
      best = { values, errors, converged: excess <= 1, excess, count };
    // Once rounding takes over, further rounds only get worse.
    if (isLast || (excess <= 1 && compared.length === 3) || count >= best.count + PATIENCE) return best;
  }
}
