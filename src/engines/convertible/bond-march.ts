import { BondBatch } from '../../wasm/bond-batch';
import { core } from '../../wasm/core';
import { VALUE } from '../../wasm/batch';
import { clamp, floats } from '../../numerics/floats';
import { Piece, PiecewiseFunction } from '../../numerics/piecewise-function';
import { project } from '../../numerics/projection';
import { Axis, LocalValues, readCubic, Samples } from '../../numerics/samples';
import { driftAt, same } from '../../problem/analysis';
import { callAt, CALLED, CONVERTED, HELD, passedThrough, type Redemption, withInterest } from '../../problem/bond';
import type { Dynamics } from '../../problem/problem';
import { paysDividend } from '../../problem/timeline';
import { jumpMean } from '../common/jump-means';
import { volatilityTables } from '../common/volatility-tables';
import type { BoundarySlice } from '../../solver/method';
import type { BondPlan } from './bond-plan';
import { beforeConstraints, type BondValue, mapped } from './bond-value';

/** Levels that differ by no more than this share are one. */
const ROUNDING = 1e-12;

const local = new LocalValues();

/** BDF2 steps that start afresh, graded, after each date. Decisions are made inside each solve. */
export class BondMarch {
  solves = 0;
  /** Whether calls have reached below the kink, where conversion is not forced. */
  hasFront = false;
  /** Those of the last step that needed them, which is today's in the end. */
  edges: Edge[] = [];
  /** The values kept for reads at later times, by date and step, for the plan's `keptSteps`. */
  readonly kept: BondValue[][] = [];

  /** `boundary` is given the spots at which conversion begins, latest first. */
  constructor(
    private readonly plan: BondPlan,
    private readonly level: number,
    private readonly dynamics: Dynamics,
    private readonly boundary?: BoundarySlice[],
  ) {}

  /** Rolls back from maturity, and returns today's value. */
  run(): BondValue {
    const { dates, meshes, problem, domain } = this.plan;
    const { jumps } = this.dynamics;
    const last = dates.length - 1;
    const redeemed = PiecewiseFunction.constant(Math.max(problem.bond.redemption, dates[last].on.put), HELD);
    let value: BondValue = { total: redeemed, bond: redeemed, cash: 0 };
    // Successive dates on one mesh share its means over a jump, which are dear to set up.
    for (let i = last - 1; i >= 0;) {
      const mesh = meshes[i];
      const axis = mesh.axis(this.level);
      core.use((arena) => {
        const term = jumps && {
          intensity: jumps.intensity,
          mean: jumpMean(arena, jumps, axis.nodes, axis.nodes, 2, domain),
        };
        for (; meshes[i] === mesh; i--) {
          arena.briefly(() => {
            value = this.crossDate(i, axis, new BondBatch(arena, axis.nodes, problem.bond.credit, term), value);
          });
        }
      });
    }
    return value;
  }

  /** Goes from the value on the next date, without its coupon, to that on the date with this index. */
  private crossDate(index: number, axis: Axis, batch: BondBatch, onLater: BondValue): BondValue {
    const { dates, problem } = this.plan;
    const later = dates[index + 1];
    const scale = this.plan.scale(index, later.time);
    const spots = axis.nodes.map((node) => scale * node);
    const prices = [this.pricesAt(index, later.time)];
    let value = { ...onLater, cash: onLater.cash + later.coupon };
    // At maturity the last coupon is part of what a call pays, and is lost by converting.
    if (index === dates.length - 2) {
      prices.push(withInterest(later.on, later.coupon));
      value = beforeConstraints(value, problem.bond, prices[1], spots);
    }
    value.cash += passedThrough(problem.bond, later);
    if (paysDividend(later)) value = mapped(value, (piecewise) => piecewise.shifted(later.factor, later.amount));
    return this.stepBack(index, axis, batch, beforeConstraints(value, problem.bond, prices[0], spots), prices);
  }

  private pricesAt(index: number, time: number): Redemption {
    const { after, accrued, accrual, time: start } = this.plan.dates[index];
    return withInterest(after, accrued + accrual * (time - start));
  }

  /**
   * Steps from just before the next date to the date with this index, with its call, put and conversion constraints but
   * not its coupon. The calls of `latePrices` cap the bond part at the start.
   */
  private stepBack(index: number, axis: Axis, batch: BondBatch, value: BondValue, latePrices: Redemption[]): BondValue {
    const { plan, level, dynamics } = this;
    const { jumps } = dynamics;
    const { ratio, credit } = plan.problem.bond;
    const { time: from, after, on, accrued, accrual } = plan.dates[index];
    const to = plan.dates[index + 1].time;
    const { nodes } = axis;
    const top = nodes.length - 2;
    const { call, parity } = plan.kinks[index];
    const kink = parity / ratio < nodes[top] ? axis.nearest(parity / ratio) : top;
    const isForced = kink < top && after.converts;
    const last = isForced ? kink : top;
    // Above the kink where a call forces conversion the value is known, so rows there are needed only for a bond part
    // that continues.
    const rows = isForced && credit.kind === 'spread' ? kink + 1 : nodes.length;
    /** The nodes of the step in hand, and those of them at which the value has a kink. */
    let [moved, walls]: [Axis, number[]] = [axis, []];
    const [firstKept, lastKept] = plan.keptSteps(index, level);
    const kept = (this.kept[index] = firstKept === 0 ? [value] : []);
    const prices = withInterest(on, accrued);
    const valueAt = (time: number): BondValue => {
      const scale = plan.scale(index, time);
      const [total, bond] = [batch.total, batch.bond].map((lane) => lane.read(VALUE, floats(nodes.length)));
      if (credit.kind === 'hazard' && time === from) {
        nodes.forEach((node, i) => {
          const conversion = ratio * scale * node;
          const gain = prices.put > (on.converts ? conversion : 0) ? Math.max(prices.put - total[i], 0) : 0;
          bond[i] = Math.min(bond[i] + gain, callAt(prices, conversion));
        });
      }
      const beyond = (slope: number, level: number): Piece[] =>
        [
          new Piece(scale * moved.nodes[kink], 0, level, undefined, CALLED),
          new Piece(scale * nodes[kink], slope, 0, undefined, CONVERTED),
        ].slice(+(moved.nodes[kink] === nodes[kink]));
      const breaks = batch.decisionAt(kink) === HELD ? walls : [...walls, kink];
      return {
        total: piecewiseOf(
          moved,
          scale,
          total,
          last,
          time === 0 ? [...breaks, ...this.edges.map(({ node }) => node)] : breaks,
          isForced ? beyond(ratio, total[kink]) : undefined,
          batch.jumpTerms(),
        ),
        bond:
          rows < nodes.length
            ? piecewiseOf(moved, scale, bond, kink, walls, beyond(0, 0))
            : piecewiseOf(moved, scale, bond, top, credit.kind === 'spread' ? breaks : walls),
        cash: 0,
      };
    };
    const lateScale = plan.scale(index, to);
    const load = (piecewise: PiecewiseFunction, end: number): Float64Array =>
      project(piecewise, axis, lateScale, 1, end).map((each) => each + value.cash);
    let bonds = load(value.bond, credit.kind === 'spread' ? last : top);
    if (credit.kind === 'hazard')
      for (const late of latePrices)
        bonds = bonds.map((each, i) => Math.min(each, callAt(late, ratio * lateScale * nodes[i])));
    batch.total.write(VALUE, load(value.total, last));
    batch.bond.write(VALUE, bonds);
    const count = plan.stepsAfter(index, level);
    for (let k = 1, later = to; k <= count; k++) {
      const time = plan.timeOf(index, level, k);
      const scale = plan.scale(index, time);
      const now = this.pricesAt(index, time);
      const before = moved;
      [moved, walls] = setCalls(batch, axis, now, ratio * scale);
      if (k === 1 || accrual / call > 0 || moved !== before || dynamics.volatility.kind === 'local')
        this.assemble(batch, moved, scale, from, time, accrual / (call * scale));
      const growth = k === 1 ? 0 : (later - time) / (plan.timeOf(index, level, k - 2) - later);
      this.solves += batch.step({
        length: later - time,
        growth,
        // Jumps land beyond the kink too.
        rows: jumps ? nodes.length : rows,
        ratio: ratio * scale,
        put: now.put,
        converts: now.converts,
      });
      if (this.boundary ?? time === 0) this.edges = edgesOf(batch, moved, scale, ratio, last, [...walls, kink]);
      this.boundary?.push({ time, spots: conversionSpotsOf(this.edges) });
      if (k >= firstKept && k <= lastKept) kept[k] = valueAt(time);
      this.hasFront ||= batch.decisionAt(kink - 1) === CALLED;
      later = time;
    }

    const held = valueAt(from);
    const scale = plan.scale(index, from);
    return same(on, after)
      ? held
      : beforeConstraints(
          held,
          plan.problem.bond,
          prices,
          nodes.map((node) => scale * node),
        );
  }

  /** `frameDrift` is the rate at which the nodes move. */
  private assemble(batch: BondBatch, axis: Axis, scale: number, from: number, time: number, frameDrift: number): void {
    const { volatility, rate } = this.dynamics;
    const { spread, hazard, recovery, drop } = this.plan.problem.bond.credit;
    const drift = driftAt(this.dynamics, from) + hazard * drop - frameDrift;
    const lanes = [batch.total, batch.bond];
    const decays = [hazard, spread + hazard * (1 - recovery)];
    let weights = [volatility.at(0, from), 0];
    if (volatility.kind === 'local') {
      const tables = volatilityTables(volatility, from, axis, scale);
      for (const lane of lanes) lane.setVolatilities(...tables);
      weights = [1 - volatility.lateWeight(time), volatility.lateWeight(time)];
    }
    lanes.forEach((lane, k) => {
      lane.setNodes(axis.nodes);
      lane.assemble(0, lane.count - 1, weights[0], weights[1], drift, rate.at(from) + decays[k]);
    });
  }
}

/**
 * Gives each row its call price, where the shares are worth `ratio` times the node. A trigger between nodes holds the
 * issuer back only while the bond is worth more than the call price just below it. The node above is then worth what the
 * trigger is, and is moved there. Returns the nodes to use, and which of them have moved.
 */
function setCalls(batch: BondBatch, axis: Axis, { call, soft }: Redemption, ratio: number): [Axis, number[]] {
  let moved = axis;
  const walls: number[] = [];
  batch.setCall(0, call);
  for (const { parity, price } of soft) {
    const trigger = parity / ratio;
    const node = axis.cell(trigger * (1 - ROUNDING)) + 1;
    batch.setCall(node, price);
    const [below, own] = [node - 1, node].map((i) => batch.total.get(VALUE, i));
    if (node < 2 || node > axis.nodes.length - 3 || batch.decisionAt(node) === HELD || below < own * (1 - ROUNDING))
      continue;
    moved = new Axis(moved.nodes.slice());
    moved.nodes[node] = trigger;
    walls.push(node);
  }
  return [moved, walls];
}

/**
 * The values as a function of the spot: interpolated from the first true node up to `last`, and linear below. Above it
 * is linear too, unless other pieces are given. No cubic reaches across one of the nodes in `breaks`.
 */
function piecewiseOf(
  axis: Axis,
  scale: number,
  values: Float64Array,
  last: number,
  breaks: readonly number[],
  beyond?: Piece[],
  jumpTerms?: Float64Array,
): PiecewiseFunction {
  const { nodes } = axis;
  const chord = (i: number): Piece => {
    const slope = (values[i + 1] - values[i]) / (nodes[i + 1] - nodes[i]);
    return new Piece(scale * nodes[i], slope / scale, values[i] - slope * nodes[i], undefined, HELD);
  };
  const ends = [...new Set([1, ...breaks, last])].filter((node) => node <= last).sort((a, b) => a - b);
  const smooth = ends
    .slice(1)
    .map(
      (end, k) =>
        new Piece(scale * nodes[ends[k]], 1 / scale, 0, new Samples(axis, values, ends[k], end, jumpTerms), HELD),
    );
  return new PiecewiseFunction([chord(0), ...smooth, ...(beyond ?? [chord(last)])]);
}

/** A spot at which the decision changes. It is free unless it is a trigger, or the kink at which a call forces conversion. */
export interface Edge {
  spot: number;
  /** The decided node beside it. */
  node: number;
  isConversion: boolean;
  isFree: boolean;
}

export const conversionSpotsOf = (edges: readonly Edge[]): number[] =>
  edges.filter(({ isConversion }) => isConversion).map(({ spot }) => spot);

/**
 * The edges among the rows up to `last`. One that is not at a node in `walls` is free, and is placed by smooth pasting,
 * where the held values have the slope of what the decision pays.
 */
function edgesOf(batch: BondBatch, axis: Axis, scale: number, ratio: number, last: number, walls: number[]): Edge[] {
  const { nodes } = axis;
  const values = batch.total.read(VALUE, floats(nodes.length));
  const edges = [];
  for (let i = 4; i <= Math.min(last, nodes.length - 5); i++) {
    const [below, above] = [batch.decisionAt(i - 1), batch.decisionAt(i)];
    if (below === above) continue;
    const node = above === HELD ? i - 1 : i;
    const isConversion = below === CONVERTED || above === CONVERTED;
    const isFree = !walls.includes(node) && (below === HELD || above === HELD);
    const first = above === HELD ? node : node - 3;
    readCubic(nodes, first, values, first, 4, nodes[node], local);
    const cell = nodes[i] - nodes[i - 1];
    const shift = isFree
      ? clamp(((isConversion ? scale * ratio : 0) - local.slope) / local.curvature || 0, -cell, cell)
      : 0;
    edges.push({ node, spot: scale * (nodes[node] + shift), isConversion, isFree });
  }
  return edges;
}
