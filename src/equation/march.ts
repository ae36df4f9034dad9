import type { DateInterval, Period } from '../engines/common/date-intervals';
import { BackwardMarch } from '../engines/grid/backward-march';
import { clamp } from '../numerics/floats';
import type { EventDate } from '../problem/timeline';
import { type Lane, NO_OBSTACLE, OBSTACLE, VALUE } from '../wasm/batch';
import { readLanes, writeLanes } from '../wasm/equation';
import { exerciseOnDate } from './dated-exercise';
import type { EquationLevel } from './level';
import type { Coefficients, Tables } from './tables';
import { barrierValuesOf } from './terms';
import type { UserFunction } from './user-function';

/** Functions are called this share of the maturity inside a period, since they may step at its ends. */
const INSIDE = 3e-9;

/** What the marches of one and of two factors share: the dates, and the values that exercise and barriers impose. */
export abstract class EquationMarch extends BackwardMarch<EquationLevel, EquationMarch> {
  readonly lines = [this];
  protected readonly tables: Tables;
  /** What exercise pays, if that is allowed between dates. */
  protected readonly reward: UserFunction | undefined;
  /** Whether what exercise or a barrier pays changes with time. */
  protected readonly boundsMove: boolean;
  protected abstract readonly lanes: readonly Lane[];
  /**
   * By how much exercise beats the lower and the upper barrier. Nodes beyond are raised by that, so that jumps see a continuous
   * function, and the jumps that cross pay it back.
   */
  protected readonly cliffs = [0, 0];
  private obstacle: Float64Array | undefined;
  private period: Pick<Period, 'from' | 'to'> = { from: 0, to: 0 };
  private values: Float64Array | undefined;
  private isAssembled = false;

  constructor(run: EquationLevel) {
    super(run);
    const { terms } = run.plan;
    this.tables = run.tables;
    this.reward = terms.exercise?.times ? undefined : terms.exercise?.value;

    this.boundsMove = [this.reward, ...barrierValuesOf(terms)].some((own) => own?.isTimed);
  }

  cross({ time }: EventDate): void {
    const { tables } = this;
    const { terms } = this.level.plan;
    const values = (this.values = time === terms.maturity ? tables.terminal() : readLanes(this.lanes));
    if (time === 0) this.level.finish(values, this.obstacle, tables.width, this.jumpTerm?.());
    else if (time < terms.maturity && terms.exercise?.times?.includes(time))
      exerciseOnDate(tables, terms.exercise.value, time, values);
  }

  begin(interval: DateInterval): void {
    const { lanes, values = readLanes(this.lanes) } = this;
    const { width } = this.tables;
    this.period = interval;
    if (!this.obstacle || this.boundsMove) this.loadObstacle(interval.to);
    const { obstacle } = this;
    if (obstacle) for (let at = 0; at < values.length; at++) values[at] = Math.max(values[at], obstacle[at]);
    this.eachBarrierValue(interval.to, (i, j, value) => (values[i * width + j] = value));
    writeLanes(lanes, VALUE, values);
  }

  protected beginPeriod(period: Period, beginsInterval: boolean): void {
    this.period = period;
    this.restart(beginsInterval);
  }

  /** After a date, or a time at which the coefficients are not smooth. */
  protected abstract restart(valuesChanged: boolean): void;

  protected abstract assemble(coefficients: Coefficients): void;

  /** Today's jump term at each node. */
  protected jumpTerm?(): Float64Array | undefined;

  /** Gives the lanes the operator at a time. */
  protected update(time: number): void {
    if (this.tables.isTimed || !this.isAssembled) this.assemble(this.tables.coefficients(this.inside(time)));
    this.isAssembled = true;
  }

  protected loadObstacle(time: number): void {
    const { reward, tables, lanes } = this;
    if (this.obstacle && !reward?.isTimed) return;
    const { width, along } = tables;
    const obstacle = (this.obstacle = reward && tables.obstacle(reward, this.inside(time)));
    if (!obstacle) return lanes.forEach((lane) => lane.fill(OBSTACLE, NO_OBSTACLE));
    obstacle.fill(NO_OBSTACLE, 0, along.low * width).fill(NO_OBSTACLE, (along.high + 1) * width);
    writeLanes(lanes, OBSTACLE, obstacle);
  }

  /** The holder who is about to touch a barrier exercises, if that pays more. */
  protected eachBarrierValue(time: number, visit: (i: number, j: number, value: number) => void): void {
    const { tables, obstacle } = this;
    const { along, width } = tables;
    const valueAt = (of: UserFunction, i: number, j: number): number =>
      tables.barrierValue(of, i, j, this.inside(time));
    tables.eachBarrierNode((i, j, of) => {
      const edge = clamp(i, along.low, along.high);
      const cliff = obstacle ? Math.max(obstacle[edge * width + j] - valueAt(of, edge, j), 0) : 0;
      this.cliffs[+(i > along.last)] = cliff;
      visit(i, j, edge === i && cliff > 0 && obstacle ? obstacle[i * width + j] : valueAt(of, i, j) + cliff);
    });
  }

  private inside(time: number): number {
    const { from, to } = this.period;
    const margin = Math.min(INSIDE * this.level.plan.terms.maturity, (to - from) / 2);
    return Math.max(from + margin, Math.min(time, to - margin));
  }
}
