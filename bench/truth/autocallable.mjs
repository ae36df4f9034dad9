// Autocallables under Black-Scholes by quadrature from date to date, with a value for each number of missed coupons.
// Several assets share one correlation that is not negative, so that given a common factor they move independently.
import { perAsset } from './geometric.mjs';
import { normalCdf, normalDensity } from './normal.mjs';
import { dividendsUntil, lawBetween } from './term-structure.mjs';

/** The six-point Gauss rule on (-1, 1), by halves. */
const GAUSS = [
  [0.2386191860831969, 0.467913934572691],
  [0.6612093864662645, 0.3607615730481386],
  [0.932469514203152, 0.1713244923791704],
].flatMap(([point, weight]) => [-point, point].map((own) => [own, weight]));
/** By the number of assets: the reach in deviations, a panel's length in those of a step, and the error as a share of the face. */
const RULES = [
  undefined,
  { reach: 7, panel: 1, accuracy: 1e-8 },
  { reach: 5.5, panel: 2.5, accuracy: 2e-6 },
  { reach: 5, panel: 3.5, accuracy: 2e-5 },
];
const COMMON_STEP = 0.5;

/** Gauss's nodes and weights on panels that end at every break. */
function rule(low, high, breaks, length) {
  const ends = [low, ...breaks.filter((x) => x > low && x < high).sort((a, b) => a - b), high];
  return ends.slice(1).flatMap((to, k) => {
    const count = Math.ceil((to - ends[k]) / length);
    const half = (to - ends[k]) / count / 2;
    return Array.from({ length: count }, (_, p) =>
      GAUSS.map(([x, weight]) => [ends[k] + half * (2 * p + 1 + x), half * weight]),
    ).flat();
  });
}

/** Applies a matrix along the last axis of a tensor, and makes that axis the first. */
function applied(values, matrix) {
  const [rows, columns] = [matrix.length, matrix[0].length];
  const lines = values.length / columns;
  const out = new Float64Array(rows * lines);
  matrix.forEach((row, i) => {
    for (let line = 0, at = 0; line < lines; line++) {
      let sum = 0;
      for (let j = 0; j < columns; j++) sum += row[j] * values[at++];
      out[i * lines + line] = sum;
    }
  });
  return out;
}

/** The tensor of `combine` over one entry from each list, the last varying fastest. */
const outer = (lists, combine) =>
  lists.reduce((all, list) => all.flatMap((one) => list.map((other) => combine(one, other))));

function valueOf({ contract, market, model }, spot) {
  const { face, maturity, memory, put, unpaidCoupons = 0 } = contract;
  const spots = [spot].flat();
  const { reach, panel } = RULES[spots.length];
  const each = (value) => (spots.length > 1 ? perAsset(value, market) : [value]);
  const assets = spots.map((own, i) => {
    const initial = [contract.initialSpot].flat()[i];
    const dividends = dividendsUntil(maturity, {
      dividends: spots.length > 1 ? market.dividends?.[i] : market.dividends,
    });
    const terms = {
      market: { rate: market.rate, dividendYield: each(market.dividendYield ?? 0)[i] },
      model: { volatility: each(model.volatility)[i] },
    };
    const dropOn = (time) => {
      const due = dividends.filter((dividend) => Math.abs(dividend.time - time) < 1e-10);
      const kept = due.reduce((share, { fraction = 0 }) => share * (1 - fraction), 1);
      return { kept, cash: due.reduce((sum, { amount = 0 }) => sum + amount / initial, 0) };
    };
    return { start: own / initial, dividends, dropOn, lawOver: (from, to) => lawBetween(from, to, terms) };
  });
  const observations = contract.observations.filter(({ time }) => time > 0).sort((a, b) => a.time - b.time);
  const times = [
    0,
    maturity,
    ...[observations, ...assets.map(({ dividends }) => dividends)].flat().map(({ time }) => time),
  ]
    .sort((a, b) => a - b)
    .filter((time, k, all) => k === 0 || time - all[k - 1] > 1e-10);
  const last = times.length - 1;
  const observed = times.map((time) => observations.find((own) => Math.abs(own.time - time) < 1e-10) ?? {});
  const isWatched = put?.watch === 'continuous' && !put.knockedIn;
  const knockIn = put ? (put.knockedIn ? Infinity : (put.barrier ?? Infinity)) : -1;
  const levelsOn = (k) =>
    [
      observed[k].callLevel,
      observed[k].couponLevel,
      ...(k === last ? [put?.strike, put?.barrier] : [isWatched && knockIn]),
    ].filter(Boolean);
  const shared = spots.length > 1 ? model.correlation : 0;
  const common = shared
    ? Array.from({ length: 23 }, (_, k) => COMMON_STEP * (k - 11)).map((z) => [z, COMMON_STEP * normalDensity(z)])
    : [[0, 1]];

  /** For each asset: the nodes in the logarithm before the date's dividend, and the performances after it. */
  const nodesOn = (k) =>
    assets.map(({ start, dropOn, lawOver }) => {
      if (k === 0) return { after: [start] };
      const { kept, cash } = dropOn(times[k]);
      const { growth, variance } = lawOver(0, times[k]);
      const [centre, spread] = [Math.log(start * growth) - variance / 2, reach * Math.sqrt(variance)];
      const lowest = times
        .slice(1, k)
        .reduce((own, time) => dropOn(time).kept * own - dropOn(time).cash, Math.exp(centre - spread));
      const steps = [k, Math.min(k + 1, last)].map((next) => lawOver(times[next - 1], times[next]).variance);
      const breaks = [0, ...levelsOn(k)].map((level) => Math.log((level + cash) / kept));
      if (isWatched) breaks.push(Math.log(knockIn));
      const low = Math.log(Math.max(lowest, 1e-3 * Math.exp(centre - spread)));
      const nodes = rule(low, centre + spread, breaks, panel * Math.sqrt((1 - shared) * Math.min(...steps)));
      return { nodes, after: nodes.map(([x]) => Math.max(kept * Math.exp(x) - cash, 1e-300)) };
    });
  /** The law of an asset's logarithm on the date k, from a performance on the one before and a common factor. */
  const lawOf = (i, k, z) => {
    const { growth, variance } = assets[i].lawOver(times[k - 1], times[k]);
    const shift = Math.log(growth) - variance / 2 + z * Math.sqrt(shared * variance);
    return { shift, deviation: Math.sqrt((1 - shared) * variance) };
  };
  /** A date's outcome at a performance, for the arrears on arriving. `held(arrears)` is the value of going on. */
  const outcome = (k, performance, arrears, held) => {
    const { coupon, callLevel = Infinity, couponLevel = coupon === undefined ? Infinity : 0 } = observed[k];
    const owed = arrears + (coupon ?? 0);
    const isPaid = performance >= couponLevel;
    return (isPaid ? owed : 0) + (performance >= callLevel ? face : held(isPaid || !memory ? 0 : owed));
  };
  const arrearsOn = [[], [unpaidCoupons]];
  for (let k = 1; k < last; k++)
    arrearsOn.push([...new Set([0, ...(memory ? arrearsOn[k] : []).map((own) => own + (observed[k].coupon ?? 0))])]);
  const redeemed = (performance, isIn) =>
    face * (isIn || performance <= knockIn ? Math.min(1, performance / put.strike) : 1);

  /** The least of several spots has kinks that no panel follows, so the last step sums its chances of passing each level. */
  function lastStep(from, arrears) {
    const paid = (performance) => outcome(last, performance, arrears, () => redeemed(performance, false));
    const levels = [...new Set(levelsOn(last))];
    const slopeAt = (u) => (paid(u * (1 + 1e-7)) - paid(u * (1 - 1e-7))) / (2e-7 * u);
    const { deviation } = lawOf(0, last, 0);
    const parts = [
      ...levels.map((level) => [level, paid(level * (1 + 1e-12)) - paid(level * (1 - 1e-12))]),
      ...rule(0, put?.strike ?? 0, levels, 0.7 * deviation).map(([u, weight]) => [u, weight * slopeAt(u)]),
    ].filter(([, size]) => size !== 0);
    const values = new Float64Array(from.reduce((count, { after }) => count * after.length, 1)).fill(paid(1e-300));
    for (const [z, chance] of common) {
      for (const [level, size] of parts) {
        const [first, second, third = [1]] = from.map(({ after }, i) => {
          const [{ shift, deviation: own }, { kept, cash }] = [lawOf(i, last, z), assets[i].dropOn(maturity)];
          return after.map((start) => normalCdf((Math.log((start * kept) / (level + cash)) + shift) / own));
        });
        let at = 0;
        for (const a of first) for (const b of second) for (const c of third) values[at++] += chance * size * a * b * c;
      }
    }
    return values;
  }

  /** The means of a date's values at the nodes of the one before. `weigh` scales the density of each move of one asset. */
  function stepper(k, from, to, weigh = () => 1) {
    const matrices = common.map(([z]) =>
      from.map(({ after }, i) => {
        const { shift, deviation } = lawOf(i, k, z);
        return after.map((start) =>
          Float64Array.from(
            to[i].nodes,
            ([x, weight]) =>
              (weigh(start, x, deviation) * weight * normalDensity((x - Math.log(start) - shift) / deviation)) /
              deviation,
          ),
        );
      }),
    );
    // What leaves the nodes is worth what the lowest of them is.
    return (values) => {
      const excess = values.map((own) => own - values[0]);
      const sums = common.map(([, chance], c) => matrices[c].reduceRight(applied, excess).map((own) => chance * own));
      return sums.reduce((sum, own) => sum.map((total, at) => total + own[at])).map((own) => own + values[0]);
    };
  }
  const barrier = Math.log(knockIn);
  const unhit = (start, x, deviation) =>
    start > knockIn && x > barrier
      ? -Math.expm1((-2 * (Math.log(start) - barrier) * (x - barrier)) / deviation ** 2)
      : 0;

  // For each sum of arrears: the values of going on if the put is in by a touch, and if it is not.
  let held;
  let to = spots.length > 1 ? undefined : nodesOn(last);
  for (let k = last; k > 0; k--) {
    const from = nodesOn(k - 1);
    const { discount } = assets[0].lawOver(times[k - 1], times[k]);
    const least =
      to &&
      outer(
        to.map(({ after }) => after),
        Math.min,
      );
    const [step, stepUnhit] = to ? [stepper(k, from, to), isWatched && stepper(k, from, to, unhit)] : [];
    const later = held;
    const valuesOf = (arrears, isIn) =>
      Float64Array.from(least, (performance, at) =>
        outcome(k, performance, arrears, (owed) =>
          k === last
            ? redeemed(performance, isIn)
            : later.get(owed)[+!(isIn || (isWatched && performance <= knockIn))][at],
        ),
      );
    held = new Map(
      arrearsOn[k].map((arrears) => {
        let pair;
        if (!isWatched) pair = [[], to ? step(valuesOf(arrears, false)) : lastStep(from, arrears)];
        else {
          const [hit, clear] = [true, false].map((isIn) => valuesOf(arrears, isIn));
          const [base, gain] = [step(hit), stepUnhit(clear.map((own, at) => (at ? own - hit[at] : 0)))];
          pair = [base, base.map((own, at) => own + gain[at])];
        }
        return [arrears, pair.map((values) => values.map((own) => discount * own))];
      }),
    );
    to = from;
  }
  return held.get(unpaidCoupons)[1][0];
}

/** Undefined for what this does not cover. */
export function autocallableSolver({ contract, market, model, credit }) {
  const assets = [market.spot].flat().length;
  const isFlat = [market.rate, market.dividendYield ?? 0, model.volatility]
    .flat()
    .every((own) => typeof own === 'number');
  const isWatched = contract.put?.watch === 'continuous';
  const isSimple = assets === 1 ? isFlat || !isWatched : isFlat && !isWatched && model.correlation >= 0;
  if (model.type !== 'black-scholes' || credit || !isSimple) return undefined;
  const deviation = Math.sqrt(
    lawBetween(0, contract.observations.find(({ time }) => time > 0)?.time ?? contract.maturity, {
      market: { rate: 0 },
      model: { volatility: [model.volatility].flat()[0] },
    }).variance,
  );
  const time = Math.min(
    contract.maturity,
    ...contract.observations.map((own) => (own.time > 0 ? own.time : Infinity)),
    ...(market.dividends ?? []).flat().map((own) => own.time),
  );
  return {
    name: 'quadrature from date to date',
    kind: 'solver',
    accuracy: RULES[assets].accuracy,
    work: () => (assets > 1 ? 2e7 : 1e6),
    lengths: { spots: [market.spot].flat().map((spot) => spot * deviation), volatility: 0.2, rate: 0.05, time },
    solve: (request) => ({ at: (spot) => valueOf(request, spot) }),
  };
}
