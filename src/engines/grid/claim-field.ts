import { type Field, type Lane, NO_OBSTACLE, OBSTACLE, STAGE, VALUE } from '../../wasm/batch';
import { floats } from '../../numerics/floats';
import { Piece, PiecewiseFunction } from '../../numerics/piecewise-function';
import { project, sample } from '../../numerics/projection';
import type { Axis } from '../../numerics/samples';
import { isConvex, losingSpots, payoffOf } from '../../problem/analysis';
import type { BarrierRule, Claim, Dynamics } from '../../problem/problem';
import { runsFrom } from '../../problem/timeline';
import { solvedFunction } from '../common/solved-function';

/** A barrier this near to a node, in relative terms, is on it. */
const ON_NODE = 1e-7;
const LEAST_JUMP = 1e-6;

/** The node of a continuous barrier. It and the nodes beyond take their values from the barrier's outcome. */
interface Edge {
  node: number;
  level: number;
  outcome: BarrierRule['outcome'];
}

/** One claim's values and obstacle on a lane of a tridiagonal batch, between two dates. */
export class ClaimField {
  /** The first and last nodes on which the pricing equation holds: those inside any continuous barriers. */
  first = 0;
  last = 0;
  private edges: Edge[] = [];
  private reward: PiecewiseFunction | undefined;
  private readonly binding: PiecewiseFunction | undefined;
  private readonly obstacle: Float64Array;
  private readonly hasJumps: boolean;
  private readonly escrow: Dynamics['setAside'];
  /** The start of the current date interval. */
  private from = 0;
  /** The reward that `obstacle` was sampled from, while that still holds. */
  private sampledReward: PiecewiseFunction | undefined | null = null;

  constructor(
    private readonly claim: Claim,
    readonly lane: Lane,
    private readonly axis: Axis,
    private readonly pinned: readonly number[],
    private readonly moving: boolean,
    dynamics: Dynamics,
    private readonly monotone = false,
  ) {
    this.binding = dynamics.dividends.length > 0 && !dynamics.controls ? bindingReward(claim, dynamics) : undefined;
    this.obstacle = floats(lane.count);
    this.hasJumps = dynamics.jumps !== undefined;
    this.escrow = dynamics.setAside;
  }

  /** Whether the reward at a node changes between dates. */
  get obstacleMoves(): boolean {
    return this.moving || this.escrow !== undefined;
  }

  /**
   * Loads the value at the end of a date interval. `reward` is given if exercise is allowed throughout the interval.
   */
  begin(
    value: PiecewiseFunction,
    reward: PiecewiseFunction | undefined,
    from: number,
    to: number,
    scale: number,
  ): void {
    const { axis, lane, obstacle } = this;
    const { first, last } = this;
    this.findEdges(from);
    this.from = from;
    if (this.obstacleMoves || first !== this.first || last !== this.last) this.sampledReward = null;
    this.reward = reward;
    if (reward !== this.sampledReward) this.loadObstacle(scale, to);

    const values = this.monotone
      ? sample(value, axis, scale)
      : project(value, axis, scale, this.lowNode, this.highNode);
    for (const { node, level } of this.edges) values[node] = value.pieceAt(level).value(level);
    // Next to a peak or a barrier the holder exercises at once, whatever the projection left there.
    for (const node of this.pinned) {
      if (reward && !this.followsJumpAt(node, reward, scale)) values[node] = Math.max(values[node], obstacle[node]);
    }
    lane.write(VALUE, values);
    lane.setSmoothPasting(reward !== undefined && !this.obstacleMoves && !this.followsChoices);
  }

  /** The lane's current values as a function of the spot, with the exercise region marked. */
  solution(
    reward: PiecewiseFunction | undefined,
    dynamics: Dynamics,
    time: number,
    scale: number,
    otherTermsByNode?: Float64Array,
    variance?: number,
  ): PiecewiseFunction {
    const { axis, lane, pinned } = this;
    const values = lane.read(VALUE, floats(lane.count));
    // A moving frame, a control and an escrow each add a term to theta that the lane's operator lacks.
    const isStepped = time === 0 && lane.step > 0 && !this.obstacleMoves && !dynamics.controls;
    const stepped = isStepped ? { dynamics, variance, applied: this.applied(values, otherTermsByNode) } : undefined;
    const solved = { axis, scale, values, otherTermsByNode, stepped, first: this.lowNode, last: this.highNode };
    if (!reward) return solvedFunction(solved, undefined);
    const obstacle = this.followsChoices ? lane.read(OBSTACLE, floats(lane.count)) : this.obstacle;
    const lastChances: number[] = [];
    for (const { node, outcome } of this.edges) {
      if (outcome.kind === 'cash' && values[node] > outcome.amount) lastChances.push(node);
    }
    return solvedFunction(solved, {
      reward,
      obstacle,
      pinned,
      lastChances,
      convex: isConvex(this.claim),
      dynamics,
      time,
      setAside: this.cashAt(time),
    });
  }

  /** Samples the reward into the obstacle, at the frame's `scale` and with the escrowed dividends at `time`. */
  loadObstacle(scale: number, time: number): void {
    const { obstacle, reward } = this;
    if (reward) {
      sample(this.binding?.translated(this.cashAt(time)) ?? reward, this.axis, scale, obstacle);
      obstacle.fill(NO_OBSTACLE, 0, Math.max(this.first - 1, 0)).fill(NO_OBSTACLE, this.last + 2);
    } else obstacle.fill(NO_OBSTACLE);
    this.lane.write(OBSTACLE, obstacle);
    this.sampledReward = reward;
  }

  /** Each barrier node beyond which the value is a fixed sum, with the next node out. */
  cliffs(): [edge: number, beyond: number][] {
    return this.edges
      .filter(({ outcome }) => outcome.kind === 'cash' && !outcome.shares)
      .map(({ node }): [number, number] => [node, node < this.first ? node - 1 : node + 1])
      .filter(([, beyond]) => beyond > 0 && beyond < this.lane.count - 1);
  }

  get exercisable(): boolean {
    return this.reward !== undefined;
  }

  /** Takes the obstacle, and the values beyond barriers, from the `source` field of other claims. */
  follow(fields: readonly ClaimField[], source: Field): void {
    const { lane, claim } = this;
    if (claim.reward.kind === 'choice' && this.followsChoices) {
      // A claim that only diffuses is as good to choose at the next date as now. So it enters the obstacle only at the
      // chooser's barriers, unless a jump across one can end the chooser without warning.
      const isAtRisk = this.hasJumps && this.edges.length > 0;
      lane.fill(OBSTACLE, NO_OBSTACLE);
      for (const choice of claim.reward.claims) {
        const field = fields[choice];
        if (isAtRisk || field.exercisable || field.edges.length > 0) {
          lane.combine('maxColumn', OBSTACLE, field.lane, source, this.first, this.last + 1);
        }
        for (const { node } of this.edges) lane.combine('maxColumn', OBSTACLE, field.lane, source, node, node + 1);
      }
      this.sampledReward = null;
    }
    // Rows beyond a barrier have no operator, so a step returns their right-hand side. That is VALUE if STAGE equals
    // it.
    for (const { node, outcome } of this.edges) {
      if (outcome.kind === 'claim') {
        const [from, end] = node < this.first ? [0, node + 1] : [node, lane.count];
        lane.combine('copyColumn', VALUE, fields[outcome.claim].lane, source, from, end);
        lane.combine('copyColumn', STAGE, lane, VALUE, from, end);
      } else if (this.followsChoices) {
        lane.set(VALUE, node, outcome.amount);
        lane.set(STAGE, node, outcome.amount);
      }
    }
  }

  private applied(values: Float64Array, otherTerms: Float64Array | undefined): Float64Array {
    const applied = floats(values.length);
    for (let i = 1; i < values.length - 1; i++)
      applied[i] = this.lane.applied(i, values[i - 1], values[i], values[i + 1]) + (otherTerms ? otherTerms[i] : 0);
    return applied;
  }

  private cashAt(time: number): number {
    return this.escrow?.at(time, this.from) ?? 0;
  }

  private get followsChoices(): boolean {
    return this.reward !== undefined && this.claim.reward.kind === 'choice' && !this.claim.exercise?.frozen;
  }

  /**
   * Whether a chosen claim is discontinuous at a node. The discontinuity diffuses at once, so its higher side is no
   * peak to exercise at.
   */
  private followsJumpAt(node: number, reward: PiecewiseFunction, scale: number): boolean {
    if (!this.followsChoices || node < this.first || node > this.last) return false;
    const spot = scale * this.axis.nodes[node];
    const [below, above] = [spot * (1 - ON_NODE), spot * (1 + ON_NODE)].map((x) => reward.pieceAt(x).value(spot));
    return Math.abs(above - below) > LEAST_JUMP * (Math.abs(above) + Math.abs(below));
  }

  private get lowNode(): number {
    return Math.max(this.first - 1, 1);
  }

  private get highNode(): number {
    return Math.min(this.last + 1, this.lane.count - 2);
  }

  private findEdges(from: number): void {
    const { nodes } = this.axis;
    const top = nodes.length - 2;
    let low: Edge | undefined;
    let high: Edge | undefined;
    for (const { lower, upper, schedule, outcome } of this.claim.barriers) {
      // A frame moves only when no continuous barrier is within reach.
      if (this.moving || !runsFrom(schedule, from)) continue;
      if (lower * (1 + ON_NODE) >= nodes[1] && !(low && lower < low.level)) {
        low = { node: this.nodeOf(lower, 0), level: lower, outcome };
      }
      if (upper * (1 - ON_NODE) <= nodes[top] && !(high && upper > high.level)) {
        high = { node: Math.max(this.nodeOf(upper, 1), 1), level: upper, outcome };
      }
    }
    this.first = low ? low.node + 1 : 0;
    this.last = high ? high.node - 1 : top + 1;
    this.edges = [low, high].filter((edge) => edge !== undefined);
  }

  /** The node at a level, or else the one below it (`side` 0) or above it (1). */
  private nodeOf(level: number, side: number): number {
    const nearest = this.axis.nearest(level);
    return Math.abs(this.axis.nodes[nearest] - level) <= ON_NODE * level ? nearest : this.axis.cell(level) + side;
  }
}

/**
 * The part of a convex payoff that can bind between dates: where holding it loses. As an obstacle, the rest would clip
 * the correction of the kink that exercise before a dividend leaves. /
 */
function bindingReward(claim: Claim, dynamics: Dynamics): PiecewiseFunction | undefined {
  const payoff = payoffOf(claim);
  if (!payoff || !isConvex(claim)) return undefined;
  const { knots, slopes, intercepts } = payoff;
  const nothingFrom = (start: number): Piece => new Piece(start, 0, NO_OBSTACLE, undefined, 0);
  const pieces = [nothingFrom(0)];
  slopes.forEach((slope, k) => {
    const { min, max } = losingSpots(slope, intercepts[k], dynamics);
    const from = Math.max(min, k > 0 ? knots[k - 1] : 0);
    const to = Math.min(max, knots.at(k) ?? Infinity);
    if (from < to) pieces.push(new Piece(from, slope, intercepts[k], undefined, 0), nothingFrom(to));
  });
  return new PiecewiseFunction(pieces);
}
