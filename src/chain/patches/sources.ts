// The solves from which a patch is made: one option's values over a range of spots, at any volatility near its own.
import { timeLeft } from '../../errors/time-limit';
import { isAffordable, SLIDING_SPEED, SlidingSolver } from '../../engines/sliding-grid/refinement';
import type { CoreArena } from '../../wasm/core';
import type { SlidingOption } from '../../wasm/sliding-grid';
import { unitCurve } from '../../engines/formulas/premium/integral-method';
import type { Range } from '../../solver/method';
import { dynamicsOf } from '../../models/dynamics';
import { LocalValues } from '../../numerics/samples';
import type { Moment } from '../moment';
import { blackScholesAt } from '../row';

const PROBES = [0, 0.17, 0.33, 0.5, 0.67, 0.83, 1];

/** The option at one volatility. */
export interface Section {
  /** The critical spot, or NaN if the range shows none. */
  boundary: number;
  exercisedAtSpot: boolean;
  /** Returns an estimate of the values' error, which is not finite if the solve failed. */
  read(spots: Float64Array, values: Float64Array, slopes: Float64Array): number;
}

export type Source = (volatility: number, moment: Moment, rateShift?: number) => Section | undefined;

export interface Subject {
  option: SlidingOption;
  expiry: number;
  /** The part of the spot that is set aside for dividends. */
  escrow: number;
  spots: Range;
  tolerance: number;
}

/** Every section is solved as finely as the one at `volatility` needs. They last as long as what the arena has allocated. */
export function slidingSource(
  arena: CoreArena,
  subject: Subject,
  volatility: number,
  moment: Moment,
): Source | undefined {
  const { option, expiry, escrow, spots, tolerance } = subject;
  const below = Math.log((option.spot - escrow) / (spots.min - escrow));
  const above = Math.log((spots.max - escrow) / (option.spot - escrow));
  const solverAt = (at: number, when: Moment, rateShift?: number): SlidingSolver => {
    const market = { pieces: when.piecesTo(expiry, rateShift), varianceScale: at * at };
    return new SlidingSolver(arena, { ...option, maturity: when.maturityOf(expiry) }, market);
  };
  if (!(below + above > 0 && below + above < Infinity)) return undefined;
  const probes = PROBES.map((share) => Math.exp(share * (below + above) - below));
  const refined = solverAt(volatility, moment).refine(probes, below, above, tolerance, SLIDING_SPEED * timeLeft());
  if (!refined) return undefined;
  return (at, when, rateShift) => {
    const { grid, market, leastFineness } = solverAt(at, when, rateShift);
    grid.plan(market, refined.fineness, tolerance, below, above);
    if (Number.isNaN(leastFineness) || !isAffordable(grid)) return undefined;
    const slice = grid.march(market);
    return {
      boundary: slice.boundary(option.spot, spots.min, spots.max),
      exercisedAtSpot: slice.read(option.spot).exercised,
      read(wanted, values, slopes) {
        for (let k = 0; k < wanted.length; k++) ({ value: values[k], slope: slopes[k] } = slice.read(wanted[k]));
        return refined.errorEstimate;
      },
    };
  };
}

const local = new LocalValues();

/** For constant parameters. The equation is solved again for each reading, as only one solution is kept at a time. */
export function integralSource({ option: { sign, strike, spot }, expiry, spots, tolerance }: Subject): Source {
  return (volatility, moment, rateShift = 0) => {
    const dynamics = dynamicsOf(moment.market, blackScholesAt(volatility), {
      volatility: 0,
      rate: rateShift,
      yield: 0,
    });
    const curveAt = (at: number, within: number) =>
      unitCurve(sign > 0, dynamics, moment.maturityOf(expiry), at / strike, within / strike);
    const first = curveAt(spot, 10 * tolerance);
    if (!first) return undefined;
    const boundary = strike * first.boundary;
    return {
      boundary: boundary > spots.min && boundary < spots.max ? boundary : NaN,
      exercisedAtSpot: sign * (spot - boundary) > 0,
      read(wanted, values, slopes) {
        // The error is greatest a little way from the boundary.
        const curve = curveAt(wanted[3], tolerance / 2);
        if (!curve) return Infinity;
        let error = 0;
        for (let k = 0; k < wanted.length; k++) {
          error = Math.max(error, curve.read(wanted[k] / strike, local));
          values[k] = strike * local.value;
          slopes[k] = local.slope;
        }
        return strike * error;
      },
    };
  };
}
