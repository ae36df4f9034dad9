// A European on an average is an option on a portfolio that holds a known number of shares (Vecer 2001). Counted in
// shares with their payouts reinvested, its value Z follows dZ = sigma (holding - Z) dW: one dimension, and no drift.
import { refine } from '../../accuracy/refine';
import type { Task } from '../../accuracy/task';
import { type Contact, type Lane, NO_OBSTACLE, OBSTACLE, VALUE } from '../../wasm/batch';
import { clamp, floats } from '../../numerics/floats';
import { type March, runMarches } from '../../numerics/lockstep';
import { Mesh } from '../../numerics/mesh/mesh';
import type { PiecewiseFunction } from '../../numerics/piecewise-function';
import { project } from '../../numerics/projection';
import type { Axis, LocalValues } from '../../numerics/samples';
import { isLognormal } from '../../problem/analysis';
import { type AverageProblem, paysCash } from '../../problem/average';
import type { Dynamics } from '../../problem/problem';
import { piecewiseOfLinear } from '../../solver/date-rules';
import { Domain } from '../../solver/domain';
import { centreWidth } from '../common/mesh-design';
import { solvedFunction } from '../common/solved-function';
import type { Answer, Goal, Rerunnable } from '../../solver/method';
import { sensitivitiesOf } from '../../solver/sensitivities';
import { ASIAN } from '../calibration';
import { answerParts, probesOf } from './answer';
import { Holdings } from './holdings';

const MOST_NODES = 5e5;
const FREE: readonly Contact[] = ['high'];

export const isReplicable = (problem: AverageProblem): boolean =>
  isLognormal(problem.dynamics) && !problem.averaging.exercise && !paysCash(problem);

/** The nodes are y = top - Z, which is positive and about lognormal, with the payoff's kink at y = top. */
interface Plan {
  problem: AverageProblem;
  top: number;
  mesh: Mesh;
  /** The steps of each period of the holdings, at level 0. */
  steps: number[];
}

export function* solveByReplication(problem: AverageProblem, goal: Goal): Task<Answer> {
  const domain = new Domain(problem, goal.spots.max, goal.tolerance);
  const holdings = new Holdings(problem, problem.dynamics);
  const { times, top, deviation } = holdings;
  const ys = [goal.spots.min, goal.spots.max, problem.spot].flatMap((spot) =>
    [goal.averages?.min, goal.averages?.max].map((average) =>
      Math.max(top - holdings.portfolio(spot, average), 1e-3 * top),
    ),
  );
  const [lowest, highest] = [Math.min(...ys), Math.max(...ys)];
  const noise = Math.exp(domain.deviation * (domain.deviations + domain.deviation / 2));
  const width = centreWidth(Math.max(deviation, 1e-3 * domain.deviation));
  const fineness = clamp(0.6 * ((problem.spot * Math.min(deviation, 1)) / goal.tolerance / 2e5) ** 0.27, 0.4, 16);
  const centres = [
    { at: Math.log(top), width },
    {
      at: Math.log(lowest * highest) / 2,
      width: Math.max(centreWidth(domain.deviation), Math.log(highest / lowest) / 2),
    },
  ];
  const design = {
    low: Math.min(lowest, top) / noise,
    high: Math.max(highest, top) * noise,
    centres,
    requiredNodes: [],
    preferredNodes: [top],
  };
  const steps = times
    .slice(1)
    .map((to, k) => Math.ceil((10 * fineness * (to - times[k])) / times[times.length - 1] - 0.2) || 1);
  const plan = { problem, top, mesh: new Mesh(design, 0.1 / fineness), steps };
  const count = steps.reduce((sum, each) => sum + each);

  const { levels, best, errorEstimate } = yield* refine(
    {
      work: (level) =>
        plan.mesh.nodeCount(level) > MOST_NODES ? Infinity : plan.mesh.nodeCount(level) * (count << level),
      level: (level) => new ReplicationRun(plan, level, count << level, holdings),
      probes: () => probesOf(problem, goal, deviation),
      irregularShare: ASIAN.irregularShareOfReplication,
      errorFloor: domain.errorFloor,
      size: domain.size,
    },
    goal,
  );
  const finest = levels[levels.length - 1];
  return {
    ...answerParts(problem, goal, domain.deviation),
    solution: best,
    errorEstimate,
    ...(yield* sensitivitiesOf(levels, goal.bumps, problem.spot)),
    diagnostics: { method: 'replication', nodes: [finest.nodes.length], steps: finest.steps, iterations: 0 },
  };
}

class ReplicationRun implements March, Rerunnable {
  readonly runner = runMarches;
  readonly contacts = FREE;
  readonly nodes: Float64Array;
  failure: unknown;
  private readonly axis: Axis;
  private today!: PiecewiseFunction;

  constructor(
    private readonly plan: Plan,
    private readonly level: number,
    readonly steps: number,
    private readonly holdings: Holdings,
  ) {
    this.axis = plan.mesh.axis(level);
    this.nodes = this.axis.nodes;
  }

  under(dynamics: Dynamics): ReplicationRun {
    return new ReplicationRun(this.plan, this.level, this.steps, new Holdings(this.plan.problem, dynamics));
  }

  read(spot: number, _time: number, out: LocalValues, average?: number): void {
    const { holdings } = this;
    const portfolio = holdings.portfolio(spot, average);
    this.today.read(this.plan.top - portfolio, out);
    // The price is spot u(Z), and Z is a constant plus cash / spot.
    const cash = portfolio - holdings.portfolio(Infinity, average);
    const { value, slope, curvature } = out;
    out.value = spot * value;
    out.slope = value + cash * slope;
    out.curvature = (cash * cash * curvature) / spot;
    out.otherTerms = holdings.otherTerms(spot, average, portfolio, out, -slope, curvature);
  }

  *start([lane]: Lane[]): Iterator<void> {
    const { axis, nodes, holdings } = this;
    const { problem, top, steps } = this.plan;
    const { times, dynamics } = holdings;
    const last = nodes.length - 2;
    const payoff =
      problem.averaging.sign > 0
        ? { slopes: [-1, 0], intercepts: [top, 0] }
        : { slopes: [0, 1], intercepts: [0, -top] };
    lane.write(VALUE, project(piecewiseOfLinear({ knots: [top], ...payoff }), axis, 1, 1, last));
    lane.fill(OBSTACLE, NO_OBSTACLE);
    lane.setVolatilities(
      floats(nodes.length).fill(1),
      nodes.map((y) => (y > 0 ? 1 / y : 0)),
    );
    for (let p = steps.length - 1; p >= 0; p--) {
      const count = steps[p] << this.level;
      const volatility = dynamics.volatility.at(0, times[p]);
      lane.step = (times[p + 1] - times[p]) / count;
      for (let k = count - 0.5; k > 0; k--) {
        const centre = top - holdings.at(p, times[p] + k * lane.step);
        if (k > count - 1 || !problem.averaging.fixings) lane.assemble(1, last, volatility, -volatility * centre, 0, 0);
        yield;
      }
    }
    this.today = solvedFunction(
      { axis, scale: 1, values: lane.read(VALUE, floats(lane.count)), first: 1, last },
      undefined,
    );
  }
}
