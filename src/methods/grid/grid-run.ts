import { type Contact, type Lane, STAGE, STAGE_FRACTION, VALUE } from '../../kernels/sheet';
import { type Coupling, type March, runMarches } from '../../numerics/lockstep';
import type { Profile } from '../../numerics/profile';
import { project } from '../../numerics/projection';
import type { Axis, Reading } from '../../numerics/samples';
import type { Dynamics } from '../../problem/problem';
import { isAlive, runsFrom } from '../../problem/timeline';
import type { LocalVolatility } from '../../problem/volatility';
import { type Continuation, DateRules, linearProfile, type Values } from '../date-rules';
import type { Rerunnable } from '../sensitivities';
import { ClaimField } from './claim-field';
import { type Epoch, isWatched, type Period, progress, Steps } from './epochs';
import { type Film, History } from './history';
import type { GridPlan } from './plan';

/** Slices kept on either side of the times asked for, so that a cubic can be centred. */
const SPARE_SLICES = 3;

/** One level of a plan, solved backwards from the last maturity. `dynamics` may be a bumped form of the plan's. */
export class GridRun implements March, Rerunnable {
  readonly runner = runMarches;
  readonly axis: Axis;
  readonly nodes: Float64Array;
  readonly steps: number;
  readonly contacts: readonly Contact[];
  failure: unknown;
  coupling: Coupling | undefined;
  history = new History();

  constructor(
    readonly plan: GridPlan,
    readonly level: number,
    readonly dynamics: Dynamics = plan.problem.dynamics,
  ) {
    this.axis = plan.mesh.axis(level);
    this.nodes = this.axis.nodes;
    this.steps = plan.stepCount(level);
    this.contacts = plan.contacts;
  }

  under(dynamics: Dynamics): GridRun {
    return new GridRun(this.plan, this.level, dynamics);
  }

  read(spot: number, time: number, out: Reading): void {
    this.history.read(spot, time, out);
  }

  start(lanes: Lane[]): Iterator<void> {
    const march = new BackwardMarch(this, lanes);
    this.history = march.history;
    this.coupling = lanes.length > 1 || this.plan.frame.moving ? march : undefined;
    return march.run();
  }
}

class BackwardMarch implements Continuation, Coupling {
  readonly history = new History();
  readonly axis: Axis;
  private readonly plan: GridPlan;
  private readonly dynamics: Dynamics;
  private readonly level: number;
  private readonly fields: ClaimField[];
  private readonly rules: DateRules;
  private active: ClaimField[] = [];
  /** The index of the date that starts the epoch in hand, and the ends of the step in hand. */
  private dateIndex = 0;
  private time = 0;
  private laterTime = 0;

  constructor({ plan, level, axis, dynamics }: GridRun, lanes: Lane[]) {
    const { claims } = plan.problem;
    const pinned = plan.mesh.pinned(level);
    this.plan = plan;
    this.level = level;
    this.axis = axis;
    this.dynamics = dynamics;
    this.fields = claims.map((claim, k) => new ClaimField(claim, lanes[k], axis, pinned, plan.frame.moving, dynamics));
    this.rules = new DateRules(claims, this);
  }

  *run(): Generator<void> {
    const { dates, epochs, focus } = this.plan;
    const root = this.fields.length - 1;
    for (let i = dates.length - 1; ; i--) {
      this.dateIndex = i;
      const time = (this.time = dates[i].time);
      const { today, before } = this.rules.cross(dates[i], this.scale(time));
      if (i === 0) return this.history.finish(today[root]);
      if (time >= focus.times.min && time <= focus.times.max) this.history.onDates.set(time, today[root]);

      const epoch = epochs[i - 1];
      this.dateIndex = i - 1;
      this.beginEpoch(epoch, before);
      for (let p = epoch.periods.length - 1; p >= 0; p--) {
        const period = epoch.periods[p];
        const steps = new Steps(epoch, period, this.level);
        const watched = isWatched(period, focus.times) && this.active.includes(this.fields[root]);
        const film = watched ? this.startFilm(epoch) : undefined;
        if (film) this.record(film, steps, 0, period.to === epoch.to ? before[root] : undefined);
        this.beginPeriod(period);
        for (let k = 1; k <= steps.count; k++) {
          this.prepareStep(period, steps.time(k), this.time);
          yield;
          if (film) this.record(film, steps, k, undefined);
        }
        film?.times.reverse();
        film?.marks.reverse();
        film?.profiles.reverse();
      }
    }
  }

  held(claim: number, reward: Profile | undefined): Profile {
    return this.fields[claim].profile(reward, this.dynamics, this.time, this.scale(this.time));
  }

  beforePredict(k: number): void {
    this.couple(k, this.laterTime - STAGE_FRACTION * (this.laterTime - this.time), STAGE);
  }

  beforeCorrect(k: number): void {
    this.couple(k, this.time, VALUE);
  }

  private couple(k: number, time: number, source: typeof STAGE | typeof VALUE): void {
    const field = this.fields[k];
    if (field.lane.step === 0) return;
    if (this.plan.frame.moving && field.exercisable) field.loadObstacle(this.scale(time));
    field.follow(this.fields, source);
  }

  private scale(time: number): number {
    return this.plan.frame.scale(this.dateIndex, time);
  }

  private beginEpoch({ from, to }: Epoch, values: Values): void {
    const scale = this.scale(to);
    this.active = this.fields.filter((field, k) => {
      const claim = this.plan.problem.claims[k];
      field.lane.step = 0;
      if (!isAlive(claim, from) || !isAlive(claim, to)) return false;
      const reward = runsFrom(claim.exercise?.schedule, from) ? this.rules.reward(k, values, scale) : undefined;
      field.begin(values[k], reward, from, scale);
      return true;
    });
  }

  private beginPeriod(period: Period): void {
    const { volatility } = this.dynamics;
    if (volatility.kind === 'term') this.assemble(period, volatility.at(0, period.from), 0);
    else this.loadVolatilities(volatility, period.from);
  }

  private prepareStep(period: Period, time: number, laterTime: number): void {
    const { volatility } = this.dynamics;
    this.time = time;
    this.laterTime = laterTime;
    for (const { lane } of this.active) lane.step = laterTime - time;
    if (volatility.kind === 'term') return;
    const weight = volatility.lateWeight((time + laterTime) / 2);
    this.assemble(period, 1 - weight, weight);
  }

  private assemble(period: Period, earlyWeight: number, lateWeight: number): void {
    const rate = this.dynamics.rate.at(period.from);
    const drift = rate - this.dynamics.yield.at(period.from) - (this.plan.frame.moving ? period.drift : 0);
    for (const { lane, first, last } of this.active) lane.assemble(first, last, earlyWeight, lateWeight, drift, rate);
  }

  private loadVolatilities(volatility: LocalVolatility, time: number): void {
    const table = (slice: number): Float64Array =>
      project(linearProfile(volatility.slices[slice]), this.axis, 1, 1, this.axis.nodes.length - 2);
    const early = table(volatility.early(time));
    const late = table(volatility.late(time));
    for (const { lane } of this.active) lane.setVolatilities(early, late);
  }

  private startFilm(epoch: Epoch): Film {
    const film = { epoch, spot: this.plan.problem.spot, times: [], marks: [], profiles: [], blends: [] };
    this.history.films.push(film);
    return film;
  }

  /** Keeps the slice after step k of a period, if interpolation may need it. */
  private record(film: Film, steps: Steps, k: number, known: Profile | undefined): void {
    const { min, max } = this.plan.focus.times;
    const time = steps.time(k);
    if (steps.time(k + SPARE_SLICES) > max || steps.time(k - SPARE_SLICES) < min) return;
    if (film.times.at(-1) === time) return;
    film.times.push(time);
    film.marks.push(progress(film.epoch, time));
    film.profiles.push(known ?? this.rules.since(this.plan.dates[this.dateIndex].time, this.scale(time)));
  }
}
