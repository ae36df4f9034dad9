// An equation's functions at the nodes of one level. Tables are row-major, with a row for each node of the factor along the
// lanes and a column for each lane.
import { checkTime } from '../errors/time-limit';
import { cellMean, findBreaks } from '../numerics/cell-means';
import { floats } from '../numerics/floats';
import { gaussLegendre } from '../numerics/quadrature';
import type { LineTerms } from '../wasm/equation';
import type { FactorNodes } from './factor-mesh';
import type { EquationPlan } from './plan';
import { checkEnd, coefficientsOf, terminalOf, valueAlong } from './terms';
import { type PointFunction, UserFunction } from './user-function';

/** The one node of a missing second factor. */
const NO_FACTOR = { nodes: Float64Array.of(0), places: Float64Array.of(0), first: 0, last: 0, breaks: [] };

const GAUSS = gaussLegendre(4);

type Lines = Pick<FactorNodes, 'nodes' | 'places' | 'first' | 'last' | 'breaks'>;

export interface Coefficients {
  /** For each factor, in the plan's order. The first has the rate. */
  lines: LineTerms[];
  covariance: Float64Array;
  /** Zero on barriers. */
  cash: Float64Array;
}

/** A place at which to call a function for a node, and the length of the cell that it stands for. */
export interface Side {
  at: number;
  length: number;
  stepsCoefficient?: boolean;
}

/** A node on a step stands for both sides of it. */
export function sidesOf({ nodes, places, breaks }: Omit<Lines, 'first' | 'last'>, node: number): Side[] {
  const step = breaks.find((own) => own.node === node && own.isStep);
  if (!step) return [{ at: places[node], length: 1 }];
  const { stepsCoefficient } = step;
  return [
    { at: step.below, length: nodes[node] - nodes[node - 1], stepsCoefficient },
    { at: step.above, length: nodes[node + 1] - nodes[node], stepsCoefficient },
  ];
}

/** The mean over a node's cell of a function that is continuous, for which a few points suffice. */
function meanAtKink(
  axes: readonly Float64Array[],
  node: readonly number[],
  rowAt: (at: readonly number[]) => number[],
): number {
  const [xs, ys] = axes.map((nodes, d) => {
    const [below, own, above] = nodes.subarray(node[d] - 1);
    return GAUSS.points.map((point) => (below + own + point * (above - below)) / 2);
  });
  let mean = 0;
  xs.forEach((x, a) => ys.forEach((y, b) => (mean += GAUSS.weights[a] * GAUSS.weights[b] * rowAt([x, y])[0])));
  return mean;
}

export class Tables {
  readonly along: FactorNodes;
  readonly across: Lines;
  /** The number of columns: one, or else even. */
  readonly width: number;
  /** Whether the coefficients change with time. */
  readonly isTimed: boolean;
  private constant: Coefficients | undefined;
  private readonly kept = new Map<PointFunction, Float64Array>();
  /** The entries of the nodes on steps, with their sides along and across. */
  private readonly onSteps: { entry: number; sides: [Side[], Side[]] }[] = [];

  constructor(
    private readonly plan: EquationPlan,
    private readonly factors: readonly FactorNodes[],
    /** Those of a grid that this one is a part of. */
    private readonly wider?: Tables,
  ) {
    const [along, across] = ([this.along, this.across] = [factors[0], factors.at(1) ?? NO_FACTOR]);
    this.isTimed = coefficientsOf(plan.terms).some(({ isTimed }) => isTimed);
    const lanes = across.nodes.length;
    const width = (this.width = lanes > 1 ? lanes + (lanes % 2) : 1);
    const [rows, columns] = [along, across].map(
      (own) => new Map(own.breaks.filter(({ isStep }) => isStep).map(({ node }) => [node, sidesOf(own, node)])),
    );
    const plain = ({ places }: Lines, node: number): Side[] => [{ at: places[node], length: 1 }];
    for (const [i, sides] of rows)
      for (let j = 0; j < lanes; j++)
        this.onSteps.push({ entry: i * width + j, sides: [sides, columns.get(j) ?? plain(across, j)] });
    for (const [j, sides] of columns)
      for (let i = 0; i < along.nodes.length; i++)
        if (!rows.has(i)) this.onSteps.push({ entry: i * width + j, sides: [plain(along, i), sides] });
  }

  /** A function's value at a place along the lanes and one across them. */
  valueOf(of: PointFunction, along: number, across: number, time: number): number {
    return valueAlong(of, this.plan.order[0], along, across, time);
  }

  /** Lets go of the tables, once the level is solved. */
  release(): void {
    this.kept.clear();
    this.constant = undefined;
  }

  coefficients(time: number): Coefficients {
    return this.isTimed ? this.coefficientsAt(time) : (this.constant ??= this.coefficientsAt(time));
  }

  private coefficientsAt(time: number): Coefficients {
    const { terms, order } = this.plan;
    const factors = order.map((k) => terms.factors[k]);
    const functions = [
      terms.discount,
      terms.cashFlow,
      terms.correlation,
      ...factors.flatMap(({ volatility, drift }) => [volatility, drift]),
    ];
    const tables = functions.map((own) =>
      this.isTimed && !own.isTimed ? this.sampled(own, time).slice() : this.tabulate(own, time),
    );
    this.checkEnds(tables);
    // From here on the tables hold variances and the covariance.
    const [rate, cash, covariance, variance, drift, otherVariance, otherDrift] = tables;
    for (let at = 0; at < rate.length; at++) {
      if (factors.length > 1) {
        covariance[at] *= variance[at] * otherVariance[at];
        otherVariance[at] *= otherVariance[at];
      }
      variance[at] *= variance[at];
    }
    const rowAt = (x: number, y: number): number[] => {
      const row = functions.map((own) => this.valueOf(own, x, y, time));
      row[2] *= row[3] * (row.at(5) ?? 0);
      return row.map((own, f) => (f === 3 || f === 5 ? own * own : own));
    };
    for (const { entry, sides } of this.onSteps)
      this.meanOver(sides, time, rowAt).forEach((mean, f) => (tables[f][entry] = mean));
    this.eachBarrierNode((i, j) => (cash[i * this.width + j] = 0));
    const lines = [
      { variance, drift, rate },
      { variance: otherVariance, drift: otherDrift },
    ];
    return { lines: lines.slice(0, factors.length), covariance, cash };
  }

  /** What exercise pays. On a step the holder takes the better side. */
  obstacle(of: UserFunction, time: number): Float64Array {
    const table = this.sampled(of, time).slice();
    for (const { entry, sides } of this.onSteps)
      for (const { at } of sides[0])
        for (const other of sides[1]) table[entry] = Math.max(table[entry], this.valueOf(of, at, other.at, time));
    return table;
  }

  /** The values at maturity, such that sums over the nodes match integrals in spite of steps. */
  terminal(): Float64Array {
    // Which cells are averaged depends on their neighbours, and must not differ from the wider grid's.
    if (this.wider && this.width > 1) return this.partOf(this.wider, this.wider.terminal());
    const { terms, survey } = this.plan;
    const { maturity, payoff } = terms;
    const of = terminalOf(terms);
    const table = of === payoff ? this.sampled(payoff, maturity).slice() : this.tabulate(of, maturity);
    for (const { entry, sides } of this.onSteps)
      [table[entry]] = this.meanOver(sides, maturity * (1 - 1e-8), (x, y) => [this.valueOf(of, x, y, maturity)]);
    if (survey.factors.some(({ terminal }) => terminal.adrift && !terminal.isRough))
      this.averageBesideBreaks(of, table);
    return table;
  }

  /** A barrier's value at a node, which on a step is the mean of its sides. */
  barrierValue(of: UserFunction, i: number, j: number, time: number): number {
    const { along, across } = this;
    const breaks = i < along.low || i > along.high ? along.outerBreaks : along.breaks;
    let [sum, total] = [0, 0];
    for (const one of sidesOf({ nodes: along.nodes, places: along.nodes, breaks }, i)) {
      for (const other of sidesOf({ nodes: across.nodes, places: across.nodes, breaks: across.breaks }, j)) {
        sum += one.length * other.length * this.valueOf(of, one.at, other.at, time);
        total += one.length * other.length;
      }
    }
    return sum / total;
  }

  /** Visits each node on or beyond a barrier, with what that pays. */
  eachBarrierNode(visit: (i: number, j: number, value: UserFunction) => void): void {
    const { along, across, plan } = this;
    const [ends, otherEnds] = plan.order.map((k) => plan.terms.factors[k].ends);
    const outside = ({ nodes, first, last }: Lines, each: (node: number, side: number) => void): void => {
      for (let node = 0; node < first; node++) each(node, 0);
      for (let node = last + 1; node < nodes.length; node++) each(node, 1);
    };
    outside(along, (i, side) => {
      const value = ends[side]?.value;
      for (let j = 0; value && j < across.nodes.length; j++) visit(i, j, value);
    });
    outside(across, (j, side) => {
      const value = otherEnds[side]?.value;
      for (let i = along.first; value && i <= along.last; i++) visit(i, j, value);
    });
  }

  /** A function that does not change with time is tabulated once. */
  sampled(of: UserFunction, time: number): Float64Array {
    if (of.isTimed) return this.tabulate(of, time);
    let table = this.kept.get(of);
    if (!table) {
      table = this.tabulate(of, time);
      this.kept.set(of, table);
    }
    return table;
  }

  private partOf(wider: Tables, table: Float64Array): Float64Array {
    const { along, across, width } = this;
    const [row, column] = [wider.along.nodes.indexOf(along.nodes[0]), wider.across.nodes.indexOf(across.nodes[0])];
    const part = this.blank();
    for (let i = 0, from = row * wider.width + column; i < along.nodes.length; i++, from += wider.width)
      part.set(table.subarray(from, from + across.nodes.length), i * width);
    return part;
  }

  private blank(): Float64Array {
    return floats(this.along.nodes.length * this.width);
  }

  private tabulate(of: PointFunction, time: number): Float64Array {
    const { width } = this;
    const [along, across] = [this.along.places, this.across.places];
    const k = this.plan.order[0];
    const [table, line] = [this.blank(), floats(along.length)];
    if (of instanceof UserFunction && of.isConstant) return table.fill(of.at(0, 0, time));
    for (let j = 0; j < across.length; j++) {
      checkTime();
      if (k > 0 && !of.takesSecond) line.fill(of.at(across[j], along[0], time));
      else if (j === 0 || of.takesSecond) {
        line.set(along);
        of.along(k, line, across[j], time);
      }
      for (let i = 0; i < along.length; i++) table[i * width + j] = line[i];
    }
    return table;
  }

  /**
   * The mean of a row of numbers over the sides of a node. Where a coefficient steps, each side counts by the time that the
   * factor spends there, so the variance takes its harmonic mean.
   */
  private meanOver(
    sides: [Side[], Side[]],
    time: number,
    rowAt: (along: number, across: number) => number[],
  ): number[] {
    const { terms, order } = this.plan;
    const sums: number[] = [];
    let total = 0;
    for (const one of sides[0]) {
      for (const other of sides[1]) {
        let weight = 1;
        [one, other].forEach(({ length, stepsCoefficient }, d) => {
          weight *= length;
          if (!stepsCoefficient) return;
          const { volatility, drift } = terms.factors[order[d]];
          const [spread, push] = [volatility, drift].map((own) => this.valueOf(own, one.at, other.at, time));
          weight /= Math.max(spread * spread, Math.abs(push) * length) + 1e-100;
        });
        rowAt(one.at, other.at).forEach((value, f) => (sums[f] = (sums[f] ?? 0) + weight * value));
        total += weight;
      }
    }
    return sums.map((sum) => sum / total);
  }

  /** Where a break crosses the lines at a slant, the nodes beside it take the mean over their cells. */
  private averageBesideBreaks(of: PointFunction, table: Float64Array): void {
    const axes = [this.along.places, this.across.places];
    const lanes = axes[1].length;
    const hasSteps = this.plan.survey.factors.some(({ terminal }) => terminal.adrift === 'step');
    const entryOf = (node: number): number => Math.floor(node / lanes) * this.width + (node % lanes);
    const packed = Float64Array.from({ length: axes[0].length * lanes }, (_, node) => table[entryOf(node)]);
    const rowAt = (at: readonly number[]): number[] => [this.valueOf(of, at[0], at[1], this.plan.terms.maturity)];
    for (const node of findBreaks(axes, packed).keys()) {
      checkTime();
      const [i, j] = [Math.floor(node / lanes), node % lanes];
      if (i > 0 && i < axes[0].length - 1 && j > 0 && j < lanes - 1)
        table[entryOf(node)] = hasSteps ? cellMean(axes, node, 3, rowAt).row[0] : meanAtKink(axes, [i, j], rowAt);
    }
  }

  private checkEnds(tables: readonly Float64Array[]): void {
    const { terms, order, survey } = this.plan;
    const lines = [this.along, this.across];
    this.factors.forEach(({ nodes, vanishes }, d) => {
      terms.factors[order[d]].ends.forEach((end, side) => {
        const node = side * (nodes.length - 1);
        for (let other = 0; end && vanishes[side] && other < lines[1 - d].nodes.length; other++) {
          const entry = d ? other * this.width + node : node * this.width + other;
          const local = { volatility: tables[3 + 2 * d][entry], drift: tables[4 + 2 * d][entry] };
          checkEnd(end, 1 - 2 * side, local, survey.factors[order[d]].scale, terms.maturity);
        }
      });
    });
  }
}
