// The nodes of one factor: a `Mesh` in the coordinate of its survey.
import { sharpWidth } from '../engines/common/mesh-design';
import { clamp, floats } from '../numerics/floats';
import { Mesh } from '../numerics/mesh/mesh';
import type { Centre } from '../numerics/mesh/stretch';
import { Axis } from '../numerics/samples';
import type { LineNodes } from '../wasm/equation';
import { SAME_PLACE } from './survey/breaks';
import type { Station } from './survey/scale-map';
import { type FactorSurvey, INNER_SHARE } from './survey/survey';
import { LIKELY } from './survey/walk';
import type { FactorTerms } from './terms';

/** Widths of the mesh's centres, in units of the scale. */
const WIDTH = { likely: 1, kink: 0.7, barrier: 0.5, leastShare: 0.1, ofFeature: 3, ofGrowth: 1.5 };
/** Nodes gather at breaks and barriers with no more action, and at no more breaks than so many. */
const [GATHERING, MOST_GATHERED] = [8, 16];
/** Places with more action take monotone differences, whatever that costs in order. */
const MONOTONE = 10;
/** Places whose importance is within this of the greatest count as likely. */
const IMPORTANT = 0.1;
/** What is paid has grown if its logarithm is this much above the greatest importance. */
const GROWN = 2;
/** With less smoothing, a kink stays sharp. */
const SHARP = 0.6;
const LEAST_CELLS = 6;

/** One factor's nodes at one level. The equation holds on the nodes `first` to `last`; the others are on or beyond barriers. */
export interface FactorNodes extends LineNodes {
  axis: Axis;
  /** The nodes that are on no barrier's far side. */
  low: number;
  high: number;
  /** Where functions are called for each node: there, or just inside the barrier. */
  places: Float64Array;
  /** Whether the first and the last node are ends at which the volatility vanishes. */
  vanishes: boolean[];
  breaks: (FactorSurvey['breaks'][number] & { node: number })[];
  /** Those of a barrier's value, beyond it. */
  outerBreaks: FactorNodes['breaks'];
}

export class FactorMesh {
  /** The length of the likely places, in units of the scale. */
  readonly travel: number;
  /** If the payoff grows fast, the action at the places that add most to the value. */
  readonly importantAction: number;
  private readonly mesh: Mesh;
  private readonly levels: (Float64Array | undefined)[] = [];
  private readonly central: Station[];
  /** The places that are nodes, or should be. */
  private readonly exact: number[];

  constructor(
    private readonly factor: FactorTerms,
    private readonly survey: FactorSurvey,
    spacing: number,
    growsFast: boolean,
    /** The least time between two dates, as a share of the life. */
    briefest: number,
  ) {
    const { map, breaks, features } = survey;
    const { stations } = map;
    const coordinate = (x: number): number => map.coordinateOf(x);
    const [low, high] = [stations[0].at, stations[stations.length - 1].at];
    const isReached = (x: number): boolean => x >= low && x <= high;
    const barriers = factor.ends.flatMap((end) => (end?.value && isReached(end.at) ? end.at : []));
    const greatest = Math.max(...stations.map(({ importance }) => importance));
    this.central = stations.filter(({ action, importance }) => action <= MONOTONE || importance > greatest - MONOTONE);
    const mostImportant = stations.filter(({ importance }) => growsFast && importance > greatest - IMPORTANT);
    const likely = [...stations.filter(({ action }) => action === 0), ...mostImportant].map(({ at }) => coordinate(at));
    this.importantAction = Math.max(0, ...mostImportant.map(({ action }) => action));
    const [from, to] = [Math.min(...likely), Math.max(...likely)];
    const drifting = stations.filter(
      ({ at, action }) => action === 0 && (at < factor.range[0] || at > factor.range[1]),
    );
    const path = drifting.map(({ at }) => coordinate(clamp(at, ...factor.range)) - coordinate(at));
    this.travel = Math.max(0, ...path) - Math.min(0, ...path);

    const centreAt = (x: number, width: number): Centre => ({
      at: coordinate(x),
      width: width * Math.max(map.nearest(x).smoothing, WIDTH.leastShare),
    });
    const gathers = (x: number): boolean => map.nearest(x).action < GATHERING;
    const sharp = breaks.filter(({ at, isPaid, isStep }) => (isPaid || isStep) && gathers(at));
    const gathered = sharp.length <= MOST_GATHERED ? sharp : [];
    const slipped = Math.abs(survey.slip) / map.nearest(factor.start).scale;
    const count = Math.floor(to - from);
    const centres = [
      centreAt(factor.start, WIDTH.likely),
      ...Array.from({ length: count + 1 }, (_, k) => ({
        at: from + (to - from) * (count ? k / count : 0.5),
        width: WIDTH.likely,
      })),
      ...gathered.flatMap(({ at }) => {
        // A kink that only rare jumps smooth stays sharp as the drift carries it.
        const { smoothing } = map.nearest(at);
        const count =
          smoothing < SHARP
            ? Math.min(Math.floor(slipped / Math.max(smoothing, WIDTH.leastShare)), MOST_GATHERED) + 1
            : 0;
        return Array.from({ length: count + 1 }, (_, k) =>
          centreAt(clamp(at - (survey.slip * k) / (count || 1), low, high), WIDTH.kink),
        );
      }),
      // Exercise makes a jump anew, which the date before may meet before it has spread.
      ...gathered
        .filter(({ isPaid, isStep }) => isPaid && isStep)
        .map(({ at }) => centreAt(at, Math.min(sharpWidth(Math.sqrt(briefest), WIDTH.kink), WIDTH.kink))),
      // Where paths gather at an end, a kink stays sharp.
      ...factor.ends.flatMap((end) =>
        end && !end.value && isReached(end.at) && map.nearest(end.at).action < LIKELY
          ? centreAt(end.at, WIDTH.barrier)
          : [],
      ),
      // Long cells would let a payoff that grows fast leak in from afar.
      ...stations.slice(1).flatMap((own, s) => {
        const [one, other] = [own, stations[s]].map(({ importance, action }) => importance + action);
        const width = (WIDTH.ofGrowth * (coordinate(own.at) - coordinate(stations[s].at))) / Math.abs(one - other);
        return Math.min(one, other) > greatest + GROWN && width > 0 && width < Infinity
          ? { at: coordinate(own.at), width: Math.max(width, WIDTH.leastShare) }
          : [];
      }),
      // Where the drift outruns diffusion, a barrier has a thin layer.
      ...barriers.filter(gathers).map((at) => centreAt(at, Math.min(WIDTH.barrier, 1 / this.travel))),
      ...features
        .filter(({ at }) => gathers(at))
        .map(({ at, width }) => ({ at: coordinate(at), width: (WIDTH.ofFeature * width) / map.nearest(at).scale })),
    ];
    const required = [low, high, ...barriers, ...breaks.map(({ at }) => at)];
    this.exact = required;
    // A `Mesh` is uniform in the logarithm.
    const onMesh = (x: number): number => Math.exp(coordinate(x));
    const [inner, outer] = [factor.ends[0]?.at ?? low, factor.ends[1]?.at ?? high].map((x) =>
      coordinate(clamp(x, low, high)),
    );
    this.mesh = new Mesh(
      {
        low: onMesh(low),
        high: onMesh(high),
        centres: [
          ...centres,
          { at: (inner + outer) / 2, width: Math.max((outer - inner) / (LEAST_CELLS * spacing), 0) },
        ],
        requiredNodes: required.map(onMesh),
        preferredNodes: [onMesh(factor.start)],
      },
      spacing,
    );
  }

  count(level: number): number {
    return this.mesh.nodeCount(level) - 2;
  }

  /** If `isNarrowed`, each cut is moved inwards and reflects. If not `isCentral`, all differences are monotone. */
  nodes(level: number, isCentral: boolean, isNarrowed: boolean): FactorNodes {
    const { breaks } = this.survey;
    const { ends } = this.factor;
    let nodes = this.placed(level);
    if (isNarrowed) nodes = nodes.subarray(this.innerCut(nodes, 0), this.innerCut(nodes, 1) + 1);

    const axis = new Axis(nodes);
    const top = nodes.length - 1;
    const isReached = ends.map((end) => end !== undefined && end.at >= nodes[0] && end.at <= nodes[top]);
    const isBarrier = ends.map((end, side) => isReached[side] && end?.value !== undefined);
    const [low, high] = ends.map((end, side) => (end && isBarrier[side] ? axis.nearest(end.at) : side * top));
    const [first, last] = [low + +isBarrier[0], high - +isBarrier[1]];
    const places = isBarrier.includes(true) ? nodes.slice() : nodes;
    if (isBarrier[0]) places.fill(nodes[low] + SAME_PLACE * (nodes[first] - nodes[low]), 0, first);
    if (isBarrier[1]) places.fill(nodes[high] - SAME_PLACE * (nodes[high] - nodes[last]), high);
    const { central } = this;
    const placed = breaks.map((each) => ({ ...each, node: axis.nearest(each.at) }));
    return {
      nodes,
      axis,
      places,
      first,
      last,
      low,
      high,
      // Beside a fixed value, central differences could start oscillations.
      centralFrom: Math.max(axis.cell(central[0].at), low + 2),
      centralTo: isCentral ? Math.min(axis.cell(central[central.length - 1].at), high - 2) : -1,
      reflects: isNarrowed,
      vanishes: isReached.map((own, side) => own && !isBarrier[side]),
      breaks: placed.filter(({ node }) => node > low && node < high),
      outerBreaks: placed.filter(({ node }) => node > 0 && node < top && (node < low || node > high)),
    };
  }

  /** A level takes every other node of a finer one, if that has been placed. */
  private placed(level: number): Float64Array {
    const { map } = this.survey;
    const { start } = this.factor;
    const finer = this.levels[level + 1];
    const nodes = (this.levels[level] = floats(this.count(level)));
    if (finer) {
      for (let i = 0; i < nodes.length; i++) nodes[i] = finer[2 * i];
      return nodes;
    }
    const onMesh = this.mesh.axis(level).nodes;
    for (let i = 0; i < nodes.length; i++) nodes[i] = map.placeOf(Math.log(onMesh[i + 1]));
    const axis = new Axis(nodes);
    const nearStart = axis.nearest(start);
    if (Math.abs(nodes[nearStart] - start) < SAME_PLACE * map.nearest(start).scale) nodes[nearStart] = start;
    for (const x of this.exact) nodes[axis.nearest(x)] = x;
    return nodes;
  }

  /** The node at which the check cuts one side. An end is not moved, nor is a barrier passed. */
  private innerCut(nodes: Float64Array, side: number): number {
    const { map } = this.survey;
    const end = this.factor.ends[side];
    const inwards = 1 - 2 * side;
    const outer = side * (nodes.length - 1);
    if (end?.at === nodes[outer]) return outer;
    const least = INNER_SHARE * map.nearest(nodes[outer]).action;
    const mayPass = (i: number): boolean =>
      inwards * (this.factor.range[side] - nodes[i + inwards]) > 0 &&
      !(end && inwards * (end.at - nodes[outer]) > 0 && inwards * (end.at - nodes[i]) <= 0);
    let cut = outer;
    while (mayPass(cut + inwards) && (cut === outer || map.nearest(nodes[cut + inwards]).action >= least))
      cut += inwards;
    return cut;
  }
}
