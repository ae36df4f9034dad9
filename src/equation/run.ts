import type { Approximation } from '../accuracy/extrapolation';
import { type Job, runEach } from '../accuracy/task';
import { type Coupling, type March, runMarches } from '../numerics/lockstep';
import { LocalValues, readCubic } from '../numerics/samples';
import type { Contact, Lane } from '../wasm/batch';
import { core } from '../wasm/core';
import { contactOnLine } from './contact';
import type { FactorNodes } from './factor-mesh';
import type { EquationLevel } from './level';
import { OneFactorMarch } from './one-factor-march';
import { type EquationPlan, isAmerican } from './plan';
import { cellOf, firstOfFour, LaneReading, smoothRun } from './reading';
import { Tables } from './tables';
import { PairMarch } from './two-factor-march';

const onLane = new LocalValues();
/** The values, slopes and curvatures along the four lanes around a point. */
const onLanes = new Float64Array(12);

/** One level of a plan: first a job to run, then the solution to read. Its "spot" is the factor along the lanes. */
export class EquationRun implements Approximation, EquationLevel, Job, March {
  /** Levels of one factor share a tridiagonal batch. Two factors fill the SIMD lanes by themselves. */
  runner: Job['runner'];
  /** In the plan's order. */
  readonly factors: FactorNodes[];
  readonly tables: Tables;
  readonly nodes: Float64Array;
  readonly steps: number;
  readonly contacts: readonly Contact[];
  failure: unknown;
  coupling: Coupling | undefined;
  /** Of the jump term. */
  iterations = 0;
  private laneAt: (lane: number) => LaneReading = () => new LaneReading(this.factors[0], this.nodes);

  /** For the check of the cut, a run may be a narrowed form of a `wider` one. */
  constructor(
    readonly plan: EquationPlan,
    readonly level: number,
    wider?: EquationRun,
  ) {
    const { terms, meshes } = plan;
    const isAlone = meshes.length === 1;
    // The exact solve with an obstacle needs weights that are not negative.
    const isCentral = !isAlone || !isAmerican(terms) || terms.jumps !== undefined;
    this.runner = isAlone ? runMarches : runEach;
    this.factors = meshes.map((mesh) => mesh.nodes(level, isCentral, wider !== undefined));
    this.nodes = this.factors[0].nodes;
    this.steps = plan.stepCount(level);
    this.tables = new Tables(plan, this.factors, wider?.tables);
    const reward = isAlone && isAmerican(terms) ? terms.exercise?.value : undefined;
    this.contacts = [terms.jumps ? 'anywhere' : reward ? contactOnLine(terms, this.tables, reward) : 'high'];
  }

  start([lane]: Lane[]): Iterator<void> {
    const march = new OneFactorMarch(this, [lane]);
    this.coupling = march.isCoupled ? march : undefined;
    return march.run([]);
  }

  run(): void {
    core.use((arena) => {
      const steps = new PairMarch(this, arena).run([]);
      while (!steps.next().done);
    });
  }

  /** Keeps today's tables, which have `width` columns. */
  finish(values: Float64Array, obstacle: Float64Array | undefined, width: number, jumpTerm?: Float64Array): void {
    // The first level is solved for the check of the cut, and need not be again.
    this.runner = () => undefined;

    this.tables.release();
    const readings: (LaneReading | undefined)[] = [];
    const columnOf = (table: Float64Array, j: number): Float64Array =>
      width > 1 ? this.nodes.map((_, i) => table[i * width + j]) : table;
    this.laneAt = (j) =>
      (readings[j] ??= new LaneReading(
        this.factors[0],
        columnOf(values, j),
        obstacle && columnOf(obstacle, j),
        jumpTerm,
      ));
  }

  /** With two factors, `across` takes the derivatives in the second: as its value the mixed one. */
  read(spot: number, _time: number, out: LocalValues, state = NaN, across?: LocalValues): void {
    const lines = this.factors.at(1);
    if (!lines) return this.laneAt(0).read(spot, out);
    const { nodes } = lines;
    const cell = cellOf(lines, state);
    if (nodes[cell] === state && !across) return this.laneAt(cell).read(spot, out);
    const [from, to] = smoothRun(lines, cell, false);
    const first = firstOfFour(cell, from, to);
    const count = Math.min(to - first + 1, 4);
    const nearest = lines.axis.nearest(state);
    for (let k = 0; k < count; k++) {
      this.laneAt(first + k).read(spot, onLane);
      [onLanes[k], onLanes[4 + k], onLanes[8 + k]] = [onLane.value, onLane.slope, onLane.curvature];
      if (first + k === nearest) out.region = onLane.region;
    }
    readCubic(nodes, first, onLanes, 8, count, state, onLane);
    out.curvature = onLane.value;
    readCubic(nodes, first, onLanes, 4, count, state, onLane);
    out.slope = onLane.value;
    const mixed = onLane.slope;
    readCubic(nodes, first, onLanes, 0, count, state, across ?? onLane);
    out.value = (across ?? onLane).value;
    out.otherTerms = 0;
    if (across) across.value = mixed;
  }
}
