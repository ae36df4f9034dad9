// The kernels of assembly/equation.ts, where each is documented.
import type { Kernel } from './arena';
import { DIAGONAL, type Field, type Lane, LOWER, UPPER, VALUE } from './batch';
import { Block } from './block';
import { compile } from './compile';
import type { CoreArena } from './core';
import { equationBinary } from './generated/equation';
import { reserveIndices, Vector } from './vector';

type EquationKernels = Record<
  'addExplicitTerms' | 'addToColumn' | 'assembleJumps' | 'assembleLine' | 'solveAcrossLanes',
  Kernel
>;

let compiled: WebAssembly.Module | undefined;
const instances = new WeakMap<WebAssembly.Memory, EquationKernels>();

/** The kernels, working in an arena's memory. */
function kernelsIn({ kernels: { memory } }: CoreArena): EquationKernels {
  let kernels = instances.get(memory);
  if (!kernels) {
    compiled ??= compile(equationBinary);
    kernels = new WebAssembly.Instance(compiled, { env: { memory } }).exports as unknown as EquationKernels;
    instances.set(memory, kernels);
  }
  return kernels;
}

/** The nodes of a line, and how the equation holds on them. `assembleLine` explains the fields. */
export interface LineNodes {
  nodes: Float64Array;
  first: number;
  last: number;
  centralFrom: number;
  centralTo: number;
  reflects: boolean;
}

/** Tables of coefficients. On two factors they are row-major, with a column for each lane. */
export interface LineTerms {
  variance: Float64Array;
  drift: Float64Array;
  rate?: Float64Array;
}

/** The addresses of the three weights at a line's first node, and the bytes to the next node's. */
type Weights = [below: number, own: number, above: number, stride: number];

/** Assembles the lines `from` to `to`. Their coefficients start `gap` entries apart, and have a stride of `stride`. */
function assembleLines(
  arena: CoreArena,
  { nodes, first, last, centralFrom, centralTo, reflects }: LineNodes,
  { variance, drift, rate }: LineTerms,
  { first: from, last: to, gap, stride }: { first: number; last: number; gap: number; stride: number },
  weightsOf: (line: number) => Weights,
): void {
  const { assembleLine } = kernelsIn(arena);
  arena.briefly(() => {
    const [places, variances, drifts, rates] = [nodes, variance, drift, rate].map((own) =>
      own ? arena.copyIn(own) : 0,
    );
    for (let line = from; line <= to; line++) {
      const [below, own, above, bytes] = weightsOf(line);
      const offset = 8 * gap * line;
      // prettier-ignore
      assembleLine(
        below, own, above, bytes, places, nodes.length, first, last,
        variances + offset, drifts + offset, rates && rates + offset, 8 * stride, centralFrom, centralTo, +reflects,
      );
    }
  });
}

/** Sets the operator of the lanes `first` to `last`, each from its column of the tables. */
export function assembleLanes(lanes: readonly Lane[], along: LineNodes, terms: LineTerms, first = 0, last = 0): void {
  assembleLines(lanes[0].arena, along, terms, { first, last, gap: 1, stride: lanes.length }, (j) => {
    const lane = lanes[j];
    const [lower, upper] = [lane.address(LOWER, 0), lane.address(UPPER, 0)];
    const isMirrored = lane.stride < 0;
    return [isMirrored ? upper : lower, lane.address(DIAGONAL, 0), isMirrored ? lower : upper, lane.stride];
  });
}

/** Sets a field of all the lanes from a table with a column for each. */
export function writeLanes(lanes: readonly Lane[], field: Field, table: Float64Array): void {
  const [{ arena }] = lanes;
  arena.briefly(() => {
    const source = arena.copyIn(table);
    lanes.forEach((lane, j) =>
      arena.kernels.copyColumn(lane.address(field, 0), lane.stride, source + 8 * j, 8 * lanes.length, lane.count),
    );
  });
}

/** The lanes' values, as such a table. */
export function readLanes(lanes: readonly Lane[]): Float64Array {
  const [{ arena, count }] = lanes;
  const free = arena.mark();
  const table = new Vector(arena, count * lanes.length);
  lanes.forEach((lane, j) =>
    arena.kernels.copyColumn(table.address + 8 * j, 8 * lanes.length, lane.address(VALUE, 0), lane.stride, count),
  );
  free();
  return table.view().slice();
}

export function addToLane(lane: Lane, field: Field, factor: number, source: Vector): void {
  kernelsIn(lane.arena).addToColumn(lane.address(field, 0), lane.stride, factor, source.address, lane.count);
}

/** The weights of the central first difference at each inner node, at `3 i + k`, or in three runs of `run`. */
function centralWeights(nodes: Float64Array, run = 0): Float64Array {
  const weights = new Float64Array(3 * (run || nodes.length));
  for (let i = 1; i < nodes.length - 1; i++) {
    const [left, right] = [nodes[i] - nodes[i - 1], nodes[i + 1] - nodes[i]];
    const [below, above] = [-right / (left * (left + right)), left / (right * (left + right))];
    [below, -below - above, above].forEach((weight, k) => (weights[run ? k * run + i : 3 * i + k] = weight));
  }
  return weights;
}

/** The terms of a two-factor grid that couple its lanes, where they differ from node to node. */
export class LaneCoupling {
  private readonly kernels: EquationKernels;
  private readonly carry: Block;
  private readonly sources: Block;
  private readonly mixed: Block;
  private readonly slopes: Block;
  private readonly bands: number;
  private readonly scratch: number;
  private readonly alongWeights: number;
  private readonly acrossWeights: number;

  constructor(
    private readonly arena: CoreArena,
    private readonly along: LineNodes,
    private readonly across: LineNodes,
    private readonly width: number,
  ) {
    const rows = along.nodes.length;
    this.kernels = kernelsIn(arena);
    [this.carry, this.sources, this.mixed, this.slopes] = [0, 1, 2, 3].map(() => new Block(arena, rows, width));
    this.bands = arena.allocate(3 * (rows + 1) * width);
    this.scratch = arena.allocate(24 * (width + 2));
    this.alongWeights = arena.copyIn(centralWeights(along.nodes));
    this.acrossWeights = arena.copyIn(centralWeights(across.nodes, width));
  }

  /** `covariance` multiplies the mixed derivative. */
  assemble(terms: LineTerms, covariance: Float64Array, sources: Float64Array): void {
    const { arena, width } = this;
    const { first, last } = this.along;
    assembleLines(arena, this.across, terms, { first, last, gap: width, stride: 1 }, (i) => {
      const at = this.bands + 48 * width * (i >> 1) + 8 * (i & 1);
      return [at, at + 16, at + 32, 48];
    });
    arena.floats.set(covariance, this.mixed.address / 8);
    arena.floats.set(sources, this.sources.address / 8);
  }

  restart(): void {
    this.carry.clear();
  }

  /** Writes `guess` plus the explicit terms of a step. */
  readonly addExplicit = (guess: Block, target: Block): void => {
    const { carry, sources, mixed, slopes } = this;
    // prettier-ignore
    this.kernels.addExplicitTerms(
      target.address, guess.address, carry.address, sources.address, mixed.address,
      this.alongWeights, this.acrossWeights, slopes.address, carry.rows, this.width,
    );
  };

  /** The second solve of a step, in place. */
  solve(values: Block, weight: number): void {
    const { carry, bands, width, scratch } = this;
    this.kernels.solveAcrossLanes(values.address, carry.address, bands, carry.rows, width, weight, scratch);
  }
}

/** Point masses on either side, as assembly/equation/jumps.ts lists them. */
export interface JumpMasses {
  ups: Float64Array;
  downs: Float64Array;
  proportional: boolean;
}

/** The jump term on a line, less a tridiagonal part that the steps take implicitly. */
export class JumpMatrix {
  private readonly spans: number;
  private readonly weights: number;
  /** The values to multiply, followed by the zero that the product reads. */
  private readonly values: number;

  /** The jumps act on the nodes of `line`, and `part` has the coefficients of what is left out. */
  constructor(
    private readonly arena: CoreArena,
    line: LineNodes,
    { ups, downs, proportional }: JumpMasses,
    part: Required<LineTerms>,
  ) {
    const { nodes, first, last } = line;
    const count = nodes.length;
    this.spans = reserveIndices(arena, 2 * count);
    this.weights = arena.reserve(count * (count + 1) + 1);
    this.values = arena.allocate(count + 1);
    arena.briefly(() => {
      const implicit = arena.allocate(3 * count);
      const central = { ...line, centralFrom: 0, centralTo: count, reflects: false };
      const whole = { first: 0, last: 0, gap: 0, stride: 1 };
      assembleLines(arena, central, part, whole, () => [implicit, implicit + 8, implicit + 16, 24]);
      // At an end the compensation leads outwards, but the factor's whole drift does not, and so is assembled in full.
      for (const [node, next] of [
        [0, 1],
        [count - 1, count - 2],
      ]) {
        const weight = part.drift[node] / (nodes[next] - nodes[node]);
        arena.floats[implicit / 8 + 3 * node + 1 + next - node] = weight;
        arena.floats[implicit / 8 + 3 * node + 1] = -weight - part.rate[node];
      }
      const [places, up, down] = [nodes, ups, downs].map((own) => arena.copyIn(own));
      // prettier-ignore
      kernelsIn(arena).assembleJumps(
        this.spans, this.weights, places, count, first, last, up, down, +proportional, implicit, arena.reserve(count),
      );
    });
  }

  apply(lane: Lane, field: Field, into: Vector): void {
    const { kernels } = this.arena;
    kernels.copyColumn(this.values, 8, lane.address(field, 0), lane.stride, lane.count);
    kernels.bandsProduct(this.spans, lane.count, this.weights, this.values, into.address);
  }
}
