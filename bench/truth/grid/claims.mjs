// A contract as value functions, each after those that it can turn into.
import { cashPiece, piecesOf } from '../payoff.mjs';

/** A payoff as straight lines that each hold from their `from` up to the next. */
function segmentsOf(pieces) {
  const breaks = [...new Set(pieces.flatMap(({ from, to }) => [from, to]))]
    .filter(Number.isFinite)
    .sort((a, b) => a - b);
  return [-Infinity, ...breaks].map((from) => {
    const active = pieces.filter((piece) => piece.from <= from && from < piece.to);
    const total = (name) => active.reduce((sum, piece) => sum + piece[name], 0);
    return { from, constant: total('constant'), slope: total('slope') };
  });
}

export function payoffAt(segments, level) {
  let k = segments.length - 1;
  while (segments[k].from > level) k--;
  return segments[k].constant + segments[k].slope * level;
}

export function fillPayoff(out, segments, levels) {
  for (const { from, constant, slope } of segments)
    for (let j = 0; j < out.length; j++) if (levels[j] >= from) out[j] = constant + slope * levels[j];
}

/** The time `from` which exercise is continuous, and the `times` of early exercise on dates. */
export function scheduleOf({ exercise = 'european', maturity }) {
  const from = exercise === 'american' ? 0 : (exercise.from ?? Infinity);
  return { from, times: (exercise.times ?? []).filter((time) => time >= 0 && time < maturity - 1e-11) };
}

const NEVER = { from: Infinity, times: [] };

/**
 * Each claim has a `maturity`, `segments` or `choices`, a schedule of `exercise`, and `barriers`. A barrier has its
 * levels, its schedule, and the `cash` or the `claim` that it gives, unless it `paysAsset`.
 */
export function claimsOf(contract, claims = []) {
  const { type, maturity, barrier } = contract;
  const claim = { maturity, exercise: scheduleOf(contract), barriers: [] };
  if (type === 'chooser') {
    claim.choices = contract.choices.map((choice) => claimsOf(choice, claims).at(-1));
    claim.isFrozen = contract.earlyExercise === 'maturity-payoff';
  } else claim.segments = segmentsOf(piecesOf(contract, -Infinity));
  const unbounded = { lower: -Infinity, upper: Infinity };
  if (type === 'digital' && claim.exercise.from < Infinity) {
    const level = { [contract.right === 'call' ? 'upper' : 'lower']: contract.strike };
    claim.barriers.push({
      ...unbounded,
      ...level,
      ...claim.exercise,
      cash: contract.cash ?? 1,
      paysAsset: contract.pays === 'asset',
    });
    claim.exercise = NEVER;
  }
  claims.push(claim);
  if (!barrier) return claims;
  // The first moment of a window is a date of observation.
  const { from = 0, times = from > 0 ? [from] : [] } = barrier;
  const rule = { ...unbounded, ...barrier, times, from: barrier.times ? Infinity : from };
  const rebate = barrier.rebate ?? 0;
  if (barrier.type === 'out') claim.barriers.push({ ...rule, cash: rebate });
  else
    claims.push({
      maturity,
      segments: segmentsOf([cashPiece(rebate, -Infinity)]),
      exercise: NEVER,
      barriers: [{ ...rule, claim }],
    });
  return claims;
}

/** What a grid must resolve. */
export function featuresOf(claims) {
  const schedules = claims.flatMap(({ exercise, barriers }) => [exercise, ...barriers]);
  const barriers = claims.flatMap((claim) => claim.barriers);
  return {
    horizon: Math.max(...claims.map(({ maturity }) => maturity)),
    times: [
      ...claims.map(({ maturity }) => maturity),
      ...schedules.flatMap(({ from, to = 0, times }) => [from, to, ...times]),
    ],
    kinks: claims.flatMap(({ segments = [], maturity }) =>
      segments.slice(1).map(({ from }) => ({ level: from, time: maturity })),
    ),
    barriers: barriers.flatMap(({ lower, upper }) => [lower, upper]).filter(Number.isFinite),
    isAmerican: claims.some(({ exercise }) => exercise.from < Infinity),
    closesIn: claims.some(({ exercise }) => exercise.from <= 0),
    canMove: !barriers.some(({ from }) => from < Infinity) && !claims.some(({ isFrozen }) => isFrozen),
  };
}
