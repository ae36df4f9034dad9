// What a solver of `witnesses.mjs` says of a price or a Greek at each of its levels, and how uncertain that is.
import { scaleOf } from '../support/pricing.mjs';
import { scheduleOf } from './grid/claims.mjs';
import { spreadOf } from './grid/dynamics.mjs';
import { levelOf } from './grid/spaces.mjs';
import { aged, shiftRate, shiftVolatility, shiftYield, timesOf } from './shifts.mjs';

/** 2, 3, 4, 6, 8, 12, …: every second is twice as fine. */
const finenessAt = (index) => (index % 2 ? 3 : 2) * 2 ** (index >> 1);
/** A level of a grid solver compares this many grids. */
const GRIDS = 5;
/** With early exercise a Greek's error is erratic, so grids agree by luck more often than on a price. */
const GREEK_MARGIN = 2;
/** Bumps at a fineness of 1, as a share of the distance over which the value bends. */
const BUMP = 0.008;
/** A second difference needs bumps that move an exercise boundary across many nodes. */
const WIDE_BUMP = 0.3;

/** Richardson's extrapolation of the finest of five grids, with a bound from the other two extrapolations. */
function extrapolate(values, margin) {
  const changes = [0, 1, 2].map((k) => values[k + 2] - values[k]);
  const [first, second, value] = changes.map((change, k) => values[k + 2] + change / 3);
  const scatter = Math.max(3 * Math.abs(value - second), 1.5 * Math.abs(value - first));
  // Below the first order, the error left is a multiple of the last change.
  const isSlow = Math.abs(changes[0]) < 1.8 * Math.abs(changes[2]);
  return { value, uncertainty: margin * scatter + (isSlow ? 2 : 0.1) * Math.abs(changes[2]) };
}

/** Applies `combine` to each entry of numbers, lists or matrices of one shape, and lists the results. */
const byEntry = (quantities, combine) =>
  [quantities[0]].flat(2).map((_, i) => combine(quantities.map((each) => [each].flat(2)[i])));

/** The distances in each input over which the value bends. */
function lengthsOf(request) {
  const { contract, market, model } = request;
  const { maturity, barrier, underlying } = contract;
  const spots = [market.spot].flat();
  const single = (spot, i) => ({
    market: { spot },
    model: underlying ? { volatility: model.volatility[i].max ?? model.volatility[i] } : model,
  });
  const deviation = Math.min(...spots.map((spot, i) => spreadOf(single(spot, i), maturity).deviation), 1);
  const level = underlying ? levelOf(underlying, spots) : market.spot;
  const isTouch = contract.type === 'digital' && scheduleOf(contract).from <= 0;
  const gaps = [barrier?.lower, barrier?.upper, isTouch ? contract.strike : undefined].map((edge) =>
    Math.abs(edge - level),
  );
  const room = Math.min(...gaps.filter((gap) => gap >= 0)) / (3 * Math.max(...spots));
  return {
    spots: spots.map((spot) => spot * Math.min(deviation, room / BUMP)),
    volatility: deviation / Math.sqrt(maturity),
    rate: Math.min(deviation / maturity, deviation ** 2 / maturity + 0.02),
    time: Math.min(...timesOf(request).filter((time) => time > 0)),
  };
}

/** Time cannot pass without a change of terms where an event is dated now, or an average is just beginning. */
function canAge({ contract }) {
  const isFresh = contract.type === 'asian' && (contract.fixings ? contract.fixings.includes(0) : !contract.accrued);
  return !isFresh && !contract.exercise?.times?.includes(0);
}

/** With no rate and no yield, a shift of either starts early exercise, and no difference converges. */
const isAtBreakEven = ({ contract, market }) =>
  scheduleOf(contract).from < Infinity && !market.rate && !market.dividendYield;

/** The price at any spot and the Greeks at the request's, on one grid. NaN where a difference would cross a boundary. */
function quantitiesOn(solver, request, lengths, fineness) {
  const centre = request.market.spot;
  const assets = Array.isArray(centre) ? centre.map((_, i) => i) : undefined;
  const base = solver.solve(request, fineness);
  const side = base.side?.(centre) ?? 0;
  const readings = new Map();
  function shifted(shift, size, asset) {
    const key = `${shift.name} ${size} ${asset}`;
    if (!readings.has(key)) readings.set(key, size === 0 ? base : solver.solve(shift(request, size, asset), fineness));
    const reading = readings.get(key);
    return (reading.side?.(centre) ?? 0) === side ? reading : { at: () => NaN };
  }

  const steps = lengths.spots.map((length) => (BUMP * length) / fineness);
  const moved = (moves) => {
    const spots = [centre]
      .flat()
      .map((spot, i) => moves.reduce((sum, [asset, sign]) => sum + (asset === i ? sign * steps[i] : 0), spot));
    return assets ? spots : spots[0];
  };
  const value = (reading, ...moves) => reading.at(moves.length > 0 ? moved(moves) : centre, centre);
  const slope = (reading, i = 0, ...moves) =>
    (value(reading, [i, 1], ...moves) - value(reading, [i, -1], ...moves)) / (2 * steps[i]);
  const bend = (i = 0, j = 0) => (slope(base, i, [j, 1]) - slope(base, i, [j, -1])) / (2 * steps[j]);
  const by = (shift, length, read, asset) => {
    const size = (BUMP * length) / fineness;
    return (read(shifted(shift, size, asset)) - read(shifted(shift, -size, asset))) / (2 * size);
  };
  const byRate = (shift) => (isAtBreakEven(request) ? NaN : by(shift, lengths.rate, value));
  function byTime(read) {
    if (!canAge(request)) return NaN;
    const size = (BUMP * lengths.time) / fineness;
    const [now, soon, later] = [0, 1, 2].map((count) => read(shifted(aged, count * size)));
    return (4 * soon - 3 * now - later) / (2 * size);
  }
  const each = (greek) => (assets ? assets.map(greek) : greek());
  const greeks = {
    delta: () => each((i) => slope(base, i)),
    gamma: () => each((i) => each((j) => bend(i, j))),
    theta: () => byTime(value),
    charm: () => byTime(slope),
    vega: () => each((i) => by(shiftVolatility, lengths.volatility, value, i)),
    vanna: () => by(shiftVolatility, lengths.volatility, slope),
    rho: () => byRate(shiftRate),
    yieldRho: () => byRate(shiftYield),
    volga() {
      const size = ((solver.accuracy ? BUMP : WIDE_BUMP) * lengths.volatility) / fineness;
      const [down, middle, up] = [-1, 0, 1].map((sign) => value(shifted(shiftVolatility, sign * size)));
      return (down - 2 * middle + up) / size ** 2;
    },
  };
  const known = {};
  return (name, spot) => {
    if (name === 'price') return base.at(spot);
    return (known[name] ??= Number.isNaN(side) ? byEntry([greeks[name]()], () => NaN) : greeks[name]());
  };
}

/**
 * Gives `at(level, name, spot)`: a `{ value, uncertainty }` for each entry of the price at a spot, or of a Greek at the
 * request's. Levels run from 0, and `work(level, name)` is what one takes.
 */
export function evidenceFrom(solver, request) {
  const { name, kind, accuracy } = solver;
  const lengths = solver.lengths ?? lengthsOf(request);
  const grids = [];
  const on = (index) => (grids[index] ??= quantitiesOn(solver, request, lengths, finenessAt(index)));
  function byFormula(level, quantity, spot) {
    if (quantity === 'price') {
      const value = on(0)(quantity, spot);
      return [{ value, uncertainty: accuracy * Math.max(scaleOf(request), Math.abs(value)) }];
    }
    const values = [0, 2].map((offset) => on(2 * level + offset)(quantity));
    return byEntry(values, ([coarse, fine]) => ({
      value: fine + (fine - coarse) / 3,
      uncertainty: Math.abs(fine - coarse),
    }));
  }
  function byGrids(level, quantity, spot) {
    const values = Array.from({ length: GRIDS }, (_, k) => on(level + k)(quantity, spot));
    return byEntry(values, (own) => extrapolate(own, quantity === 'price' ? 1 : GREEK_MARGIN));
  }
  function work(level, quantity) {
    if (accuracy) return quantity === 'price' ? (level > 0 ? Infinity : 0) : level > 2 ? Infinity : solver.work();
    const solves = ['price', 'delta', 'gamma'].includes(quantity) ? 1 : 3;
    return solves * solver.work(finenessAt(level + GRIDS - 1));
  }
  return { name, kind, work, at: accuracy ? byFormula : byGrids };
}
