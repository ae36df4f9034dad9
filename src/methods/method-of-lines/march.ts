import type { MethodArena } from '../../wasm/methods';
import { Vector } from '../../wasm/vector';
import type { Constraint } from '../../numerics/complementarity/choices';
import { addCounts } from '../../numerics/complementarity/problem';
import { floats } from '../../numerics/floats';
import type { HjbMultigrid } from '../../numerics/hjb/choices';
import { type AddPair, Pencil } from '../../numerics/pencil';
import type { PiecewiseFunction } from '../../numerics/piecewise-function';
import { project, sample } from '../../numerics/projection';
import { onHats } from '../../numerics/splines/hats';
import { Axis } from '../../numerics/samples';
import { driftAt } from '../../problem/analysis';
import { type Dynamics, type Problem, rootOf } from '../../problem/problem';
import { type EventDate, paysDividend, runsFrom } from '../../problem/timeline';
import { DateRules } from '../../solver/date-rules';
import { extended } from '../common/far-field';
import { NodeSolution } from '../common/node-solution';
import { changeOverNewOrOld, type IntervalSteps, rollBack } from '../common/roll-back';
import { changeFloor, type Clock, eventDatesOf } from '../common/time-grid';
import { constrained, unconstrained } from './constraint';
import { type Control, followsGamma, type Nonlinear } from './control-options';
import { controlled } from './controlled';
import { End } from './ends';
import type { Layout } from './layout';
import { RiskFree } from './risk-free';
import type { Space } from './space';
import type { Integrator } from './stepper';
import { swept } from './swept';
import type { JumpTerm, SemiDiscrete } from './system';

/** A relative shift that moves a spot to one side of a kink or a jump. */
const BESIDE = 1e-13;

export interface MarchPlan extends Nonlinear<Control | HjbMultigrid> {
  problem: Problem;
  layout: Layout;
  integrator: Integrator;
  constraint: Constraint | undefined;
}

/** One solve of one claim, from maturity back to now. Dates that transform the solution need a space of one factor. */
export class March {
  private readonly axis: Axis;
  private readonly width: number;
  private readonly floor: number;
  private readonly rules: DateRules;
  private readonly ends: End[];
  private readonly jumps: JumpTerm | undefined;
  private readonly u: Vector;
  private readonly work: Vector;
  private readonly riskFree: RiskFree | undefined;
  /** The date that the unknowns have reached. */
  private time = 0;
  /** What exercise pays at each node in the present interval, if it is allowed there. */
  private obstacle: Float64Array | undefined;
  private counts: Record<string, number> | undefined;

  constructor(
    private readonly arena: MethodArena,
    private readonly plan: MarchPlan,
    private readonly space: Space,
    private readonly clock: Clock,
    private readonly dynamics: Dynamics,
  ) {
    const { problem, layout } = plan;
    this.axis = new Axis(space.spots);
    this.width = space.states?.length ?? 1;
    this.floor = changeFloor(problem);
    this.rules = new DateRules(problem.claims, { axis: this.axis, held: () => this.held() });
    this.ends = layout.barriers.map((isBarrier, k) => new End(arena, space, dynamics, k === 1, isBarrier));
    this.jumps = dynamics.jumps && space.jumps(arena, dynamics.jumps.law, dynamics.jumps.intensity);
    this.work = new Vector(arena, space.spots.length * this.width);
    this.u = new Vector(arena, this.work.length);
    if (plan.solvesAdjustment && RiskFree.appliesTo(problem))
      this.riskFree = new RiskFree(arena, problem, space, dynamics);
  }

  run(): NodeSolution {
    const { space, dynamics, u } = this;
    const dates = eventDatesOf(this.plan.problem);
    const { slices, steps, iterations } = rollBack(this.arena, dates, this.clock, {
      u,
      change: changeOverNewOrOld(this.floor),
      enter: (late, early) => this.enter(late, early.time, late === dates.at(-1)),
    });
    if (this.riskFree) u.add(1, this.riskFree.at(0));
    return new NodeSolution({
      slices,
      steps,
      iterations,
      axes: space.states ? [space.spots, space.states] : [space.spots],
      state: dynamics.volatility.kind === 'stochastic' ? dynamics.volatility.v0 : undefined,
      obstacle: this.obstacle,
      today: space.states ? undefined : this.rules.cross(dates[0], 1).today[0],
      counts: (space.counts ?? this.counts) && { ...space.counts, ...this.counts },
    });
  }

  /** Applies the later date, and builds the system that holds back to the time `early`. */
  private enter(late: EventDate, early: number, isMaturity: boolean): IntervalSteps {
    const { u, work, riskFree } = this;
    const values = this.valuesBefore(late, isMaturity);
    this.obstacle = this.obstacleFrom(early);
    const release = this.arena.mark();
    const system = this.systemAt((late.time + early) / 2, this.obstacle);
    if (values) {
      work.view().set(values);
      u.copy(work);
      system.pencil.solve(0, work, u);
    }
    return {
      advance: this.plan.integrator.start(system, followsGamma(this.plan.problem.dynamics)),
      valuesOf: (unknowns, time) => {
        system.pencil.mass.apply(unknowns, work);
        if (riskFree) work.add(1, riskFree.at(time));
        const values = floats(work.length);
        values.set(work.view());
        return values;
      },
      leave: () => {
        this.time = early;
        if (system.implicit.counts) addCounts((this.counts ??= {}), system.implicit.counts);
        for (const end of this.ends) end.advance(early);
        release();
      },
    };
  }

  /** The values at the nodes just before a date, or undefined if the date leaves the solution as it is. */
  private valuesBefore(date: EventDate, isMaturity: boolean): Float64Array | undefined {
    if (!isMaturity && !paysDividend(date) && date.schedules.length === 0) return undefined;
    const { axis } = this;
    const last = axis.nodes.length - 1;
    const [piecewise] = this.rules.cross(date, 1).before;
    for (const end of [...this.ends, ...(this.riskFree?.ends ?? [])]) end.restart(piecewise, date.time);
    if (this.riskFree) return new Float64Array(last + 1);
    if (followsGamma(this.dynamics))
      return this.withoutRipples(piecewise, isMaturity && this.plan.projectsPayoff === true);
    const asItIs = isMaturity && this.plan.layout.resolves(piecewise);
    return this.onEveryState(asItIs ? sample(piecewise, axis, 1) : project(piecewise, axis, 1, 0, last));
  }

  /**
   * Node values for a model that follows the sign of gamma. Kinks and jumps lie on nodes, and a jump takes its mean. The
   * usual corrections near a kink are left out, since they would add gamma of the wrong sign.
   */
  private withoutRipples(piecewise: PiecewiseFunction, projects: boolean): Float64Array {
    const { nodes } = this.axis;
    const heightAt = (spot: number, side = 0): number => piecewise.pieceAt(spot * (1 + side * BESIDE)).value(spot);
    const values = projects
      ? onHats(this.arena, nodes, heightAt)
      : nodes.map((spot) => (heightAt(spot, -1) + heightAt(spot, 1)) / 2);
    values[0] = heightAt(nodes[0], -1);
    values[nodes.length - 1] = heightAt(nodes[nodes.length - 1], 1);
    return values;
  }

  private obstacleFrom(time: number): Float64Array | undefined {
    const isAmerican = runsFrom(rootOf(this.plan.problem).exercise?.schedule, time);
    const reward = isAmerican ? this.rules.reward(0, [], 1) : undefined;
    for (const end of this.ends) end.offer(reward);
    return reward && this.onEveryState(sample(reward, this.axis, 1));
  }

  private systemAt(time: number, obstacle: Float64Array | undefined): SemiDiscrete {
    const { arena, space, dynamics, ends, jumps, floor, riskFree } = this;
    for (const end of ends) end.choose(time);
    const fillFor =
      (choice: Dynamics) =>
      (add: AddPair): void => {
        const { volatility } = choice;
        const variance = volatility.at(this.plan.problem.spot, time) ** 2;
        const decay = choice.rate.at(time) + (choice.jumps?.intensity ?? 0);
        space.fill({ volatility, variance, drift: driftAt(choice, time), decay }, add);
        for (const end of ends) end.fill(choice, time, add);
      };
    const pencil = new Pencil(
      arena,
      this.work.length,
      fillFor(dynamics),
      space.states ? { kind: 'general', floor } : { kind: 'band' },
    );
    const implicit = obstacle
      ? constrained(arena, pencil, obstacle, space, floor, this.plan.constraint)
      : unconstrained(pencil);
    const addForcing = (at: number, weight: number, target: Vector): void => {
      for (const end of ends) end.addForcing(at, time, weight, target);
      for (const end of riskFree?.ends ?? []) end.addForcing(at, time, -weight, target);
    };
    const linear = { arena, pencil, jumps, implicit, floor, addForcing };
    const { control } = this.plan;
    const { sense, choices } = dynamics.controls ?? { sense: 1, choices: [dynamics] };
    const each = choices.map((choice) => ({ fill: fillFor(choice) }));
    if (control?.type === 'multigrid') {
      const solver = swept(arena, space.spots, { sense, each }, obstacle, control);
      return { ...linear, implicit: { ...controlled(linear, { sense, each }), ...solver } };
    }
    if (!dynamics.controls) return linear;
    const known = riskFree && ((at: number) => riskFree.at(at));
    return { ...linear, implicit: controlled(linear, { sense, each, known }, control) };
  }

  private held(): PiecewiseFunction {
    const [below, above] = this.ends.map((end) => end.lineAt(this.time));
    return extended(this.space.curve(this.u.view().slice()), below, above);
  }

  private onEveryState(values: Float64Array): Float64Array {
    if (this.width === 1) return values;
    return Float64Array.from({ length: this.work.length }, (_, row) => values[Math.floor(row / this.width)]);
  }
}
