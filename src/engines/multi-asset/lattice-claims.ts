import type { Block } from '../../wasm/block';
import type { Lattice } from '../../wasm/lattice';
import { type BasketDate, canBeNegative, exercisesFirst, maturesOn, sidesOf } from '../../problem/basket';
import { jumpsAt, valueAt, within } from '../../problem/piecewise-linear';
import type { BarrierRule, Claim, Ending } from '../../problem/problem';
import { appliesOn, type EventDate, isAlive, kindOn, reached, runsFrom } from '../../problem/timeline';
import type { Range } from '../../solver/method';
import { type ClaimAlgebra, crossDate, isExercisable, observe } from '../../solver/order-of-events';
import { AggregateFields } from './fields';
import type { LatticeFrame, UniformAxis } from './lattice-plan';

/** Every claim's values on a lattice, and the events of a date. Subclasses add the time steps. */
export abstract class LatticeClaims<Nodes extends Lattice, Plan extends LatticeFrame> {
  protected readonly ownFields: AggregateFields;
  /** The nodes' own, but on the far side of a dividend those of the spots that it leaves. */
  protected fields: AggregateFields;
  protected readonly values: Block[];
  protected spare: Block;
  private readonly outside: Block | undefined;

  constructor(
    protected readonly lattice: Nodes,
    protected readonly plan: Plan,
    uniformAxes: readonly UniformAxis[],
  ) {
    this.fields = this.ownFields = new AggregateFields(lattice, plan, uniformAxes);
    this.spare = lattice.field();
    if (
      plan.problem.claims.some(
        ({ exercise, barriers, reward }) => reward.kind === 'choice' || (exercise && barriers.length > 0),
      )
    )
      this.outside = lattice.field();
    this.values = plan.problem.claims.map(() => lattice.field());
  }

  protected abstract exercise(claim: Claim, k: number): void;

  /** What a continuous barrier on this side is compared with. Undefined to leave the values alone. */
  protected abstract watched(side: number): Block | undefined;

  /** Applies a date's events at every node. */
  protected apply(date: BasketDate): void {
    const { lattice, values, outside } = this;
    const jumps = outside && jumpsAtChoice(this.plan.problem.claims, date);
    if (!outside || !jumps?.length) return this.applyWithin(date);
    const ends = [-Infinity, ...jumps, Infinity];
    // A corrected jump is right only in sums, so a choice is made on each side of it before the sides are joined.
    const copies = (): Float64Array[] => values.map((field) => lattice.view(field).slice());
    const held = copies();
    this.applyWithin(date, { min: ends[0], max: ends[1] });
    for (let i = 2; i < ends.length; i++) {
      const below = copies();
      values.forEach((field, k) => lattice.view(field).set(held[k]));
      this.applyWithin(date, { min: ends[i - 1], max: ends[i] });
      values.forEach((field, k) => {
        lattice.view(outside).set(lattice.view(field));
        lattice.view(field).set(below[k]);
        this.fields.absorb(field, this.fields.aggregate, 1, ends[i - 1], outside);
      });
    }
  }

  /** As `apply`, for values that have been read at the spots which the date's dividends leave. `paid` are of those. */
  protected applyExDate(date: BasketDate, paid: AggregateFields): void {
    const { claims } = this.plan.problem;
    const [[claim], [values], [ex, cum]] = [claims, this.values, sidesOf(claims, date)];
    this.fields = paid;
    if (claims.length > 1 || claim.reward.kind !== 'payoff' || !isExercisable(claim, cum)) {
      this.apply(ex);
      this.fields = this.ownFields;
      const decided = [...claims.keys()].filter((k) => this.settleEarly(claims[k], this.values[k], ex, cum, paid));
      return this.apply({ ...cum, decided });
    }
    // A corrected break must not be raised again. So exercise goes first, and on one side only if that always pays more.
    const [gains, loses] = this.ownFields.compare(claim.reward.payoff, paid);
    const matures = maturesOn(claim, ex);
    const waits = loses && (matures || isExercisable(claim, ex));
    if (!waits) this.fields = this.ownFields;
    if (matures) this.settle(claim, values);
    else this.exercise(claim, 0);
    this.fields = this.ownFields;
    if (waits && gains) this.exercise(claim, 0);
    this.fields = paid;
    for (const kind of ['dated', 'continuous'] as const)
      observe(claim, ex, values, this.algebra(claim, values, ex, undefined, true), kind);
    this.fields = this.ownFields;
    observe(claim, cum, values, this.algebra(claim, values, cum, undefined, true));
  }

  /** At a claim's maturity, takes the side of the dividends that always pays more. False if there is none. */
  private settleEarly(claim: Claim, values: Block, ex: BasketDate, cum: BasketDate, paid: AggregateFields): boolean {
    const { reward, barriers } = claim;
    if (
      reward.kind !== 'payoff' ||
      barriers.length > 0 ||
      !isAlive(claim, ex.time) ||
      !maturesOn(claim, ex) ||
      !isExercisable(claim, cum)
    )
      return false;
    const [gains, loses] = this.ownFields.compare(reward.payoff, paid);
    if (!loses) this.settle(claim, values);
    return !(gains && loses);
  }

  /** With a `piece`, as if the aggregate lay in it at every node. */
  private applyWithin(date: BasketDate, piece?: Range): void {
    this.plan.problem.claims.forEach((claim, k) => {
      if (!isAlive(claim, date.time)) return;
      const values = this.values[k];
      const matures = maturesOn(claim, date);
      if (matures) this.settle(claim, values, piece);
      const exercisable = isExercisable(claim, date) && !date.decided?.includes(k);
      // A barrier's break must be corrected last. So exercise raises the held values, and then each rebate.
      if (exercisable && !matures) this.exercise(claim, k);
      crossDate(claim, date, values, this.algebra(claim, values, date, piece, exercisable && exercisesFirst(date, k)));
    });
  }

  /** For values that exercise has raised already. If `exercisable`, it raises the rebates that it can forestall too. */
  private algebra(
    claim: Claim,
    values: Block,
    date: BasketDate,
    piece?: Range,
    exercisable = false,
  ): ClaimAlgebra<Block> {
    return {
      absorb: (_, rule, outcome) =>
        this.absorb(
          claim,
          values,
          date,
          rule,
          outcome,
          piece,
          exercisable && (kindOn(rule.schedule, date) === 'dated' || (date.side === 'ex' && this.values.length === 1)),
        ),
      pay: (_, { upper }, { amount, claim: unit }) =>
        this.fields.add(values, upper, amount, unit === undefined ? undefined : this.values[unit]),
      exercise: () => values,
    };
  }

  /** The better of a rebate and exercise. A barrier's break must be corrected last, so it cannot be raised afterwards. */
  private orExercised(rebate: number, claim: Claim, values: Block): Block {
    const [k, field] = [this.plan.problem.claims.indexOf(claim), this.outside as Block];
    this.lattice.view((this.values[k] = field)).fill(rebate);
    const { fields } = this;
    // A lone claim is exercised before the dividend that would knock it out.
    if (this.values.length === 1) this.fields = this.ownFields;
    this.exercise(claim, k);
    [this.fields, this.values[k]] = [fields, values];
    return field;
  }

  /** What a holder who sees a barrier coming takes just before it. */
  protected rewardShortOf(bound: number, { exercise, reward }: Claim, date: EventDate): number {
    const canAct = exercise?.schedule.kind === 'continuous' && appliesOn(exercise.schedule, date);
    const { jumps } = this.plan.problem.dynamics;
    return canAct && reward.kind === 'payoff' && !jumps ? valueAt(reward.payoff, bound) : -Infinity;
  }

  private settle({ reward, barriers }: Claim, values: Block, piece?: Range): void {
    const { lattice } = this;
    if (reward.kind === 'payoff') {
      // A break on a barrier is never seen, and its correction would spoil the barrier's.
      const seen = barriers
        .filter(({ schedule }) => schedule.kind === 'continuous' && schedule.to === undefined)
        .reduce(
          (payoff, { lower, upper }) => within(payoff, lower, upper),
          piece ? within(reward.payoff, piece.min, piece.max) : reward.payoff,
        );
      return this.fields.project(seen, values, this.spare);
    }
    lattice.view(values).set(lattice.view(this.values[reward.claims[0]]));
    for (const choice of reward.claims.slice(1)) lattice.raise(values, this.values[choice]);
  }

  /** Applies one of a claim's barriers to its values. The holder may exercise first if `exercisable`. */
  private absorb(
    claim: Claim,
    values: Block,
    date: BasketDate,
    { lower, upper, schedule }: BarrierRule,
    outcome: Ending,
    piece: Range | undefined,
    exercisable: boolean,
  ): Block {
    const kind = kindOn(schedule, date);
    const shares = outcome.kind === 'cash' && outcome.shares;
    // What suits the claim's own next step is not its value on both sides of the barrier, which a chooser now takes.
    const { claims, aggregate } = this.plan.problem;
    const chooser = claims.find(
      (other) =>
        other.reward.kind === 'choice' &&
        other.reward.claims.includes(claims.indexOf(claim)) &&
        isAlive(other, date.time) &&
        (maturesOn(other, date) || (other.exercise && appliesOn(other.exercise.schedule, date))),
    );

    // Where watching ends on an ex-date, the last look is one observation. It has no steps before it to make up for.
    const ends = !runsFrom(schedule, date.time) || reached(claim.maturity, date.time);
    // Nor may the barrier move where a dividend jumps over a holder who would exercise just short of it.
    const isStepped = kind === 'continuous' && !(date.side === 'ex' && (ends || isExercisable(claim, date)));
    for (const [side, bound] of [
      [-1, lower],
      [1, upper],
    ]) {
      if (side * bound === Infinity) continue;
      // Where dividends can only lower the aggregate, a breach on one side of them implies that on the other.
      const isImplied =
        side > 0 ? date.side === 'ex' : date.side === 'cum' && !ends && !claims.some(({ exercise }) => exercise);
      if (isImplied && kind === 'continuous' && !chooser && !shares && !canBeNegative(aggregate)) continue;
      const isMoved = isStepped && (!chooser || runsFrom(chooser.exercise?.schedule, date.time));
      const watched = isMoved ? this.watched(side) : this.fields.aggregate;
      const least =
        kind === 'continuous' && !chooser && date.side !== 'ex' ? this.rewardShortOf(bound, claim, date) : -Infinity;
      let paid = outcome.kind === 'cash' ? outcome.amount : this.values[outcome.claim];
      if (shares) this.lattice.setLine((paid = this.spare), this.fields.aggregate, shares, outcome.amount);
      if (exercisable && typeof paid === 'number') paid = this.orExercised(paid, claim, values);
      if (watched && typeof paid === 'number' && least > paid && claim.reward.kind === 'payoff') {
        // Only the excess over the payoff ends at a moved barrier. Else exercise beside it would pay more than on it.
        const { slopes, intercepts } = within(claim.reward.payoff, lower, upper);
        const line = side > 0 ? slopes.length - 1 : 0;
        this.lattice.setLine((paid = this.spare), this.fields.aggregate, slopes[line], intercepts[line]);
      }
      if (piece && !isMoved) {
        if (side > 0 ? piece.min >= bound : piece.max <= bound)
          this.fields.absorb(values, this.fields.aggregate, 1, -Infinity, paid);
      } else if (watched) this.fields.absorb(values, watched, side, bound, paid);
    }
    return values;
  }
}

/** If a date is one of a chooser's own, the levels at which its events make any claim jump, increasing. */
function jumpsAtChoice(claims: readonly Claim[], date: BasketDate): number[] {
  if (date.side === 'cum' && date.schedules.length === 0) return [];
  const living = claims.filter((claim) => isAlive(claim, date.time));
  const chooses = ({ reward, maturity, exercise }: Claim): boolean =>
    reward.kind === 'choice' &&
    (reached(maturity, date.time) || (!!exercise && date.schedules.includes(exercise.schedule)));
  if (!living.some(chooses)) return [];
  const levels = living.flatMap(({ reward, maturity, barriers }) => [
    ...barriers.flatMap(({ lower, upper, schedule }) => (appliesOn(schedule, date) ? [lower, upper] : [])),
    ...(reward.kind === 'payoff' && reached(maturity, date.time)
      ? reward.payoff.knots.filter((_, k) => jumpsAt(reward.payoff, k))
      : []),
  ]);
  return [...new Set(levels.filter(Number.isFinite))].sort((a, b) => a - b);
}
