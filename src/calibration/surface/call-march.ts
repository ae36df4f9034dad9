// Dupire's forward equation for the calls of all strikes, with the market's curves and dividends.
// Strikes are in units of what the spot grows to without cash dividends. Between ex-dates the calls then only diffuse,
// and a cash dividend moves them along the strikes.
import type { TermStructure } from '../../chain/term-structure';
import { polynomialWeights } from '../../numerics/differences';
import { clamp, evenlySpaced } from '../../numerics/floats';
import { Axis } from '../../numerics/samples';
import { Block } from '../../wasm/block';
import { type ChainArena, chainKernels } from '../../wasm/chain';
import { DupireLanes, type DupireStep } from '../../wasm/dupire';
import { Bands } from '../../wasm/jump';

/** The steps of a slice, and those added for one that makes up the whole time. */
const STEPS = { least: 3, young: 16 };
/** Damp the payoff's kink. */
const IMPLICIT_STEPS = 2;

/** The time of one slice of local volatility, and what is known at its start. */
export interface Span {
  from: number;
  /** By when it has taken over from the slice before. */
  rampEnd: number;
  to: number;
  calls: Float64Array;
  /** The slice before, if there is one. */
  before: Float64Array | undefined;
}

/** The calls at the end of a march, a pair for each node, under each of two slices. They last until the next. */
export type PairMarch = (first: Float64Array, second: Float64Array) => Float64Array;

export class CallMarch {
  readonly strikes: Axis;

  /** `spots` are the columns of the slices. `fineness` multiplies the steps. */
  constructor(
    private readonly terms: TermStructure,
    private readonly spots: Axis,
    strikes: Float64Array,
    private readonly fineness: number,
  ) {
    this.strikes = new Axis(strikes);
  }

  get payoff(): Float64Array {
    return this.strikes.nodes.map((strike) => Math.max(1 - strike, 0));
  }

  /** In the units of the strikes. */
  forwardAt(time: number): number {
    return 1 - this.terms.spanTo(time).drops / this.terms.market.spot;
  }

  /** The four nodes around a strike, and their weights in its value. */
  stencilAt(strike: number): { first: number; weights: number[] } {
    const { nodes } = this.strikes;
    const first = clamp(this.strikes.cell(strike) - 1, 0, nodes.length - 4);
    return { first, weights: polynomialWeights(nodes, first, first + 3, strike)[0] };
  }

  /** The calls at a time within a span, or after it if its slice goes on. */
  callsAt(span: Span, slice: Float64Array, time: number): Float64Array {
    const pairs = this.over(span, time, (march) => march(slice, slice).slice());
    return pairs.filter((_, k) => k % 2 === 0);
  }

  /** Lends `work` the march from the start of a span to a time. */
  over<T>(span: Span, time: number, work: (march: PairMarch) => T): T {
    const { nodes } = this.strikes;
    const columns = this.spots.nodes.length;
    const times = this.timesOf(span, time);
    const steps = times.slice(1).map((end, n) => this.stepOf(span, times[n], end, n));
    return chainKernels.use((arena) => {
      const lanes = new DupireLanes(arena, nodes, steps, 2, columns);
      const scratch = new Block(arena, nodes.length, 2);
      const drops = steps.map((_, n) => this.dropOf(arena, this.forwardAt(times[n]) - this.forwardAt(times[n + 1])));
      const tables = [0, 1].map(() => new Float64Array(2 * columns));
      return work((...slices) => {
        slices.forEach((slice, k) => {
          tables[k].set(span.before ?? slice);
          tables[k].set(slice, columns);
        });
        const pay = (n: number, calls: Float64Array): void => {
          const drop = drops[n];
          if (drop) new Block(arena, nodes.length, 2, calls.byteOffset).replaceBy(drop, scratch);
        };
        return lanes.march(tables[0], tables[1], pay, span.calls);
      });
    });
  }

  /** Their number changes only by steps of no length as `time` grows, so that the calls are continuous in it. */
  private timesOf({ from, rampEnd, to }: Span, time: number): number[] {
    const count = this.fineness * Math.ceil(STEPS.least + STEPS.young * (1 - Math.sqrt(from / to)));
    const [first, last] = [Math.sqrt(from), Math.sqrt(to)];
    const times = [from, time];
    times.push(...evenlySpaced(from, rampEnd, this.fineness ** 2 + 1));
    // Beyond the span, steps grow with the time.
    for (let n = 1, next = from; next < time; n++)
      times.push(
        (next = n <= count ? (first + (n * (last - first)) / count) ** 2 : next * (1 + 2 / count / STEPS.least)),
      );
    for (const dividend of this.terms.market.dividends ?? []) times.push(dividend.time);
    return [...new Set(times)].filter((each) => each >= from && each <= time).sort((a, b) => a - b);
  }

  private stepOf({ from, rampEnd, before }: Span, start: number, end: number, index: number): DupireStep {
    const middle = (start + end) / 2;
    const unit = this.terms.market.spot * this.terms.spanTo(middle).growth;
    const { nodes } = this.spots;
    const places = this.strikes.nodes.map((strike) => {
      const cell = this.spots.cell(strike * unit);
      return cell + clamp((strike * unit - nodes[cell]) / (nodes[cell + 1] - nodes[cell]), 0, 1 - 1e-12);
    });
    const reach = !before && index < IMPLICIT_STEPS ? 1 : 2;
    const lateWeight = middle < rampEnd ? (middle - from) / (rampEnd - from) : 1;
    return { places, early: 0, late: 1, lateWeight, weight: (end - start) / reach, reach };
  }

  /** Just after a cash dividend, a call is worth what one with a strike that much higher was. */
  private dropOf(arena: ChainArena, amount: number): ReturnType<Bands['product']> | undefined {
    if (!(amount > 0)) return undefined;
    const { nodes } = this.strikes;
    const bands = new Bands();
    for (const strike of nodes) {
      const { first, weights } = this.stencilAt(Math.min(strike + amount, nodes[nodes.length - 1]));
      bands.addRow(first, weights);
    }
    return bands.product(arena);
  }
}
