import type { BlockMap } from '../../kernels/block';
import { JumpSource } from '../../kernels/jump';
import { type Lane, STAGE, STAGE_FRACTION, VALUE } from '../../kernels/sheet';
import { floats } from '../../numerics/floats';
import type { Coupling } from '../../numerics/lockstep';
import { project } from '../../numerics/projection';
import type { LocalVolatility } from '../../problem/volatility';
import { linearProfile } from '../date-rules';
import { BackwardMarch } from './backward-march';
import type { Period } from './epochs';
import { JumpMeans } from './jump-means';
import { type Level, Line } from './line';

/** TR-BDF2 steps of a problem in the spot alone, on lanes that it shares with other marches. Jumps are explicit. */
export class LineMarch extends BackwardMarch implements Coupling {
  readonly lines: readonly [Line];
  private readonly jumps: { means: JumpMeans; sources: JumpSource[]; inForce: BlockMap[] } | undefined;

  constructor(level: Level, lanes: Lane[]) {
    super(level);
    const { axis, plan } = level;
    const law = level.dynamics.jumps;
    const jumps = (this.jumps = law && {
      means: new JumpMeans(lanes[0].arena, law, axis.nodes, 1, plan.domain),
      sources: lanes.map((lane) => new JumpSource(lane, law.intensity)),
      inForce: [],
    });
    this.lines = [
      new Line(level, lanes, jumps && ((k) => jumps.sources[k].read(jumps.inForce[k], floats(lanes[k].count)))),
    ];
  }

  beforePredict(k: number): void {
    this.couple(k, this.laterTime - STAGE_FRACTION * (this.laterTime - this.time), VALUE, STAGE);
  }

  beforeCorrect(k: number): void {
    this.couple(k, this.time, STAGE, VALUE);
  }

  protected beginPeriod(period: Period): void {
    const { volatility } = this.level.dynamics;
    const [{ active, fields }] = this.lines;
    for (const k of active) {
      if (!this.jumps) break;
      this.jumps.inForce[k] = this.jumps.means.for(fields[k]);
      // Only the solver for a single boundary can place it between nodes with jumps.
      if (this.level.plan.contacts[k] === 'anywhere') fields[k].lane.setSmoothPasting(false);
    }
    if (volatility.kind === 'local') this.loadVolatilities(volatility, period.from);
    else this.assemble(period, volatility.at(0, period.from), 0);
  }

  protected step(period: Period): void {
    const { volatility } = this.level.dynamics;
    const { active, fields } = this.lines[0];
    for (const k of active) fields[k].lane.step = this.laterTime - this.time;
    if (volatility.kind !== 'local') return;
    const weight = volatility.lateWeight((this.time + this.laterTime) / 2);
    this.assemble(period, 1 - weight, weight);
  }

  /** Readies a stage that starts from one field and solves for the other. */
  private couple(k: number, time: number, from: typeof STAGE | typeof VALUE, to: typeof STAGE | typeof VALUE): void {
    const { fields } = this.lines[0];
    const field = fields[k];
    if (field.lane.step === 0) return;
    this.jumps?.sources[k].add(from, this.jumps.inForce[k], field.first, field.last);
    if (this.level.plan.frame.moving && field.exercisable) field.loadObstacle(this.scale(time));
    field.follow(fields, to);
  }

  private assemble(period: Period, earlyWeight: number, lateWeight: number): void {
    const rate = this.level.dynamics.rate.at(period.from);
    const { active, fields } = this.lines[0];
    for (const k of active) {
      const { lane, first, last } = fields[k];
      lane.assemble(first, last, earlyWeight, lateWeight, this.drift(period), rate);
    }
  }

  private loadVolatilities(volatility: LocalVolatility, time: number): void {
    const { axis } = this.level;
    const [{ active, fields }] = this.lines;
    const table = (slice: number): Float64Array =>
      project(linearProfile(volatility.slices[slice]), axis, 1, 1, axis.nodes.length - 2);
    const early = table(volatility.early(time));
    const late = table(volatility.late(time));
    for (const k of active) fields[k].lane.setVolatilities(early, late);
  }
}
