import { runEach } from '../../accuracy/task';
import { polynomialWeights } from '../../numerics/differences';
import { clamp } from '../../numerics/floats';
import { LocalValues } from '../../numerics/samples';
import {
  asOf,
  type Bond,
  type BondDate,
  CONVERTED,
  decisionOn,
  HELD,
  paidOn,
  PUT,
  withInterest,
} from '../../problem/bond';
import { dateBy } from '../../problem/timeline';
import { type Dynamics, EXERCISED, SETTLED } from '../../problem/problem';
import { otherTermsFor, type Rerunnable } from '../../solver/method';
import { BondMarch } from './bond-march';
import type { BondPlan } from './bond-plan';
import type { BondValue } from './bond-value';

/** A value within this share of what a decision pays is taken to be that. */
const TOUCHING = 1e-11;
const CUBIC = [0, 1, 2, 3];

const onStep = new LocalValues();

/** A level of a convertible's plan. */
export class BondRun implements Rerunnable {
  readonly runner = runEach;
  failure: unknown;
  readonly march: BondMarch;
  private today!: BondValue;

  constructor(
    readonly plan: BondPlan,
    readonly level: number,
    private readonly dynamics: Dynamics = plan.problem.dynamics,
  ) {
    this.march = new BondMarch(plan, level, dynamics);
  }

  under(dynamics: Dynamics): BondRun {
    return new BondRun(this.plan, this.level, dynamics);
  }

  run(): void {
    this.today = this.march.run();
  }

  /** The bond part before any decision today. */
  bondPartAt(spot: number): number {
    return this.today.bond.pieceAt(spot).value(spot);
  }

  read(spot: number, time: number, out: LocalValues): void {
    const { dates, problem } = this.plan;
    const date = dateBy(dates, time);
    if (time === 0) this.today.total.read(spot, out);
    const bondPart = time === 0 ? this.bondPartAt(spot) : this.readLater(date, spot, time, out);
    const jumpTerm = out.otherTerms;
    completeLocalValues(problem.bond, asOf(dates[date], time), this.dynamics, spot, bondPart, out);
    if (out.region === 0) out.otherTerms += jumpTerm;
  }

  /**
   * Reads a later time by a cubic along the nodes' own paths, on which the kink of a call stays put. Returns the bond
   * part.
   */
  private readLater(date: number, spot: number, time: number, out: LocalValues): number {
    const { plan, level } = this;
    out.value = out.slope = out.curvature = out.otherTerms = 0;
    if (date === plan.dates.length - 1) return (out.value = plan.problem.bond.redemption);
    const steps = plan.stepsTo(date, level, time);
    const count = plan.stepsAfter(date, level);
    const degree = Math.min(count, 3);
    const first = clamp(Math.floor(steps) - 1, 0, count - degree);
    let bondPart = 0;
    polynomialWeights(CUBIC, 0, degree, steps - first)[0].forEach((weight, k) => {
      const { total, bond, cash } = this.march.kept[date][first + k];
      const stretch = plan.scale(date, plan.timeOf(date, level, first + k)) / plan.scale(date, time);
      total.read(stretch * spot, onStep);
      out.value += weight * (onStep.value + cash);
      out.slope += weight * stretch * onStep.slope;
      out.curvature += weight * stretch * stretch * onStep.curvature;
      out.otherTerms += weight * onStep.otherTerms;
      bondPart += weight * (bond.pieceAt(stretch * spot).value(stretch * spot) + cash);
    });
    return bondPart;
  }
}

/** The decision that pays a value today, or that the value has crossed. */
function decisionFor(value: number, conversion: number, { on, accrued }: BondDate): number {
  const prices = withInterest(on, accrued);
  return (
    decisionOn(value * (1 - TOUCHING), conversion, prices) || decisionOn(value * (1 + TOUCHING), conversion, prices)
  );
}

/** Makes today's decision on a value, and sets the `region` and `otherTerms` that give its theta. */
export function completeLocalValues(
  { ratio, credit }: Bond,
  today: BondDate,
  dynamics: Dynamics,
  spot: number,
  bondPart: number,
  out: LocalValues,
): void {
  const decision = decisionFor(out.value, ratio * spot, today);
  if (decision === HELD) {
    const { spread, hazard, recovery, drop } = credit;
    const onDefault = Math.max(today.after.converts ? ratio * spot * (1 - drop) : 0, recovery * bondPart);
    out.otherTerms = hazard * (drop * spot * out.slope + onDefault - out.value) - spread * bondPart;
    out.region = 0;
    return;
  }
  const isConverted = decision === CONVERTED;
  out.value = paidOn(decision, ratio * spot, withInterest(today.on, today.accrued));
  out.slope = isConverted ? ratio : 0;
  out.curvature = 0;
  out.otherTerms = otherTermsFor(dynamics, spot, out, today.accrual, today.time);
  out.region = isConverted ? EXERCISED | SETTLED : EXERCISED;
}

/** The bond part once today's decision is made. */
export function decidedBondPart(
  { ratio, credit }: Bond,
  today: BondDate,
  spot: number,
  value: number,
  bondPart: number,
): number {
  const decision = decisionFor(value, ratio * spot, today);
  return credit.kind === 'hazard' || decision === HELD ? bondPart : decision === PUT ? value : 0;
}

export function valueOf(solution: Pick<BondRun, 'read'>, spot: number): number {
  const localValues = new LocalValues();
  solution.read(spot, 0, localValues);
  return localValues.value;
}
