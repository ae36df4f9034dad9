// Takes the claims of a problem in the spot and a second factor from maturity back to now, on any mesh, by any step.
import { FIXED, FREE, NodeField, ON_HIGH_LINE, ON_LOW_LINE, type StraightLine } from '../../wasm/implicit';
import type { MethodArena } from '../../wasm/methods';
import { Vector } from '../../wasm/vector';
import { justAbove } from '../../numerics/floats';
import { Piece, PiecewiseFunction } from '../../numerics/piecewise-function';
import { Axis } from '../../numerics/samples';
import type { Claim, Dynamics, Problem } from '../../problem/problem';
import { type EventDate, isAlive, runsFrom, timelineOf } from '../../problem/timeline';
import { DateRules, type Values } from '../../solver/date-rules';
import { FarField } from '../common/far-field';
import { LinearSamples } from '../common/linear-samples';
import type { Slice } from '../common/node-solution';
import { type IntervalSteps, rollBack } from '../common/roll-back';
import { type Clock, type Step, eventDatesOf } from '../common/time-grid';
import type { Layout } from './layout';

/** A claim on the mesh. */
export interface Marching {
  readonly claim: Claim;
  readonly field: NodeField;
  /** Where the step ends, in years from now. */
  readonly time: number;
  /** What the solution is above the mesh, once `constrain` has been called. */
  readonly above: StraightLine;
  /**
   * Sets the obstacle, and the held nodes of `values`, for the end of the step. Returns whether there is an obstacle.
   */
  constrain(values?: Vector): boolean;
}

export interface StepFactory {
  /** Makes the step for the rates that hold at a time. What it allocates lasts until the next call. */
  prepare(time: number, length: number): (marching: Marching, length: number) => void;
  /** Whether a step of another length must be prepared anew. */
  readonly fixesLength: boolean;
  /** The size below which adaptive steps count changes as absolute. */
  readonly floor: number;
}

/** A step that serves for as long as `key`, made of the rates and perhaps the length, stays the same. */
interface PreparedStep {
  key: string;
  advance: ReturnType<StepFactory['prepare']>;
  release: () => void;
}

interface State {
  readonly claim: Claim;
  readonly field: NodeField;
  /** The values before the last step, for adaptive steps. */
  readonly previous: Vector;
  far: FarField;
  /** The far field of what exercise pays, while it is allowed and does not change with time. */
  farReward?: FarField;
  exercisable: boolean;
}

/** One solve of all the claims. A continuous barrier must pay cash, and hold for all of its claim's life. */
export class ClaimMarch {
  private readonly states: State[];
  private readonly rules: DateRules[];
  private readonly axis: Axis;
  private readonly scratch: Vector;
  /** Each claim's values on the layout's axes at the date being crossed, computed when first needed. */
  private held: (Float64Array | undefined)[] = [];

  constructor(
    private readonly arena: MethodArena,
    private readonly problem: Problem,
    private readonly layout: Layout,
  ) {
    const spots = Vector.of(arena, layout.spots);
    const vector = (): Vector => new Vector(arena, spots.length);
    this.axis = new Axis(layout.axes[0]);
    this.states = problem.claims.map((claim) => {
      const field = new NodeField(arena, spots);
      field.setRoles(layout.spots.map((spot) => this.roleAt(spot, claim)));
      return {
        claim,
        field,
        previous: vector(),
        far: this.farFieldOf(PiecewiseFunction.constant(0, 0)),
        exercisable: false,
      };
    });
    this.scratch = vector();
    this.rules = Array.from(
      layout.axes[1],
      (_, line) => new DateRules(problem.claims, { axis: this.axis, held: (k) => this.piecewiseOf(k, line) }),
    );
  }

  /** Returns the last claim's values today and after the first steps, and today's obstacle, on the layout's axes. */
  run(dynamics: Dynamics, factory: StepFactory, clock: Clock): { slices: Slice[]; obstacle?: Float64Array } {
    const events = timelineOf(this.problem);
    const root = this.states[this.states.length - 1];
    let prepared: PreparedStep | undefined;
    let active: State[] = [];
    const enter = (late: EventDate, { time: early }: EventDate): IntervalSteps => {
      active = this.states.filter(({ claim }) => isAlive(claim, early) && isAlive(claim, late.time));
      if (events.some(({ time }) => time === late.time)) this.cross(late, early, active);
      const middle = (early + late.time) / 2;
      const rates = [dynamics.rate.at(middle), dynamics.yield.at(middle)] as const;
      return {
        advance: (step) => {
          const key = [...rates, factory.fixesLength && step.length.toPrecision(10)].join();
          if (key !== prepared?.key) {
            prepared?.release();
            const release = this.arena.mark();
            prepared = { key, release, advance: factory.prepare(middle, step.length) };
          }
          for (const state of active) {
            state.previous.copy(state.field.values);
            prepared.advance(this.moved(state, step, ...rates), step.length);
          }
        },
        valuesOf: (unknowns) => this.layout.onAxes(unknowns.view()),
      };
    };
    const { slices } = rollBack(this.arena, eventDatesOf({ ...this.problem, dynamics }), clock, {
      u: root.field.values,
      change: () => this.lastChange(active, factory.floor),
      enter,
    });
    if (!root.exercisable) return { slices };
    const { reward } = root.claim;
    const pays = (line: number): PiecewiseFunction => this.rules[line].reward(this.states.length - 1, [], 1);
    const obstacle =
      reward.kind === 'payoff' ? this.layout.sampleAxes(pays) : this.layout.onAxes(root.field.obstacle.view());
    return { slices, obstacle };
  }

  /** Applies a date, and loads the claims that live on back to `early`. */
  private cross(date: EventDate, early: number, active: State[]): void {
    const { layout, rules } = this;
    this.held = [];
    const crossed: Values[] = rules.map((each) => each.cross(date, 1).before);
    for (const state of active) {
      const { claim, field } = state;
      const k = this.states.indexOf(state);
      const values = layout.load(
        (line) => crossed[line][k],
        !claim.barriers.some(({ schedule }) => schedule.kind === 'continuous'),
      );
      field.values.view().set(values.map((value, node) => this.paymentAt(layout.spots[node], claim) ?? value));
      state.far = this.farFieldOf(crossed[0][k]);
      state.exercisable = runsFrom(claim.exercise?.schedule, early);
      state.farReward = undefined;
      field.obstacle.view().fill(-Infinity);
      if (!state.exercisable || (claim.reward.kind === 'choice' && !claim.exercise?.frozen)) continue;
      const rewardOn = (line: number): PiecewiseFunction => rules[line].reward(k, crossed[line], 1);
      field.obstacle.view().set(layout.load(rewardOn, false));
      state.farReward = this.farFieldOf(rewardOn(0));
    }
  }

  private moved(state: State, { length, to }: Step, rate: number, dividendYield: number): Marching {
    const { claim, field, exercisable, farReward } = state;
    const choices =
      exercisable && !farReward && claim.reward.kind === 'choice' ? claim.reward.claims.map((k) => this.states[k]) : [];
    const rewards = farReward ? [farReward] : choices.map(({ far }) => far);
    const far = (state.far = rewards.reduce(
      (best, each) => best.raisedTo(each),
      state.far.discounted(length, rate, dividendYield),
    ));
    const constrain = (values?: Vector): boolean => {
      choices.forEach(({ field: { values: choice } }, k) =>
        k === 0 ? field.obstacle.copy(choice) : field.raise(field.obstacle, choice),
      );
      field.holdOnLines(far.below, far.above, values);
      return exercisable;
    };
    return { claim, field, time: to, above: far.above, constrain };
  }

  /** The largest relative change of the last step in any living claim, not in the last claim alone. */
  private lastChange(active: State[], floor: number): number {
    return active.reduce((most, { field, previous }) => {
      this.scratch.combine(1, field.values, -1, previous);
      return Math.max(most, this.scratch.largestRelativeTo(field.values, floor));
    }, 0);
  }

  private roleAt(spot: number, claim: Claim): number {
    const { ends } = this.layout;
    if (this.paymentAt(spot, claim) !== undefined) return FIXED;
    return spot <= ends.min ? ON_LOW_LINE : spot >= ends.max ? ON_HIGH_LINE : FREE;
  }

  /** What a continuous barrier pays, if a node at this spot breaches one. */
  private paymentAt(spot: number, { barriers }: Claim): number | undefined {
    const slack = this.layout.barrierSlack;
    for (const { schedule, lower, upper, outcome } of barriers) {
      const breached = schedule.kind === 'continuous' && (spot <= lower * slack || spot * slack >= upper);
      if (breached && outcome.kind === 'cash') return outcome.amount;
    }
    return undefined;
  }

  private farFieldOf(piecewise: PiecewiseFunction): FarField {
    return FarField.of(piecewise, this.layout.ends);
  }

  private piecewiseOf(k: number, line: number): PiecewiseFunction {
    const { axis, layout } = this;
    const { field, far } = this.states[k];
    const values = (this.held[k] ??= layout.onAxes(field.values.view()));
    const along = axis.nodes.map((_, i) => values[i * layout.axes[1].length + line]);
    return new PiecewiseFunction([
      new Piece(0, 1, 0, new LinearSamples(axis, along, 0, along.length - 1), 0),
      new Piece(justAbove(layout.ends.max), far.above.slope, far.above.intercept, undefined, 0),
    ]);
  }
}
