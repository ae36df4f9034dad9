// An option of strike K is K / S times one of strike S, read at the spot S² / K, with its cash dividends times S / K. So
// without those, one march values all the strikes of a right and an expiry. With constant coefficients too, it passes
// through every expiry.
import { type Approximation, differenceOf, Extrapolation, richardson } from '../../accuracy/extrapolation';
import { doing, runTask } from '../../accuracy/task';
import { GridRun } from '../../engines/grid/grid-run';
import { GridPlan } from '../../engines/grid/plan';
import { clamp } from '../../numerics/floats';
import { type Axis, LocalValues } from '../../numerics/samples';
import { bumpOf } from '../../pricing/greeks/bumps';
import { Pricing } from '../../pricing/pricing';
import { problemOf } from '../../pricing/problem-of';
import { Quoter } from '../../pricing/quoter';
import { exercisesContinuously, payoffOf, typicalDeviation, vanillaSign } from '../../problem/analysis';
import { paysDividend } from '../../problem/timeline';
import type { SpotRequest } from '../../request/types';
import type { Spectrum } from '../../solver/fourier/spectrum';
import type { Range, Rerunnable } from '../../solver/method';
import { exerciseDepthOf, lateDividendOf } from '../exercise';
import type { Reading } from '../solve-row';
import type { ChainGreek } from '../types';
import { Payouts } from './payouts';
import { pointError, type Regularity } from './point-error';
import { suitsSurface, SurfacePlan } from './surface-plan';
import { SurfaceRun } from './surface-run';

/** Beyond it the spot and the variance move almost as one, and nothing smooths a kink across that direction. */
const DEGENERATE_CORRELATION = 0.95;
const LEVELS = [0, 1, 2];
const MOST_BYTES = 100e6;
const MOST_STEPS = 1e5;
/** Of the tolerance, for the Fourier integral. */
const EUROPEAN_SHARE = 0.01;
/** Of level 0 at a fineness of 1. On two factors the error in time is the largest beside the exercise boundary. */
const STEPS = { withBoundary: 38, smooth: 30 };
/** Likewise, on one factor. */
const LINE_SPACING = 0.05;
/** In deviations. An exercise boundary that is further from every row leaves them no error to speak of. */
const BOUNDARY_REACH = 4;
/** On two factors the general plan gives only the ends of the mesh, which it overshoots by up to this spacing. */
const OUTLINE_SPACING = 0.1;

/** A row of the chain, as a point of the unit option's solution. */
export interface Point {
  row: number;
  spot: number;
  maturity: number;
  /** The row's strike over the unit option's. */
  scale: number;
}

/** A row's values, and the part of their estimate that is for the interpolation between payouts. */
export type PointReading = Reading & { interpolationError: number };

/** The unit option of a maturity, at a spot and with the dividends of the row that is read there. */
export type UnitAt = (maturity: number, spot: number) => SpotRequest<number>;

type Level = Rerunnable & { axis: Axis };

const [base, moved] = [new LocalValues(false), new LocalValues(false)];

export const rangeOf = (values: number[]): Range => ({
  min: values.reduce((a, b) => Math.min(a, b)),
  max: values.reduce((a, b) => Math.max(a, b)),
});

export class UnitMarch {
  private readonly request: SpotRequest<number>;
  private readonly horizon: number;
  private readonly plan: GridPlan;
  private readonly isFit: boolean;
  /** Whether exercise or the correlation leaves an error that does not extrapolate. */
  private readonly regularity: Regularity;
  private readonly surface: SurfacePlan | undefined;
  /** Given if there are cash dividends, which only a surface takes. */
  private readonly payouts: Payouts | undefined;

  constructor(
    private readonly unitAt: UnitAt,
    private readonly points: readonly Point[],
    private readonly tolerance: number,
    fineness: number,
  ) {
    const spots = rangeOf(points.map(({ spot }) => spot));
    const maturities = [...new Set(points.map(({ maturity }) => maturity))].sort((a, b) => a - b);
    this.horizon = maturities[maturities.length - 1];
    this.request = unitAt(this.horizon, Math.sqrt(spots.min * spots.max));
    const problem = problemOf(this.request, false);
    const { volatility } = problem.dynamics;
    const isSurface = volatility.kind === 'stochastic';
    const focus = {
      spots,
      times: { min: 0, max: this.horizon - maturities[0] },
      tolerance: tolerance / rangeOf(points.map(({ scale }) => scale)).max,
      wide: false,
    };
    const spacing = isSurface ? OUTLINE_SPACING : LINE_SPACING / fineness;
    const { strike } = this.request.contract as { strike: number };
    const isAmerican = exercisesContinuously(problem.claims[0]);
    const sign = vanillaSign(payoffOf(problem.claims[0]));
    const depth = isAmerican ? exerciseDepthOf(sign, problem.dynamics, this.horizon) : Infinity;
    const deepest = sign * Math.log((sign > 0 ? spots.max : spots.min) / strike);
    const hasBoundary = depth - Math.max(deepest, 0) < BOUNDARY_REACH * typicalDeviation(problem);
    const steps = fineness * (hasBoundary ? STEPS.withBoundary : STEPS.smooth);
    this.plan = new GridPlan(problem, focus, { spacing, steps }, Math.max(fineness, 1));
    const isDegenerate = isSurface && Math.abs(volatility.correlation) > DEGENERATE_CORRELATION;
    const isErratic = hasBoundary || (isAmerican && sign > 0 && lateDividendOf(this.plan.dates) >= 0);
    this.regularity = isDegenerate ? 'degenerate' : isErratic ? 'erratic' : 'smooth';
    const rowSpots = points.map(({ spot }) => spot);
    if (this.plan.dates.some(({ amount }) => amount > 0)) this.payouts = new Payouts(rowSpots, isAmerican);
    this.isFit = this.plan.stepCount(0) <= MOST_STEPS && (!isSurface || suitsSurface(this.plan));
    if (isSurface && this.isFit) this.surface = new SurfacePlan(this.plan, volatility, strike, maturities, fineness);
  }

  /** In node-steps, for one payout. Infinite if the march does not suit the problem, or would take too much memory. */
  get work(): number {
    const plan = this.surface ?? this.plan;
    if (!this.isFit || plan.bytes(LEVELS.length - 1) > MOST_BYTES) return Infinity;
    return LEVELS.reduce((sum, level) => sum + plan.work(level), 0);
  }

  /** A reading for each point. */
  solve(greeks: readonly ChainGreek[]): PointReading[] {
    const { plan, surface, payouts, points, horizon } = this;
    const multiples = payouts?.spots.map((spot) => spot / plan.problem.spot) ?? [1];
    const runOf = (level: number): Level =>
      surface ? new SurfaceRun(surface, level, multiples) : new GridRun(plan, level);
    const levels = runTask(doing(LEVELS.map(runOf)));
    const best = new Extrapolation(levels[2], levels[1]);
    const blends = points.map(({ spot }) => payouts?.blendFor(spot) ?? ((solution: Approximation) => solution));
    // Without cash dividends a vanilla is convex in the spot, and so gains by volatility.
    const leastOfConvex = payouts ? -Infinity : 0;
    // Under constant coefficients an American never gains by ageing.
    const isConstant = plan.dateIntervals[0].periods[0].to === horizon && !plan.dates.some(paysDividend);
    const readings = points.map((point, k): PointReading => {
      const { spot, maturity, scale } = point;
      const { price, delta, gamma, theta } = new Quoter(plan.problem, blends[k](best)).quote(spot, horizon - maturity);
      const interpolationError = scale * (payouts?.errorAt(best, spot) ?? 0);
      return {
        price: scale * price,
        errorEstimate: scale * this.errorAt(point, levels.map(blends[k]), levels[0].axis) + interpolationError,
        interpolationError,
        delta,
        gamma: Math.max(gamma, leastOfConvex) / scale,
        theta: scale * Math.min(theta, isConstant ? 0 : Infinity),
      };
    });
    if (surface && !payouts) this.control(surface, levels, readings);
    for (const greek of greeks) {
      const { size, dynamics } = bumpOf(this.request, plan.problem, false, greek);
      const finest = levels.slice(1);
      const bumped = runTask(doing(finest.map((level) => level.under(dynamics))));
      const least = greek === 'vega' ? leastOfConvex : -Infinity;
      points.forEach((point, k) => {
        const change = this.changeAt(point, finest.map(blends[k]), bumped.map(blends[k]));
        readings[k][greek] = Math.max((point.scale * change) / size, least) + 0;
      });
    }
    return readings;
  }

  /**
   * Where the exercise boundary starts beyond the strike, most rows are far from it, and their error is nearly that of
   * the European on the same grids. The Fourier integral then gives the European, and the grids only the premium.
   */
  private control(surface: SurfacePlan, levels: readonly Level[], readings: Reading[]): void {
    const { tolerance, horizon } = this;
    const { dynamics, claims } = this.plan.problem;
    const sign = vanillaSign(payoffOf(claims[0]));
    if (sign * (dynamics.rate.at(0) - dynamics.yield.at(0)) <= 0) return;
    if (readings.every(({ errorEstimate }) => errorEstimate <= tolerance)) return;
    const europeans = runTask(doing((levels as SurfaceRun[]).map((level) => level.european())));
    const premiums = levels.map((level, k) => differenceOf(level, europeans[k]));
    const premium = new Extrapolation(premiums[2], premiums[1]);
    const spectra: Spectrum[] = [];
    this.points.forEach((point, k) => {
      const { spot, maturity, scale } = point;
      const reading = readings[k];
      if (reading.errorEstimate <= tolerance) return;
      const request = this.unitAt(maturity, spot);
      const contract = { ...request.contract, exercise: 'european' } as typeof request.contract;
      const options = { tolerance: (EUROPEAN_SHARE * tolerance) / scale };
      const european = new Pricing({ ...request, contract }, options, undefined, spectra).byFormula();
      premium.read(spot, horizon - maturity, base);
      if (!european || base.region) return;
      const errorEstimate = scale * (this.errorAt(point, premiums, levels[0].axis) + european.errorEstimate);
      if (!(errorEstimate < reading.errorEstimate)) return;
      reading.errorEstimate = errorEstimate;
      reading.price = scale * Math.max(european.price + Math.max(base.value, 0), sign * (spot - surface.strike));
    });
  }

  private errorAt({ spot, maturity }: Point, levels: readonly Approximation[], axis: Axis): number {
    const { plan } = this;
    const time = this.horizon - maturity;
    const cell = clamp(axis.cell(this.surface ? spot : spot / plan.frame.scale(0, time)), 1, axis.nodes.length - 3);
    return pointError(levels, spot, time, axis.nodes[cell + 1] / axis.nodes[cell], this.regularity) + plan.errorFloor;
  }

  /** What a bump adds to the value, extrapolated from two levels where they agree about exercise. */
  private changeAt(
    { spot, maturity }: Point,
    levels: readonly Approximation[],
    bumped: readonly Approximation[],
  ): number {
    const [coarse, fine] = levels.map((level, k) => {
      level.read(spot, this.horizon - maturity, base);
      bumped[k].read(spot, this.horizon - maturity, moved);
      return { change: moved.value - base.value, region: base.region };
    });
    return coarse.region === fine.region ? richardson(fine.change, coarse.change) : fine.change;
  }
}
