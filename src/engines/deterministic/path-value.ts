// The value of a problem without volatility, by backward induction along the one path that the spot takes.
import { PricingError } from '../../errors/pricing-error';
import { checkTime } from '../../errors/time-limit';
import { PiecewiseFunction } from '../../numerics/piecewise-function';
import { Axis, type LocalValues } from '../../numerics/samples';
import { breakEvenSpots, payoffOf } from '../../problem/analysis';
import { type Claim, type Dynamics, horizonOf, type Problem } from '../../problem/problem';
import { dateBy, type EventDate, pillarsOf, plainDate, reached, timelineOf } from '../../problem/timeline';
import { DateRules } from '../../solver/date-rules';

/** The path has an event this share of the spot before a level and after it, since the value may jump there. */
const HAIR = 1e-13;
/** Only straight pieces occur, so no nodes are ever searched. */
const NO_NODES = new Axis(Float64Array.of(0, 1));

/** Nested frozen rewards multiply the work of one read; this limit ends it within seconds. */
const MOST_WORK = 5e6;

interface Stop {
  date: EventDate;
  /** The spot before the date's dividend. */
  spot: number;
}

export class PathValue {
  private readonly dates: EventDate[];
  /** The work of the last read, in node-steps. */
  work = 0;

  /** `extraStops` more event times are spread uniformly, for a reward whose turning points are not known. */
  constructor(
    private readonly problem: Problem,
    extraStops: number,
    private readonly dynamics: Dynamics = problem.dynamics,
  ) {
    const horizon = horizonOf(problem);
    const uniform = Array.from({ length: extraStops }, (_, k) => (horizon * k) / extraStops);
    const dates = timelineOf(problem);
    const others = [...pillarsOf(dynamics), ...uniform].filter(
      (time) => time > 0 && time < horizon && !reached(time, dates[dateBy(dates, time)].time),
    );
    this.dates = [...dates, ...others.map(plainDate)].sort((a, b) => a.time - b.time);
  }

  /** Sets the value and the region. The derivatives are right only at the last maturity. */
  read(spot: number, time: number, out: LocalValues): void {
    this.work = 0;
    this.valuesAt(spot, time, this.problem.claims.length).at(-1)?.read(spot, out);
  }

  /** The first `count` claims at a time, as functions that are right at `spot` alone. */
  private valuesAt(spot: number, time: number, count: number): PiecewiseFunction[] {
    const claims = this.problem.claims.slice(0, count);
    const stops = this.stopsFrom(spot, time);
    const held: number[] = [];
    let stop = stops[0];
    const rules = new DateRules(claims, {
      axis: NO_NODES,
      held: (k, reward) => {
        const waiting = PiecewiseFunction.constant(held[k], 0);
        const here = afterDividend(stop);
        return reward && reward.pieceAt(here).value(here) > held[k] ? reward : waiting;
      },
      frozenReward: (k) => {
        const after = afterDividend(stop);
        const reward = this.finalReward(k, stop.spot);
        return after < stop.spot ? reward.within(after, Infinity, this.finalReward(k, after)) : reward;
      },
    });
    for (let i = stops.length - 1; ; i--) {
      checkTime();
      stop = stops[i];
      const { today, before } = rules.cross(stop.date, 1);
      if (i === 0) return today;
      const { sense, choices } = this.dynamics.controls ?? { sense: 1, choices: [this.dynamics] };
      const discounts = choices.map(({ rate }) =>
        Math.exp(rate.integral(stops[i - 1].date.time) - rate.integral(stop.date.time)),
      );
      before.forEach((piecewise, k) => {
        const value = sense * piecewise.pieceAt(stop.spot).value(stop.spot);
        held[k] = sense * Math.max(...discounts.map((discount) => discount * value));
      });
    }
  }

  private finalReward(k: number, spot: number): PiecewiseFunction {
    const { reward, maturity } = this.problem.claims[k];
    const values = this.valuesAt(spot, maturity, k);
    const choices = reward.kind === 'choice' ? reward.claims : [];
    return PiecewiseFunction.constant(
      Math.max(...choices.map((choice) => values[choice].pieceAt(spot).value(spot))),
      0,
    );
  }

  private spend(work: number): void {
    checkTime();
    if ((this.work += work) <= MOST_WORK) return;
    const message = 'Without volatility, this contract has too many dates, levels or nested frozen choices to follow.';
    throw new PricingError('limit-exceeded', message, 'contract');
  }

  private stopsFrom(startSpot: number, startTime: number): Stop[] {
    const first = this.dates.find(({ time }) => reached(startTime, time) && reached(time, startTime));
    const stops: Stop[] = [{ date: { ...plainDate(startTime), schedules: first?.schedules ?? [] }, spot: startSpot }];
    for (const date of this.dates) {
      const previous = stops[stops.length - 1];
      const from = previous.date.time;
      if (reached(date.time, from)) continue;
      const spot = afterDividend(previous);
      const rate = this.dynamics.rate.at(from);
      const dividendYield = this.dynamics.yield.at(from);
      const drift = rate - dividendYield;
      const end = spot * Math.exp(drift * (date.time - from));
      const levels = (this.dynamics.controls?.choices ?? [this.dynamics]).flatMap((choice) =>
        this.problem.claims.flatMap((claim) => levelsOf(claim, choice.rate.at(from), choice.yield.at(from))),
      );
      const passed = levels
        .flatMap((level) => [level * (1 - HAIR), level * (1 + HAIR)])
        .filter((level) => (level - spot) * (level - end) < 0)
        .sort((a, b) => (a - b) * drift);
      this.spend(levels.length / 10 + (passed.length + 1) * this.problem.claims.length);
      for (const level of passed) {
        const time = Math.min(from + Math.log(level / spot) / drift, date.time * (1 - 4e-12));
        stops.push({ date: plainDate(Math.max(time, from)), spot: level });
      }
      stops.push({ date, spot: end });
    }
    return stops;
  }
}

const afterDividend = ({ date, spot }: Stop): number => Math.max(date.factor * spot - date.amount, 0);

/** The spots at which a barrier acts, or at which the discounted payoff can turn. */
export function levelsOf(claim: Claim, rate: number, dividendYield: number): number[] {
  const payoff = claim.exercise && payoffOf(claim);
  const turns = payoff ? [...payoff.knots, ...breakEvenSpots(payoff, rate, dividendYield)] : [];
  return [...turns, ...claim.barriers.flatMap(({ lower, upper }) => [lower, upper])];
}
