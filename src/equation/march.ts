import type { DateInterval, Period } from '../engines/common/date-intervals';
import { BackwardMarch } from '../engines/grid/backward-march';
import type { EventDate } from '../problem/timeline';
import { type Lane, NO_OBSTACLE, OBSTACLE, VALUE } from '../wasm/batch';
import { exerciseOnDate } from './dated-exercise';
import type { EquationRun } from './run';
import type { Coefficients, Tables } from './tables';
import { barrierValuesOf, coefficientsOf } from './terms';
import type { UserFunction } from './user-function';

/** Functions are called this share of the maturity inside a period, since they may step at its ends. */
const INSIDE = 3e-9;

/** What the marches of one and of two factors share: the dates, and the values that exercise and barriers impose. */
export abstract class EquationMarch extends BackwardMarch<EquationRun, EquationMarch> {
  readonly lines = [this];
  protected readonly tables: Tables;
  /** What exercise pays, if that is allowed between dates. */
  protected readonly reward: UserFunction | undefined;
  /** Whether the coefficients change with time, and whether what exercise or a barrier pays does. */
  protected readonly isTimed: boolean;
  protected readonly boundsMove: boolean;
  protected abstract readonly lanes: readonly Lane[];
  private obstacle: Float64Array | undefined;
  private period: Pick<Period, 'from' | 'to'> = { from: 0, to: 0 };
  private values: Float64Array | undefined;
  private isAssembled = false;

  constructor(run: EquationRun) {
    super(run);
    const { terms } = run.plan;
    this.tables = run.newTables();
    this.reward = terms.exercise?.times ? undefined : terms.exercise?.value;
    this.isTimed = coefficientsOf(terms).some(({ isTimed }) => isTimed);
    this.boundsMove = [this.reward, ...barrierValuesOf(terms)].some((own) => own?.isTimed);
  }

  cross({ time }: EventDate): void {
    const { tables } = this;
    const { terms } = this.level.plan;
    const values = (this.values = time === terms.maturity ? tables.terminal() : this.read());
    if (time === 0) this.level.finish(values, this.obstacle, tables.width, this.jumpTerm?.());
    else if (time < terms.maturity && terms.exercise?.times?.includes(time))
      exerciseOnDate(tables, terms.exercise.value, time, values);
  }

  begin(interval: DateInterval): void {
    const { lanes, values = this.read() } = this;
    const { width } = this.tables;
    this.period = interval;
    if (!this.obstacle || this.boundsMove) this.loadObstacle(interval.to);
    const { obstacle } = this;
    if (obstacle) for (let at = 0; at < values.length; at++) values[at] = Math.max(values[at], obstacle[at]);
    this.eachBarrierValue(interval.to, (i, j, value) => (values[i * width + j] = value));
    lanes.forEach((lane, j) => {
      for (let i = 0; i < lane.count; i++) lane.set(VALUE, i, values[i * width + j]);
    });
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
    if (this.isTimed || !this.isAssembled) this.assemble(this.tables.coefficients(this.inside(time)));
    this.isAssembled = true;
  }

  protected loadObstacle(time: number): void {
    const { reward, tables, lanes } = this;
    if (this.obstacle && !reward?.isTimed) return;
    const { width, along, across } = tables;
    const obstacle = (this.obstacle = reward && tables.obstacle(reward, this.inside(time)));
    lanes.forEach((lane, j) => {
      lane.fill(OBSTACLE, NO_OBSTACLE);
      if (obstacle && j < across.nodes.length)
        for (let i = along.low; i <= along.high; i++) lane.set(OBSTACLE, i, obstacle[i * width + j]);
    });
  }

  /** The holder who is about to touch a barrier exercises, if that pays more. */
  protected eachBarrierValue(time: number, visit: (i: number, j: number, value: number) => void): void {
    const { tables, obstacle } = this;
    const { along, across, width } = tables;
    tables.eachBarrierNode((i, j, of, isOn) => {
      const value = tables.valueOf(of, along.nodes[i], across.nodes[j], this.inside(time));
      visit(i, j, obstacle && isOn ? Math.max(value, obstacle[i * width + j]) : value);
    });
  }

  protected read(): Float64Array {
    const { width, along } = this.tables;
    const values = new Float64Array(along.nodes.length * width);
    this.lanes.forEach((lane, j) => {
      for (let i = 0; i < lane.count; i++) values[i * width + j] = lane.get(VALUE, i);
    });
    return values;
  }

  private inside(time: number): number {
    const { from, to } = this.period;
    const margin = Math.min(INSIDE * this.level.plan.terms.maturity, (to - from) / 2);
    return Math.max(from + margin, Math.min(time, to - margin));
  }
}
