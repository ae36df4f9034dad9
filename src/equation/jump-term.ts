// Implicit jumps in the steps of one lane. The tridiagonal solve takes the small jumps as a diffusion, and the large ones'
// rate and compensation. A fixed-point iteration brings in the rest, the difference from the true term, so the split
// changes the speed alone.
import { LocalValues, readCubic } from '../numerics/samples';
import { type Lane, type Policy, STAGE, STAGE_FRACTION, VALUE } from '../wasm/batch';
import { addToLane, JumpMatrix, type LineTerms } from '../wasm/equation';
import { Vector } from '../wasm/vector';
import type { FactorNodes } from './factor-mesh';
import type { EquationLevel } from './level';
import type { LevyMeasure } from './levy-measure';

/** Jumps are small if more than so many on one side would come in a mean step. */
const JUMPS_IN_STEP = 0.25;
/** The iteration ends when all the stages' last changes together would be this share of the tolerance. */
const SETTLED = 0.05;
const LEAST_CHANGE = 1e-13;
const MOST_ITERATIONS = 60;

export class JumpTerm implements Policy {
  readonly oneStage = false;
  /** At each node, the jumps a year beyond the lowest and the highest node that is past no barrier. */
  readonly crossing: Vector[];
  private readonly implicit: Required<LineTerms>;
  private readonly matrix: JumpMatrix;
  /** The explicit term of this stage and of the one before, with their times. */
  private source: Vector;
  private earlier: Vector;
  private times: number[] = [];
  private readonly change: Vector;
  private readonly values: Vector;
  private readonly allowed: number;

  constructor(
    private readonly lane: Lane,
    private readonly line: FactorNodes,
    measure: LevyMeasure,
    private readonly run: EquationLevel,
  ) {
    const { plan, level } = run;
    const { nodes, vanishes } = line;
    const top = nodes.length - 1;
    // A cut has no jumps, since they would mostly lead beyond it.
    const [first, last] = [Math.max(line.first, +!vanishes[0]), Math.min(line.last, top - +!vanishes[1])];
    const steps = plan.stepCount(level);
    const [variance, drift, rate] = [0, 1, 2].map(() => new Float64Array(nodes.length));
    measure.masses(level).forEach((side, s) => {
      const frequent = side.sizeExceeded((JUMPS_IN_STEP * steps) / plan.terms.maturity);
      for (let i = first; i <= last; i++) {
        const unit = measure.unitAt(nodes[i]);
        if (unit === 0) continue;
        const cell = (nodes[Math.min(i + 1, top)] - nodes[Math.max(i - 1, 0)]) / (2 * Math.abs(unit));
        const split = side.split(i > 0 && i < top ? Math.max(frequent, cell) : cell);
        variance[i] += unit * unit * split.variance;
        drift[i] += (1 - 2 * s) * unit * split.mean;
        rate[i] += split.intensity;
      }
    });

    this.implicit = { variance, drift, rate };
    this.matrix = new JumpMatrix(lane.arena, { ...line, first, last }, measure.forKernel(level), this.implicit);
    [this.source, this.earlier, this.change, this.values] = [0, 1, 2, 3].map(() => new Vector(lane.arena, lane.count));
    this.crossing = [line.low, line.high].map((edge, s) => {
      const intensities = nodes.map((x, i) => {
        const unit = measure.unitAt(x);
        if (i < first || i > last || unit === 0) return 0;
        return measure.masses(level)[unit > 0 ? s : 1 - s].split(Math.abs((nodes[edge] - x) / unit)).intensity;
      });
      return Vector.of(lane.arena, intensities);
    });
    const { tolerance, size } = plan.survey;
    this.allowed = Math.max((SETTLED * tolerance) / (steps * size), LEAST_CHANGE);
  }

  withImplicitPart({ variance, drift, rate }: LineTerms): LineTerms {
    const { implicit } = this;
    return {
      variance: variance.map((own, i) => own + implicit.variance[i]),
      drift: drift.map((own, i) => own + implicit.drift[i]),
      rate: rate?.map((own, i) => own + implicit.rate[i]),
    };
  }

  restart(): void {
    this.times = [];
    this.matrix.apply(this.lane, VALUE, this.source);
  }

  beforePredict(time: number): void {
    this.extrapolate(time);
    addToLane(this.lane, VALUE, this.weight, this.source);
  }

  beforeCorrect(time: number): void {
    addToLane(this.lane, VALUE, -this.weight, this.source);
    this.extrapolate(time);
    addToLane(this.lane, VALUE, -Math.SQRT1_2 * this.weight, this.source);
  }

  prepare(): void {
    this.run.iterations++;
  }

  settle(unknown: typeof VALUE | typeof STAGE, solve: () => void): void {
    const { lane, source, change, values, weight } = this;
    for (let iteration = 1; ; iteration++) {
      this.matrix.apply(lane, unknown, change);
      change.add(-1, source);
      source.add(1, change);
      addToLane(lane, unknown === STAGE ? VALUE : STAGE, weight, change);
      const { kernels } = lane.arena;
      kernels.copyColumn(values.address, 8, lane.address(unknown, 0), lane.stride, lane.count);
      solve();
      kernels.copyColumn(change.address, 8, lane.address(unknown, 0), lane.stride, lane.count);
      change.add(-1, values);
      const moved = change.largestRelativeTo(values, this.run.plan.survey.size || 1);
      if (!(moved > this.allowed) || iteration === MOST_ITERATIONS) return;
      this.run.iterations++;
    }
  }

  /** The whole jump term of the lane's `values`, which beyond the barriers are raised by `cliffs`. */
  whole(values: Float64Array, cliffs: readonly number[]): Float64Array {
    const { nodes } = this.line;
    const { variance, drift, rate } = this.implicit;
    const local = new LocalValues();
    this.matrix.apply(this.lane, VALUE, this.change);
    cliffs.forEach((cliff, s) => this.change.add(-cliff, this.crossing[s]));
    return this.change.view().map((explicit, i) => {
      const first = Math.max(i - 1, 0);
      readCubic(nodes, first, values, first, Math.min(i + 1, nodes.length - 1) - first + 1, nodes[i], local);
      return explicit + (variance[i] * local.curvature) / 2 + drift[i] * local.slope - rate[i] * values[i];
    });
  }

  /** What a source is multiplied by in a stage. */
  private get weight(): number {
    return STAGE_FRACTION * this.lane.step;
  }

  /** Guesses the next stage's term by a line through the last two. */
  private extrapolate(time: number): void {
    const { source, earlier, times } = this;
    const share = times.length > 1 ? (time - times[1]) / (times[1] - times[0]) || 0 : 0;
    earlier.combine(1 + share, source, -share, earlier);
    [this.source, this.earlier] = [earlier, source];
    this.times = [...times.slice(-1), time];
  }
}
