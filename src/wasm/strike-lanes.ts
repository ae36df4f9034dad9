// Calls or puts that differ in their strikes alone, as SIMD lanes. assembly/chain/lanes.ts has the layout.
import { STAGE_FRACTION } from './batch';
import { Block, type BlockMap } from './block';
import { type ChainArena, chainKernels } from './chain';

export const LANES = 8;
/** Of a row of the shared matrix, as in assembly/batch/layout.ts. */
const FIELDS = 10;
const OBSTACLE = 4;
/** The second stage takes a line through the jump terms at the start and after the first, by these shares of the step. */
const LATE_SHARE = -0.5 / (STAGE_FRACTION * Math.SQRT2);
const EARLY_SHARE = -STAGE_FRACTION / Math.SQRT2 - LATE_SHARE;

/** The spot becomes max(factor spot - amount, 0). */
interface Drop {
  factor: number;
  amount: number;
}

/** The term intensity (mean - u), on blocks of `LANES` columns. */
export interface LaneJumps {
  intensity: number;
  mean: BlockMap;
}

/** Up to `LANES` options. The addresses are of one f64 for each. */
interface Group {
  values: Block;
  strikes: number;
  signedStrikes: number;
  hints: number;
}

export class StrikeLanes {
  private readonly count: number;
  private readonly nodes: number;
  private readonly system: number;
  private readonly volatilities: number;
  private readonly groups: Group[] = [];
  private readonly stage: Block;
  private readonly earlyJumps: Block;
  private readonly lateJumps: Block;
  /** In bytes: from a block's address to the first row that is swept, and from there to the next. */
  private readonly start: number;
  private readonly stride: number;

  /** `sign` is 1 for calls and -1 for puts. The values start as the payoffs. */
  constructor(
    private readonly arena: ChainArena,
    nodes: Float64Array,
    private readonly sign: number,
    strikes: readonly number[],
    private readonly jumps: LaneJumps | undefined,
  ) {
    const count = (this.count = nodes.length);
    const newBlock = (): Block => new Block(arena, count, LANES);
    this.start = sign > 0 ? 0 : 8 * LANES * (count - 1);
    this.stride = 8 * LANES * sign;
    this.nodes = arena.copyIn(nodes);
    this.system = arena.allocate(FIELDS * count);
    this.volatilities = arena.allocate(2 * count);
    this.stage = newBlock();
    [this.earlyJumps, this.lateJumps] = jumps ? [newBlock(), newBlock()] : [this.stage, this.stage];
    const signed = arena.copyIn(nodes.map((node) => sign * node));
    arena.kernels.copyColumn(this.firstRow + 8 * OBSTACLE, 8 * FIELDS * sign, signed, 8, count);
    arena.floats.fill(1, this.volatilities / 8, this.volatilities / 8 + count);
    for (let first = 0; first < strikes.length; first += LANES) {
      const own = strikes.slice(first, first + LANES);
      while (own.length < LANES) own.push(own[0]);
      this.groups.push({
        values: newBlock(),
        strikes: arena.copyIn(own),
        signedStrikes: arena.copyIn(own.map((strike) => sign * strike)),
        hints: arena.allocate(LANES),
      });
    }
    this.exercise();
  }

  /** Sets the two tables of volatility by node that `assemble` blends. They start as ones and zeros. */
  setVolatilities(early: Float64Array, late: Float64Array): void {
    this.arena.floats.set(early, this.volatilities / 8);
    this.arena.floats.set(late, this.volatilities / 8 + this.count);
  }

  assemble(earlyWeight: number, lateWeight: number, drift: number, rate: number): void {
    const { count, volatilities } = this;
    this.arena.kernels.assembleDiffusion(
      this.firstRow,
      8 * FIELDS * this.sign,
      this.nodes,
      count,
      0,
      count - 1,
      volatilities,
      volatilities + 8 * count,
      earlyWeight,
      lateWeight,
      drift,
      rate,
      0,
    );
  }

  /** One TR-BDF2 step, with jumps as an explicit term. */
  step(length: number, mayExercise: boolean): void {
    const { system, count, start, stride, stage, earlyJumps, lateJumps, jumps } = this;
    const { kernels } = this.arena;
    kernels.factorShared(system, count, length);
    for (const group of this.groups) {
      const { values } = group;
      if (jumps) {
        this.findJumpTerms(jumps, values, earlyJumps);
        this.combine(stage, 1, values, STAGE_FRACTION * length, earlyJumps);
      }
      kernels.eliminateFirst(system, count, stride, (jumps ? stage : values).address + start, stage.address + start);
      this.finishStage(group, stage, earlyJumps, mayExercise);
      if (jumps) {
        this.findJumpTerms(jumps, stage, lateJumps);
        this.combine(values, 1, values, EARLY_SHARE * length, earlyJumps);
        this.combine(values, 1, values, LATE_SHARE * length, lateJumps);
      }
      kernels.eliminateSecond(system, count, stride, stage.address + start, values.address + start);
      this.finishStage(group, values, lateJumps, mayExercise);
    }
  }

  /** Goes back across a dividend. */
  drop({ factor, amount }: Drop): void {
    const { kernels } = this.arena;
    const image: BlockMap = (source, target) =>
      kernels.dropColumns(source.address, target.address, this.count, LANES, this.nodes, factor, amount);
    for (const { values } of this.groups) values.replaceBy(image, this.stage);
  }

  /** Raises the values to the payoffs. */
  exercise(): void {
    for (const { values, strikes } of this.groups)
      this.arena.kernels.exerciseColumns(values.address, this.count, LANES, this.nodes, this.sign, strikes);
  }

  /** Replaces the values by an image of those of the same options on other nodes. */
  takeFrom(other: StrikeLanes, image: BlockMap): void {
    this.groups.forEach(({ values }, k) => image(other.groups[k].values, values));
  }

  valueAt(lane: number, node: number): number {
    return this.groups[Math.floor(lane / LANES)].values.get(node, lane % LANES);
  }

  /** For each lane. Those that pad the last group follow. */
  jumpTermsAt(node: number): number[] {
    const { jumps, lateJumps } = this;
    return this.groups.flatMap(({ values }) => {
      if (jumps) this.findJumpTerms(jumps, values, lateJumps);
      return Array.from({ length: LANES }, (_, lane) => (jumps ? lateJumps.get(node, lane) : 0));
    });
  }

  /** The matrix's row for node 0. */
  private get firstRow(): number {
    return this.system + (this.sign > 0 ? 0 : 8 * FIELDS * (this.count - 1));
  }

  private finishStage({ signedStrikes, hints }: Group, partial: Block, sources: Block, mayExercise: boolean): void {
    const { system, count, start, stride } = this;
    const { kernels } = this.arena;
    const first = partial.address + start;
    if (mayExercise)
      kernels.pasteLanes(system, count, stride, first, signedStrikes, hints, this.jumps ? sources.address + start : 0);
    kernels.substituteLanes(system, count, stride, first, mayExercise ? signedStrikes : 0);
  }

  private findJumpTerms({ intensity, mean }: LaneJumps, values: Block, terms: Block): void {
    mean(values, terms);
    this.combine(terms, intensity, terms, -intensity, values);
  }

  private combine(target: Block, p: number, a: Block, q: number, b: Block): void {
    this.arena.kernels.combineVectors(target.address, p, a.address, q, b.address, LANES * this.count);
  }
}

/**
 * Takes lines of values back across a dividend, in place. They have a row for each node and an even number of columns.
 * `callStrike` is given for an American call, which may be exercised just before.
 */
export function dropLines(lines: Float64Array, nodes: Float64Array, drop: Drop, callStrike?: number): void {
  const count = nodes.length;
  const width = lines.length / count;
  chainKernels.use((arena) => {
    const [source, spots, target] = [arena.copyIn(lines), arena.copyIn(nodes), arena.reserve(lines.length)];
    arena.kernels.dropColumns(source, target, count, width, spots, drop.factor, drop.amount);
    if (callStrike !== undefined)
      arena.kernels.exerciseColumns(
        target,
        count,
        width,
        spots,
        1,
        arena.copyIn(Array<number>(width).fill(callStrike)),
      );
    lines.set(arena.floats.subarray(target / 8, target / 8 + lines.length));
  });
}
