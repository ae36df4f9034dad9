import type { Approximation } from '../../accuracy/extrapolation';
import { type Job, runEach } from '../../accuracy/task';
import { jumpMean, twoFactorJumps } from '../../engines/common/jump-means';
import { polynomialWeights } from '../../numerics/differences';
import { clamp } from '../../numerics/floats';
import { rayMean } from '../../numerics/jump-mean';
import { Axis, type LocalValues, readCubic } from '../../numerics/samples';
import { driftAt, exercisesContinuously, payoffOf, vanillaSign } from '../../problem/analysis';
import { type Dynamics, EXERCISED, SETTLED } from '../../problem/problem';
import { type EventDate, paysDividend } from '../../problem/timeline';
import { otherTermsFor, type Rerunnable } from '../../solver/method';
import type { VarianceMesh } from '../../solver/variance-mesh';
import { NO_OBSTACLE, OBSTACLE, VALUE } from '../../wasm/batch';
import { core, type CoreArena } from '../../wasm/core';
import { dropLines } from '../../wasm/strike-lanes';
import { TwoFactorGrid, type TwoFactorJumps, Workspace } from '../../wasm/two-factor-grid';
import { type MarchedStretch, SAME_MATURITY, type SurfacePlan } from './surface-plan';

/** BDF2 starts with an implicit Euler step, which is of first order and so is kept to this share of the first. */
const FIRST_SHARE = 0.25;
/** Interpolation in the variance uses this many lines on either side of the nearest. */
const REACH = 2;

/** The solution along the spot at one expiry and today's variance. */
interface Slice {
  values: Float64Array;
  thetas: Float64Array;
  byVariance: Float64Array;
  exercised: Uint8Array;
}

const todaysVariance = ({ volatility }: Dynamics): number => volatility.at(0, 0) ** 2;

/** A view of the grid's values, with a row for each spot. */
const linesOf = ({ current: { arena, address, rows, width } }: TwoFactorGrid): Float64Array =>
  arena.floats.subarray(address / 8, address / 8 + rows * width);

/**
 * One level of a `SurfacePlan`. It can be read at the times at which one of the plan's maturities is left. It is solved
 * with the cash dividends times each of the `payouts`, whose index is the `state` of a read.
 */
export class SurfaceRun implements Rerunnable {
  readonly runner = runEach;
  failure: unknown;
  private readonly sign: number;
  private readonly today: number;
  /** By payout and time. */
  private slices: Map<number, Slice>[] = [];

  constructor(
    private readonly plan: SurfacePlan,
    private readonly level: number,
    private readonly payouts: readonly number[],
    private readonly dynamics = plan.outline.problem.dynamics,
    readonly axis = plan.axis(level),
    private readonly states = plan.states(level),
    private readonly isAmerican = exercisesContinuously(plan.outline.problem.claims[0]),
  ) {
    this.sign = vanillaSign(payoffOf(plan.outline.problem.claims[0]));
    this.today = todaysVariance(dynamics);
  }

  /** The same level without early exercise. */
  european(): SurfaceRun {
    return new SurfaceRun(this.plan, this.level, this.payouts, this.dynamics, this.axis, this.states, false);
  }

  /** A bump of today's variance is read from the same solution, with no new solve. */
  under(dynamics: Dynamics): Approximation & Job {
    const shift = todaysVariance(dynamics) - this.today;
    if (shift === 0) return new SurfaceRun(this.plan, this.level, this.payouts, dynamics, this.axis, this.states);
    const read: Approximation['read'] = (spot, time, out, payout) => {
      const slice = this.sliceAt(time, payout);
      const first = this.stencilAt(spot, slice);
      readCubic(this.axis.nodes, first, slice.byVariance, first, 4, spot, out);
      const change = shift * out.value;
      this.read(spot, time, out, payout);
      if (!out.region) out.value += change;
    };
    return { runner: () => undefined, read };
  }

  read(spot: number, time: number, out: LocalValues, payout?: number): void {
    const { axis, sign } = this;
    const slice = this.sliceAt(time, payout);
    const first = this.stencilAt(spot, slice);
    const cell = axis.cell(spot);
    const payoff = sign * (spot - this.plan.strike);
    readCubic(axis.nodes, first, slice.thetas, first, 4, spot, out);
    const theta = out.value;
    readCubic(axis.nodes, first, slice.values, first, 4, spot, out);
    const contacts = slice.exercised[cell] + slice.exercised[cell + 1];
    out.region = contacts === 2 || (contacts === 1 && out.value <= payoff) ? EXERCISED | SETTLED : 0;
    if (out.region) [out.value, out.slope, out.curvature, out.otherTerms] = [payoff, sign, 0, 0];
    else if (out.wantsTheta) out.otherTerms = otherTermsFor(this.dynamics, spot, out, theta);
  }

  run(): void {
    const { plan, axis, states } = this;
    const { nodes } = axis;
    const width = states.length + (states.length % 2);
    const stretches = plan.stretches(this.level);
    // An American call is exercised before a dividend that falls on its maturity.
    if (this.callStrike !== undefined) stretches[0].date = undefined;
    const firstCash = stretches.findIndex(({ date }) => date && date.amount > 0);
    core.use((arena) => {
      const terms = (plan.outline.variances as VarianceMesh).terms(states, width, nodes);
      // Under negative rates exercise may have a far boundary too. The sweep takes that to first order, and is much
      // quicker than the exact solve.
      const grid = new TwoFactorGrid(new Workspace(arena, nodes, width, terms), this.sign > 0 ? 'high' : 'low');
      const jumps = this.jumpsOn(arena, width);
      this.load(grid);
      // All payouts share the march back to the last cash dividend.
      const shared = this.march(grid, jumps, firstCash < 0 ? stretches : stretches.slice(0, firstCash), 1);
      const saved = linesOf(grid).slice();
      this.slices = this.payouts.map((payout) => {
        if (firstCash < 0) return shared;
        linesOf(grid).set(saved);
        return this.march(grid, jumps, stretches.slice(firstCash), payout);
      });
    });
  }

  /** The strike, if exercise may forestall a dividend. */
  private get callStrike(): number | undefined {
    return this.isAmerican && this.sign > 0 ? this.plan.strike : undefined;
  }

  /** Returns the slices at the maturities that it passes. */
  private march(
    grid: TwoFactorGrid,
    jumps: TwoFactorJumps | undefined,
    stretches: readonly MarchedStretch[],
    payout: number,
  ): Map<number, Slice> {
    const { dynamics } = this;
    const { maturities } = this.plan;
    const horizon = maturities[maturities.length - 1];
    const last = this.axis.nodes.length - 1;
    const slices = new Map<number, Slice>();
    let next = 0;
    for (const { from, date, start, steps } of stretches) {
      if (date && paysDividend(date)) this.drop(grid, { ...date, amount: payout * date.amount });
      // A pillar within rounding of another has no step.
      if (steps.length === 0) continue;
      grid.restart(false);
      const [drift, rate] = [driftAt(dynamics, from), dynamics.rate.at(from)];
      this.states.forEach((variance, j) => grid.lanes[j].assemble(0, last, Math.sqrt(variance), 0, drift, rate, true));
      let before = start;
      for (const life of [start + FIRST_SHARE * (steps[0] - start), ...steps]) {
        if (life > before) grid.step(life - before, 0, last, jumps);
        before = life;
        const passes = (): boolean => maturities[next] <= life * (1 + 4 * SAME_MATURITY);
        if (!passes()) continue;
        grid.settle();
        const slice = this.sliceOf(grid);
        while (passes()) slices.set(horizon - maturities[next++], slice);
      }
    }
    return slices;
  }

  private drop(grid: TwoFactorGrid, date: EventDate): void {
    const { arena, address, rows, width } = grid.current;
    dropLines(linesOf(grid), this.axis.nodes, date, this.callStrike);
    this.states.forEach((_, j) => {
      const lane = grid.lanes[j];
      arena.kernels.copyColumn(lane.address(VALUE, 0), lane.stride, address + 8 * j, 8 * width, rows);
    });
    grid.restart(true);
  }

  private load(grid: TwoFactorGrid): void {
    const { sign } = this;
    const { nodes } = this.axis;
    const { strike } = this.plan;
    const payoff = nodes.map((spot) => Math.max(sign * (spot - strike), 0));
    const values = payoff.slice();
    // The trapezoid rule misses a twelfth of a cell's square at a kink.
    const kink = nodes.indexOf(strike);
    values[kink] = (nodes[kink + 1] - nodes[kink - 1]) / 24;
    // An obstacle of zero out of the money would rectify the small undershoots that the mixed term makes.
    const obstacle = nodes.map((spot) => (this.isAmerican ? sign * (spot - strike) : NO_OBSTACLE));
    for (const lane of grid.lanes.slice(0, this.states.length)) {
      lane.write(OBSTACLE, obstacle);
      lane.write(VALUE, values);
    }
    grid.restart(true);
  }

  private jumpsOn(arena: CoreArena, width: number): TwoFactorJumps | undefined {
    const { jumps } = this.dynamics;
    if (!jumps) return undefined;
    const { nodes } = this.axis;
    const spotMean = jumpMean(arena, jumps, nodes, nodes, width, this.plan.outline.domain);
    const { varianceMean, slope } = jumps;
    const ray = varianceMean ? rayMean(arena, nodes, this.states, width, varianceMean, slope) : undefined;
    return twoFactorJumps(jumps, spotMean, ray);
  }

  private sliceOf(grid: TwoFactorGrid): Slice {
    const { states, today, sign } = this;
    const { nodes } = this.axis;
    const { current } = grid;
    const count = nodes.length;
    const first = clamp(new Axis(states).nearest(today) - REACH, 0, states.length - 1 - 2 * REACH);
    const [weights, slopes] = polynomialWeights(states, first, first + 2 * REACH, today);
    const [values, thetas, byVariance, line] = [0, 1, 2, 3].map(() => new Float64Array(count));
    const exercised = Uint8Array.from(nodes, (spot) => +(this.isAmerican && sign * (spot - this.plan.strike) > 0));
    weights.forEach((weight, k) => {
      const j = first + k;
      const lane = grid.lanes[j];
      lane.read(VALUE, line);
      for (let i = 0; i < count; i++) byVariance[i] += slopes[k] * line[i];
      if (Math.abs(weight) < 1e-9) return;
      const isBeside = !(states[j + 1] <= today || states[j - 1] >= today);
      for (let i = 0; i < count; i++) {
        values[i] += weight * line[i];
        if (isBeside && line[i] > sign * (nodes[i] - this.plan.strike)) exercised[i] = 0;
      }
      grid.readOtherTerms(j, line);
      for (let i = 1; i < count - 1; i++)
        thetas[i] -=
          weight * (line[i] + lane.applied(i, current.get(i - 1, j), current.get(i, j), current.get(i + 1, j)));
    });
    return { values, thetas, byVariance, exercised };
  }

  private sliceAt(time: number, payout = 0): Slice {
    return this.slices[payout].get(time) as Slice;
  }

  /** The first of four nodes around a spot, of which no more than one is exercised if the spot may be held. */
  private stencilAt(spot: number, { exercised }: Slice): number {
    const cell = this.axis.cell(spot);
    const shift = exercised[cell] - exercised[cell + 1];
    return clamp(cell - 1 + shift, 1, exercised.length - 5);
  }
}
