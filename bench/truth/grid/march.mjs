// Takes claims from maturity back to now, in any space of `spaces.mjs`.
import { fillPayoff, payoffAt } from './claims.mjs';
import { interpolate, resampler, sideOf, splice } from './mesh.mjs';
import { GRADINGS, Unknown, coincide, isBy, stepsBetween } from './stepping.mjs';

const isOn = ({ times }, date) => times.some((time) => coincide(time, date));
const isBreached = ({ lower, upper }, level) => level <= lower || level >= upper;
const watchedAfter = ({ barriers }, date) =>
  barriers.filter(({ from, to = Infinity }) => isBy(from, date) && !isBy(to, date));
/** Those that see the spot before a date's dividend, as well as after it. */
const watchedOn = ({ barriers }, date) =>
  barriers.filter((each) => isBy(each.from, date) && isBy(date, each.to ?? Infinity) && !isOn(each, date));
const paidAt = ({ cash, paysAsset }, level) => (paysAsset ? level : cash);
const knockedInBy = ({ barriers }) => barriers.flatMap(({ claim }) => claim ?? []);
const offeredBy = ({ choices = [] }) => choices.flatMap((choice) => [choice, ...knockedInBy(choice)]);
const difference = (a, b) => a.map((value, j) => value - b[j]);

class March {
  constructor(claims, space) {
    Object.assign(this, { claims, space, nodes: space.mesh.nodes, states: new Map() });
  }

  valuesOf(claim) {
    return this.states.get(claim).unknown.values;
  }

  /** `beyond` where the level is past a threshold on the side of `sign`, and else `within`. */
  cut(within, beyond, levels, threshold, sign) {
    if (!Number.isFinite(threshold)) return within;
    const out = splice(
      this.nodes,
      within,
      beyond,
      levels.map((level) => sign * (level - threshold)),
    );
    // The least or greatest of two assets can equal the threshold all along a line.
    if (this.space.shareAbove) {
      for (let j = 1; j < out.length - 1; j++) {
        if (levels[j - 1] !== threshold || levels[j + 1] !== threshold) continue;
        const above = this.space.shareAbove(j);
        out[j] += (sign > 0 ? above : 1 - above) * (beyond[j] - within[j]);
      }
    }
    return out;
  }

  better(held, offered) {
    return held ? splice(this.nodes, held, offered, difference(offered, held)) : offered;
  }

  /** A claim's reward, or the better of that and what is `held`. */
  reward(claim, levels, held) {
    const { frozen } = this.states.get(claim) ?? {};
    if (frozen) return this.better(held, frozen);
    if (claim.choices)
      return claim.choices.reduce((best, choice) => this.better(best, this.valuesOf(choice).slice()), held);
    return claim.segments.reduce((values, { from, constant, slope }) => {
      const own = this.better(
        held,
        levels.map((level) => constant + slope * level),
      );
      return values ? this.cut(values, own, levels, from, 1) : own;
    }, undefined);
  }

  /**
   * Gives a claim the outcome of a barrier wherever `levels` breach it. If it can be exercised just before, at the
   * levels `earlier`, both sides are first raised to the reward: a jump that has been averaged would be raised wrongly.
   */
  observe(claim, barrier, levels, earlier) {
    const { lower, upper, claim: other } = barrier;
    const state = this.states.get(claim);
    const raised = (values) => (earlier ? this.reward(claim, earlier, values) : values);
    const outcome = raised(other ? this.valuesOf(other) : levels.map((level) => paidAt(barrier, level)));
    const within = this.cut(raised(state.unknown.values), outcome, levels, lower, -1);
    state.unknown.values = this.cut(within, outcome, levels, upper, 1);
    state.isRaised = Boolean(earlier);
  }

  /** Starts the claims that mature on a date, and applies its observations. */
  settle(date, levels, earlierFor) {
    const { claims, states } = this;
    for (const claim of claims) {
      if (coincide(claim.maturity, date)) {
        const values = this.reward(claim, levels);
        const [floor, fixed] = [values.slice(), values.slice()];
        const frozen = claim.isFrozen && this.bestChoice(claim, floor).slice();
        states.set(claim, { unknown: new Unknown(values), floor, fixed, frozen });
      }
      for (const barrier of states.has(claim) ? claim.barriers : [])
        if (isOn(barrier, date)) this.observe(claim, barrier, levels, earlierFor?.(claim));
    }
  }

  /** Reads each claim at the points to which a dividend takes the nodes, or on one asset at a barrier in the way. */
  shift(date, { points, resample }) {
    for (const [claim, { unknown }] of this.states) {
      if (resample) {
        unknown.values = resample(unknown.values);
        continue;
      }
      const watched = watchedAfter(claim, date);
      const lower = Math.max(0, ...watched.map((barrier) => barrier.lower));
      const upper = Math.min(...watched.map((barrier) => barrier.upper));
      const inside = points.map((point) => Math.min(Math.max(point, lower), upper * (1 - 1e-15)));
      unknown.values = resampler(this.space.mesh, inside)(unknown.values);
    }
  }

  /** Forwards in time, exercise comes first, then the dividend, and then observation and maturity. */
  applyDate(date) {
    const { claims, space, states } = this;
    const [before, after] = [space.levelsAt(date, true).slice(), space.levelsAt(date, false)];
    const drop = space.dropOn(date);
    // It is better to settle at the shifted points than to interpolate a kink, but a frozen payoff needs the nodes.
    const shiftsFirst = drop?.points && !claims.some(({ isFrozen }) => isFrozen);
    const canExercise = ({ exercise }) => isOn(exercise, date) || isBy(exercise.from, date);
    const earlierFor = (claim) => (claim.segments && canExercise(claim) ? before : undefined);
    if (!shiftsFirst) this.settle(date, after, drop ? undefined : earlierFor);
    if (drop?.points) this.shift(date, drop);
    // A choice made after the dividend cannot be exercised before it.
    const offered = claims.flatMap((claim) => (coincide(claim.maturity, date) ? offeredBy(claim) : []));
    const watch = (claim) => {
      const earlier = offered.includes(claim) ? undefined : earlierFor(claim);
      watchedOn(claim, date).forEach((barrier) => this.observe(claim, barrier, drop.levels, earlier));
    };
    // The shift leaves a claim flat beyond a barrier. One that is not must get its outcome before another reads it.
    const knockedIn = claims.flatMap(knockedInBy).filter(({ barriers }) => barriers[0]?.paysAsset);
    const isRead = (claim) => offered.includes(claim) || knockedIn.includes(claim);
    const first = claims.filter((claim) => shiftsFirst && states.has(claim) && isRead(claim));
    first.forEach(watch);
    if (shiftsFirst) this.settle(date, drop.levels, earlierFor);
    for (const claim of drop?.points ? states.keys() : []) if (!first.includes(claim)) watch(claim);

    for (const [claim, state] of states) {
      const hasChanged = drop || claim.choices || claim.barriers.some((barrier) => isOn(barrier, date));
      if (!state.isRaised && (hasChanged ? canExercise(claim) : isOn(claim.exercise, date)))
        state.unknown.values = this.reward(claim, before, state.unknown.values);
      state.isRaised = false;
      // No step will see a touch that becomes possible on this date.
      for (const barrier of hasChanged ? claim.barriers : [])
        if (coincide(barrier.from, date) && !isOn(barrier, date)) this.observe(claim, barrier, before);
    }
  }

  bestChoice({ choices }, out) {
    out.fill(-Infinity);
    for (const choice of choices) {
      const values = this.valuesOf(choice);
      for (let j = 0; j < out.length; j++) out[j] = Math.max(out[j], values[j]);
    }
    return out;
  }

  /** Sets what exercise pays at each node, and the values of the nodes that a barrier has ended. */
  constrain(claim, state, from, levels) {
    const { floor, fixed, frozen } = state;
    const watched = watchedAfter(claim, from);
    state.canExercise = isBy(claim.exercise.from, from);
    state.isWatched = watched.length > 0;
    if (state.canExercise) {
      if (frozen) floor.set(frozen);
      else if (claim.choices) this.bestChoice(claim, floor);
      else fillPayoff(floor, claim.segments, levels);
    }
    if (state.isWatched) fixed.fill(NaN);
    for (const barrier of watched) {
      const { lower, upper, claim: other } = barrier;
      const outcome = other && this.valuesOf(other);
      for (let j = 0; j < fixed.length; j++) {
        if (levels[j] > lower && levels[j] < upper) continue;
        // A node on the barrier holds the limit from inside, where the holder can still exercise.
        const canFlee = state.canExercise && (levels[j] === lower || levels[j] === upper);
        const cash = paidAt(barrier, levels[j]);
        fixed[j] = outcome ? outcome[j] : canFlee ? Math.max(cash, floor[j]) : cash;
        floor[j] = -Infinity;
      }
    }
  }

  stepBack(from, to, count, grading) {
    const { space, states } = this;
    const operatorAt = space.operatorsOver(from, to);
    for (const step of stepsBetween(from, to, count, grading)) {
      const [operator, levels] = [operatorAt(step.time), space.levelsAt(step.time, false)];
      for (const [claim, state] of states) {
        const { unknown, floor, fixed } = state;
        if (
          step.ratio === 0 ||
          space.isMoving ||
          (claim.choices && state.canExercise) ||
          claim.barriers.some((each) => each.claim)
        )
          this.constrain(claim, state, from, levels);
        if (step.ratio === 0 && state.isWatched)
          fixed.forEach((value, j) => Number.isNaN(value) || (unknown.values[j] = value));
        unknown.begin(step, space.jumps);
        space.step(operator, step, unknown, state.canExercise ? floor : undefined, state.isWatched ? fixed : undefined);
      }
    }
  }

  /** The claims that are exercised at a node today, as bits. */
  decisionAt(j) {
    const isTaken = ({ canExercise, unknown, floor }) => canExercise && floor[j] !== 0 && unknown.values[j] <= floor[j];
    return [...this.states.values()].reduce((bits, state) => 2 * bits + Number(isTaken(state)), 0);
  }

  sideAt(spot) {
    const { mesh, lines, locate } = this.space;
    const { x, y } = locate(spot);
    const nearest =
      lines?.nodes.reduce((best, line, k, all) => (Math.abs(line - y) < Math.abs(all[best] - y) ? k : best), 0) ?? 0;
    return sideOf(mesh, (i) => this.decisionAt(nearest * this.nodes.length + i), x);
  }

  /** Today's events are applied at the spot itself. */
  valueNow(claim, spot, centre) {
    const { lines, locate } = this.space;
    const [point, middle] = [locate(spot), locate(centre)];
    const { mesh } = this.sideAt(centre);
    const read = (values) => {
      const onLine = (line) => interpolate(mesh, (i) => values[line * this.nodes.length + i], point.x, middle.x);
      return lines ? interpolate(lines, onLine, point.y, middle.y) : onLine(0);
    };
    const breached = claim.barriers.filter(
      (each) => (each.from <= 0 || isOn(each, 0)) && isBreached(each, middle.level),
    );
    const ending = breached.findLast(({ from }) => from <= 0);
    const outcomeOf = (barrier) => paidAt(barrier, point.level) ?? this.valueNow(barrier.claim, spot, centre);
    if (ending) return outcomeOf(ending);
    const held = breached.length > 0 ? outcomeOf(breached[0]) : read(this.valuesOf(claim));
    if (!isOn(claim.exercise, 0) && !(claim.exercise.from <= 0 && (breached.length > 0 || spot === centre)))
      return held;
    if (claim.isFrozen) return Math.max(held, read(this.states.get(claim).frozen));
    const offers = claim.choices?.map((choice) => this.valueNow(choice, spot, centre)) ?? [
      payoffAt(claim.segments, point.level),
    ];
    return Math.max(held, ...offers);
  }
}

/** `stepsOver(from, to)` counts the steps between two dates. Gives a reading, as `../witnesses.mjs` describes. */
export function marchClaims(claims, space, dates, stepsOver, closesIn) {
  const march = new March(claims, space);
  dates.slice(1).forEach((from, k) => {
    march.applyDate(dates[k]);
    march.stepBack(from, dates[k], stepsOver(from, dates[k]), closesIn && from === 0 ? GRADINGS.closing : undefined);
  });
  return {
    at: (spot, centre = spot) => (space.holds(centre) ? march.valueNow(claims.at(-1), spot, centre) : NaN),
    side: (spot) => march.sideAt(spot).side,
  };
}
