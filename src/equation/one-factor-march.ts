import type { Coupling } from '../numerics/lockstep';
import { type Field, type Lane, STAGE, STAGE_FRACTION, VALUE } from '../wasm/batch';
import { addToLane, assembleLanes, readLanes } from '../wasm/equation';
import { Vector } from '../wasm/vector';
import { JumpTerm } from './jump-term';
import type { EquationLevel } from './level';
import { EquationMarch } from './march';
import { isPasted } from './plan';
import type { Coefficients } from './tables';

/** TR-BDF2 steps of one factor, on a lane of a tridiagonal batch. */
export class OneFactorMarch extends EquationMarch implements Coupling {
  private readonly jumps: JumpTerm | undefined;
  /** The cash flow at each node, if there is one. */
  private readonly cash: Vector | undefined;

  constructor(
    run: EquationLevel,
    protected readonly lanes: readonly [Lane],
  ) {
    super(run);
    const [lane] = lanes;
    const { jumps, cashFlow } = run.plan.terms;
    this.jumps = lane.policy = jumps && new JumpTerm(lane, this.tables.along, jumps, run);
    this.cash = cashFlow.field === 0 ? undefined : new Vector(lane.arena, lane.count);
  }

  /** Whether anything must be done before each stage. */
  get isCoupled(): boolean {
    return this.boundsMove || (this.cash ?? this.jumps) !== undefined;
  }

  beforePredict(): void {
    const time = this.laterTime - STAGE_FRACTION * (this.laterTime - this.time);
    this.impose(time, [VALUE]);
    this.addCash(1);
    this.jumps?.beforePredict(time);
  }

  /** The second stage's right-hand side is STAGE + √2 (STAGE - VALUE), so a source enters VALUE with a factor of -1 / √2. */
  beforeCorrect(): void {
    this.addCash(-1);
    this.impose(this.time, [VALUE, STAGE]);
    this.addCash(-Math.SQRT1_2);
    this.jumps?.beforeCorrect(this.time);
  }

  protected restart(): void {
    this.lanes[0].setSmoothPasting(isPasted(this.level.plan.terms));
    this.jumps?.restart();
  }

  protected step(): void {
    this.lanes[0].step = this.laterTime - this.time;
    this.update((this.time + this.laterTime) / 2);
  }

  protected assemble({ lines: [terms], cash }: Coefficients): void {
    assembleLanes(this.lanes, this.tables.along, this.jumps?.withImplicitPart(terms) ?? terms);
    this.cash?.view().set(cash);
  }

  protected override jumpTerm(): Float64Array | undefined {
    return this.jumps?.whole(readLanes(this.lanes), this.cliffs);
  }

  private addCash(factor: number): void {
    const { cash, jumps, lanes } = this;
    const weight = factor * STAGE_FRACTION * lanes[0].step;
    if (cash) addToLane(lanes[0], VALUE, weight, cash);
    this.cliffs.forEach((cliff, s) => {
      if (jumps && cliff > 0) addToLane(lanes[0], VALUE, -cliff * weight, jumps.crossing[s]);
    });
  }

  /** A barrier's row has no operator, so a stage returns what its `fields` hold. */
  private impose(time: number, fields: readonly Field[]): void {
    if (!this.boundsMove) return;
    this.loadObstacle(time);
    this.eachBarrierValue(time, (i, _, value) => fields.forEach((field) => this.lanes[0].set(field, i, value)));
  }
}
