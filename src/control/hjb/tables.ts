// Calls the user's functions at the nodes of one grid, and checks what they return.
import type { PricingError } from '../../errors/pricing-error';
import { type ControlGrid, termCount, TERMS } from '../../wasm/hjb';
import { clamp } from '../../numerics/floats';
import { invalid } from '../../request/invalid';
import { alternatives, mustBe } from '../../request/wording';
import { type Breaks, cellMean, findBreaks, holdsStep, type Mobility, type Row } from '../../numerics/cell-means';
import { type AnyProblem, AXES, axesOf, isAnchored } from './shapes';
import type { HjbEdge, HjbFunction, HjbPoint } from './types';

/** The work of one call of the user's function. */
export const CALL_WORK = 12;
/** A term this small beside the largest of its kind is the rounding of a zero. */
const ROUNDING = 1e-12;
/** A negative discount may take this share off the diagonal of a step. */
const MOST_GROWTH = 0.5;
const LARGEST = 1e150;

const [DISCOUNT, XX, YY, XY] = (['discount', 'xx', 'yy', 'xy'] as const).map((name) => TERMS.indexOf(name));

const mobility: Mobility = (row, axis, length) => {
  const diffusion = axis === 0 ? XX : YY;
  return row[diffusion] + (Math.abs(row[diffusion + 1]) * length) / 2;
};

/** Notes whether its time is read, which tells what must be tabulated at every step. */
export class Point implements HjbPoint {
  constructor(
    readonly x: number,
    readonly y: number,
    private readonly clock: { time: number; isRead: boolean },
  ) {}

  get time(): number {
    this.clock.isRead = true;
    return this.clock.time;
  }
}

interface EdgeNodes {
  path: string;
  edge: HjbEdge;
  axis: number;
  outwards: number;
  nodes: number[];
}

export class Tables {
  /** The nodes beside which a coefficient has had a step, or an obstacle a step or a kink. */
  readonly rough = new Set<number>();
  /** Those whose cells have held a step of a coefficient. */
  readonly stepped = new Set<number>();
  private readonly clock = { time: 0, isRead: false };
  private readonly points: Point[];
  private readonly edges: EdgeNodes[];
  private readonly controls: { max: unknown; min: unknown }[];
  private readonly names: readonly string[];
  private readonly varies = { bounds: true, terms: true };

  /** `step` is the length of a time step, or 0. */
  constructor(
    private readonly problem: AnyProblem,
    private readonly grid: ControlGrid,
    private readonly step: number,
    private readonly spend: (work: number) => void,
  ) {
    const [xs, ys = [0]] = grid.axes;
    const { maximise = [undefined], minimise = [undefined] } = problem;
    this.names = TERMS.slice(0, termCount(grid.axes.length));
    this.points = [...xs].flatMap((x) => [...ys].map((y) => new Point(x, y, this.clock)));
    this.controls = maximise.flatMap((max) => minimise.map((min) => Object.freeze({ max, min })));
    this.edges = axesOf(problem).flatMap((own, axis) =>
      (['atMin', 'atMax'] as const).map((key, end) => ({
        ...{ path: `problem.${AXES[axis]}.${key}`, edge: own[key], axis, outwards: 2 * end - 1 },
        nodes: [...this.points.keys()].filter((node) => this.points[node][AXES[axis]] === (end ? own.max : own.min)),
      })),
    );
  }

  /** A function's values at every node. It may take one infinite value, which `allowed` gives. */
  sample(path: string, given: HjbFunction, time: number, allowed?: number): Float64Array {
    this.clock.time = time;
    this.spend(CALL_WORK * this.points.length);
    const values = new Float64Array(this.points.length);
    for (let node = 0; node < values.length; node++)
      values[node] = this.valueAt(path, given, this.points[node], allowed);
    return values;
  }

  /** Replaces the values of a function that `sample` gave by its means over the cells beside its steps. */
  spreadSteps(path: string, given: HjbFunction, values: Float64Array): void {
    const { axes } = this.grid;
    for (const [node, crossed] of findBreaks(axes, values))
      [values[node]] = cellMean(axes, node, crossed, (at) => [this.valueAt(path, given, this.pointAt(at))]).row;
  }

  /** Moves the grid's values within the bounds at a time. */
  confine(time: number): void {
    this.clock.time = time;
    this.bounds();
    const [values, lower, upper] = [this.grid.u, this.grid.lower, this.grid.upper].map((each) => each.view());
    values.forEach((value, node) => (values[node] = clamp(value, lower[node], upper[node])));
  }

  /** Brings the grid's bounds and terms to a time. Returns whether its rows must be built anew. */
  update(time: number): boolean {
    const { clock, varies } = this;
    clock.time = time;
    const changes = varies.terms;
    for (const part of ['bounds', 'terms'] as const) {
      if (!varies[part]) continue;
      clock.isRead = false;
      this[part]();
      varies[part] = clock.isRead;
    }
    return changes;
  }

  /** A node's position in words, for messages. */
  place(node: number | Point): string {
    const { x, y } = typeof node === 'number' ? this.points[node] : node;
    return `x = ${x}${this.problem.y ? `, y = ${y}` : ''}${this.step ? `, time = ${this.clock.time}` : ''}`;
  }

  /** A point between the nodes, for one call. */
  private pointAt([x, y = 0]: readonly number[]): Point {
    this.spend(CALL_WORK);
    return new Point(x, y, this.clock);
  }

  /** A function along an edge, with its means beside any step. */
  private along({ path, axis, nodes }: EdgeNodes, field: string, given: HjbFunction): Float64Array {
    const valueAt = (point: Point): number => this.valueAt(`${path}.${field}`, given, point);
    const values = Float64Array.from(nodes, (node) => valueAt(this.points[node]));
    const others = this.grid.axes.filter((_, a) => a !== axis);
    const { x, y } = this.points[nodes[0]];
    for (const [k, crossed] of findBreaks(others, values))
      [values[k]] = cellMean(others, k, crossed, ([at]) => [valueAt(this.pointAt(axis ? [at, y] : [x, at]))]).row;
    return values;
  }

  private valueAt(path: string, given: HjbFunction, point: Point, allowed = NaN): number {
    const value: unknown = typeof given === 'number' ? given : given(point);
    if (typeof value === 'number' && (Math.abs(value) < LARGEST || value === allowed)) return value;
    throw invalid(path, `at ${this.place(point)} ${mustBe('a finite number', value)}`);
  }

  private bounds(): void {
    const { lowerObstacle = -Infinity, upperObstacle = Infinity } = this.problem;
    const lower = this.sample('problem.lowerObstacle', lowerObstacle, this.clock.time, -Infinity);
    const upper = this.sample('problem.upperObstacle', upperObstacle, this.clock.time, Infinity);
    const crossed = lower.findIndex((value, node) => value > upper[node]);
    if (crossed >= 0) throw invalid('problem.lowerObstacle', `is above the upper obstacle at ${this.place(crossed)}.`);
    for (const [given, values] of [
      [lowerObstacle, lower],
      [upperObstacle, upper],
    ] as const) {
      if (typeof given === 'number') continue;
      const finite = values.map((value) => clamp(value, -LARGEST, LARGEST));
      for (const node of findBreaks(this.grid.axes, finite).keys()) this.rough.add(node);
    }
    for (const own of this.edges) {
      const { edge, nodes } = own;
      if (edge.type !== 'dirichlet') continue;
      this.along(own, 'value', edge.value).forEach((value, k) => (lower[nodes[k]] = upper[nodes[k]] = value));
    }
    this.grid.lower.view().set(lower);
    this.grid.upper.view().set(upper);
  }

  private terms(): void {
    const { grid, controls, names, points, problem } = this;
    this.spend((CALL_WORK + 4) * grid.size * controls.length);
    // Not a view of kernel memory, which the user's function could move by pricing something.
    const terms = new Float64Array(grid.equation.terms.length);
    let isDiscounted = false;
    for (let node = 0, at = 0; node < points.length; node++) {
      for (let choice = 0; choice < controls.length; choice++, at += names.length) {
        this.tabulate(points[node], choice, terms, at);
        isDiscounted ||= terms[at + DISCOUNT] !== 0;
      }
    }
    if (!this.step && !isDiscounted && !problem.ergodic && !isAnchored(problem))
      throw invalid(
        'problem.ergodic',
        'is needed, as no discount, obstacle or Dirichlet edge fixes the level of the value.',
      );
    const slopes = new Float64Array(2 * grid.size);
    for (const own of this.edges) {
      const { edge, axis, nodes } = own;
      if (edge.type === 'outflow') this.checkOutflow(own, terms, names.length);
      if (edge.type !== 'neumann') continue;
      this.along(own, 'slope', edge.slope ?? 0).forEach((slope, k) => (slopes[2 * nodes[k] + axis] = slope));
    }
    this.spreadTerms(terms);
    grid.equation.terms.view().set(terms);
    grid.equation.slopes.view().set(slopes);
  }

  /** Writes the checked terms of a point and a choice of controls, over zeros from `at` on. */
  private tabulate(point: Point, choice: number, terms: Float64Array, at: number): void {
    const { names } = this;
    const row: unknown = this.problem.coefficients(point, this.controls[choice]);
    if (!isPlainObject(row)) throw this.fault(point, choice, mustBe('an object of numbers', row));
    for (const name in row) {
      const value = row[name];
      let term = 0;
      while (term < names.length && names[term] !== name) term++;
      if (term === names.length) throw this.fault(point, choice, `has the term "${name}". Use ${alternatives(names)}.`);
      if (typeof value !== 'number' || !(Math.abs(value) < LARGEST))
        throw this.fault(point, choice, `has a term ${name} that ${mustBe('a finite number', value)}`);
      terms[at + term] = value;
    }
    const complaint = this.complaintOf(terms, at);
    if (complaint) throw this.fault(point, choice, complaint);
  }

  /** Replaces the terms beside a step by their means. An open edge keeps its own, which let nothing leave. */
  private spreadTerms(terms: Float64Array): void {
    const { grid, controls, names } = this;
    const stride = controls.length * names.length;
    const kept = new Set(this.edges.flatMap(({ edge, nodes }) => (edge.type === 'outflow' ? nodes : [])));
    const row = new Float64Array(names.length);
    controls.forEach((_, choice) => {
      const first = choice * names.length;
      const breaks: Breaks = new Map();
      names.forEach((_, term) => findBreaks(grid.axes, terms, first + term, stride, breaks));
      const rowAt = (at: readonly number[]): Row => {
        this.tabulate(this.pointAt(at), choice, row.fill(0), 0);
        return Array.from(row);
      };
      for (const [node, crossed] of breaks) {
        // At a kink the node's own terms are right to second order already.
        if (!holdsStep(grid.axes, node, rowAt)) continue;
        this.rough.add(node);
        if (kept.has(node)) continue;
        const mean = cellMean(grid.axes, node, crossed, rowAt, mobility);
        terms.set(mean.row, first + node * stride);
        if (mean.hasStep) this.stepped.add(node);
      }
    });
  }

  private complaintOf(terms: Float64Array, at: number): string | undefined {
    const { problem, step } = this;
    const discount = terms[at + DISCOUNT];
    if (terms[at + XX] < 0 || (problem.y && terms[at + YY] < 0)) return 'has a negative diffusion.';
    if (problem.y && terms[at + XY] ** 2 > 4 * terms[at + XX] * terms[at + YY] * (1 + ROUNDING))
      return 'has a correlation beyond 1: the square of xy exceeds 4 xx yy.';
    if (problem.ergodic && discount !== 0) return 'has a discount, which an ergodic problem cannot.';
    if (discount >= 0) return undefined;
    if (!step) return 'has a negative discount, which a stationary problem cannot.';
    return -discount * step > MOST_GROWTH
      ? 'has a discount so negative that the coarsest grid needs more steps.'
      : undefined;
  }

  private checkOutflow({ path, axis, outwards, nodes }: EdgeNodes, terms: Float64Array, width: number): void {
    const diffusion = axis === 0 ? XX : YY;
    const { length } = this.controls;
    for (const [term, sign, what] of [
      [diffusion, 1, 'diffusion crosses'],
      [diffusion + 1, outwards, 'drift leaves by'],
    ] as const) {
      let largest = 0;
      for (let at = term; at < terms.length; at += width) largest = Math.max(largest, Math.abs(terms[at]));
      for (const node of nodes) {
        const isHeld = this.grid.lower.view()[node] === this.grid.upper.view()[node];
        for (let choice = 0; choice < length && !isHeld; choice++) {
          if (sign * terms[(node * length + choice) * width + term] > ROUNDING * largest)
            throw invalid(path, `needs a Dirichlet or Neumann condition, as ${what} it at ${this.place(node)}.`);
        }
      }
    }
  }

  private fault(point: Point, choice: number, complaint: string): PricingError {
    const { maximise, minimise } = this.problem;
    const { minimisers } = this.grid.equation;
    const controls = `${maximise ? `, maximise[${Math.floor(choice / minimisers)}]` : ''}${minimise ? `, minimise[${choice % minimisers}]` : ''}`;
    return invalid('problem.coefficients', `at ${this.place(point)}${controls} ${complaint}`);
  }
}

/** Excludes a promise or an array, whose content would be taken for zeros. */
const isPlainObject = (input: unknown): input is Record<string, unknown> =>
  typeof input === 'object' && input !== null && input.constructor === Object;
