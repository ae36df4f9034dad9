// One contract under every scenario.
import { DEFAULT_MAX_WORK } from '../accuracy/refine';
import { runTask, type Task } from '../accuracy/task';
import { PricingError } from '../errors/pricing-error';
import { afterShare, isTimed, until } from '../errors/time-limit';
import { asPricingError, toleranceOf } from '../pricing/pricing';
import { invalid } from '../request/invalid';
import { BOUNDS } from '../request/limits';
import { isBasket, type ValidRequest } from '../request/read-request';
import { rollTime } from '../request/resolve/roll';
import { rounded } from '../request/wording';
import type { Spectrum } from '../solver/fourier/spectrum';
import { aged, sideTest } from './ageing';
import type { Holding } from './holding';
import { yearsIn } from './elapsed';
import { familiesOf } from './families';
import type { PositionRisk } from './ledger';
import { type Link, linkedBy, linkOf, offsetsOf, roomOf } from './links';
import type { Moves, Setting, Shifts } from './moves';
import { escrowOf, type Outline, outlineOf } from './outline';
import { later, shifted } from './shifts';
import { linesOf, smoothAlong } from './smoothing';
import { type Outcome, solveFamily } from './solves/family';
import type { Demand, Profile, Sweep } from './solves/profile';
import type { RevalueOptions } from './types';

/** Spots that differ by more than this ratio have separate solves. Those from a quarter to four times today's share one. */
const BAND_RATIO = 16;
const MOST_SIDES = 2 ** 16;

/** A sweep, whose first factors are those of its scenarios. Any others serve differences. */
interface Member extends Sweep {
  shifts: Shifts;
  scenarios: number[];
  factors: number[];
  isUnshifted: boolean;
}

/** The members that are solved on one grid. */
interface Family {
  members: Member[];
  cash: number;
  /** The request of a member with these shifts. */
  under: (shifts: Shifts) => ValidRequest;
  /** How its unshifted member follows from today's value, if little separates the two. */
  link?: Link;
}

export class ContractPosition {
  private readonly outline: Outline;
  private readonly demand: Demand;
  private readonly spots: readonly number[];
  /** Of one unit, in each scenario. */
  private readonly values: Float64Array;
  private readonly errorEstimates: Float64Array;
  private readonly failures: PositionRisk['failures'] = [];
  private converged = true;
  private solvesLeft = 0;

  constructor(
    private readonly request: ValidRequest,
    private readonly quantity: number,
    private readonly id: string | undefined,
    private readonly moves: Moves,
    options: RevalueOptions,
    spectra: Spectrum[],
  ) {
    const { maxWork = DEFAULT_MAX_WORK, method } = options;
    this.outline = outlineOf(request, method !== undefined);
    this.demand = {
      tolerance: toleranceOf(request, options),
      maxWork,
      solver: method,
      spectra,
      isDifferenced: false,
      isDense: false,
    };
    this.spots = [request.market.spot].flat();
    this.values = new Float64Array(moves.factors.length);
    this.errorEstimates = new Float64Array(moves.factors.length);
  }

  /** @throws {PricingError} if today's value cannot be found. */
  *revalue(): Task<PositionRisk> {
    const { outline, moves } = this;
    const settings = moves.settingsFor(outline);
    const families = settings.flatMap((setting) => this.familiesIn(setting, setting === settings[0]));
    const today = families.find(({ link }) => link?.isToday);
    const others = families.filter((family) => family !== today);
    this.solvesLeft = families.length;

    let base = aged(this.request.contract, 0, outline.level, outline.level).cash;
    let baseError = 0;
    let anchor: { factors: number[]; profile: Profile } | undefined;
    if (today) {
      const own = unshiftedOf(today)!;
      const linked = others.filter(({ link }) => link);
      include(own, [1, ...factorsOf(linked.flatMap(({ members }) => members))]);
      const outcomes = yield* this.solveSmoothly(today, linked.length > 0);
      const profile = outcomes[today.members.indexOf(own)];
      if (profile instanceof PricingError) throw profile;
      anchor = { factors: own.factors, profile };
      base = profile.values[own.factors.indexOf(1)];
      baseError = profile.errorEstimate;
      this.converged &&= baseError <= this.demand.tolerance;
      this.record(today, outcomes);
    }
    for (const family of others) {
      const { members, link } = family;
      const own = link && unshiftedOf(family);
      if (own) include(own, factorsOf(members));
      const outcomes = yield* this.solveSmoothly(family, own !== undefined);
      const profile = own && outcomes[members.indexOf(own)];
      if (anchor && link && own && profile && !(profile instanceof PricingError) && profile.thetas) {
        const solve = (sweep: Sweep) => this.solve([sweep], this.demand);
        const wanted = yield* linkedBy(link, anchor, own, profile, this.request, solve);
        const room = roomOf(outcomes, anchor.profile, this.demand.tolerance);
        this.record(family, outcomes, offsetsOf(wanted, own.factors, profile, room));
      } else this.record(family, outcomes);
    }
    return this.riskOf(base, baseError, settings[0].ladders[0].scenarios);
  }

  private riskOf(base: number, baseError: number, spotsAlone: readonly number[]): PositionRisk {
    const { values, errorEstimates, quantity, converged, failures } = this;
    for (let k = 0; k < values.length; k++) {
      values[k] = quantity * (values[k] - base) + 0;
      errorEstimates[k] = Math.abs(quantity) * (errorEstimates[k] + baseError);
    }
    for (const k of spotsAlone) if (this.moves.factors[k] === 1) errorEstimates[k] = 0;
    return { base: quantity * base + 0, changes: values, errorEstimates, converged, failures };
  }

  /** Settles the scenarios of a setting that need no solve, and returns the others. */
  private familiesIn(setting: Setting, isToday: boolean): Family[] {
    const { request, outline, moves } = this;
    const { days, dividendScale, ladders } = setting;
    let years: number;
    let moved: ValidRequest;
    try {
      years = yearsIn(days, request.market);
      moved = later(request, years, dividendScale);
    } catch (error) {
      for (const { scenarios } of ladders) this.fail(scenarios, error);
      return [];
    }
    const window = setting.window && {
      min: rollTime(setting.window.min, years),
      max: rollTime(setting.window.max, years),
    };
    const sideOf = sideTest(request.contract, years, outline.level);
    // A branch is a band of spots, on one side of every level that has been observed. Its first factor stands for it.
    const firsts = new Map<number, number>();
    const branchOf = (factor: number): number => {
      const key = MOST_SIDES * Math.round(Math.log(factor) / Math.log(BAND_RATIO)) + sideOf(factor * outline.level);
      if (!firsts.has(key)) firsts.set(key, factor);
      return firsts.get(key) ?? factor;
    };
    const ownBranch = branchOf(1);
    const link = linkOf(years, dividendScale, outline, isToday);
    const branches = new Map<number, { holding: Holding; request: ValidRequest; members: Member[] }>();

    for (const { shifts, scenarios } of ladders) {
      const isUnshifted = shifts === ladders[0].shifts;
      const byBranch = new Map<number, number[]>();
      if (isUnshifted && link) byBranch.set(ownBranch, []);
      for (const k of scenarios) {
        if (!this.isInRange(k)) continue;
        const key = branchOf(moves.factors[k]);
        if (!byBranch.get(key)?.push(k)) byBranch.set(key, [k]);
      }
      for (const [key, within] of byBranch) {
        let branch = branches.get(key);
        if (!branch) {
          const dividends = isBasket(request) ? [] : request.market.dividends;
          const holding = aged(request.contract, years, outline.level, key * outline.level, dividends, dividendScale);
          branch = { holding, request: { ...moved, contract: holding.contract } as ValidRequest, members: [] };
          branches.set(key, branch);
        }
        const { contract, cash, freshShare } = branch.holding;
        if (!contract) {
          for (const k of within) this.values[k] = cash;
          continue;
        }
        try {
          const own = shifted(branch.request, shifts, window);
          const kept = this.aboveEscrow(within, escrowOf(own));
          const factors = kept.map((k) => moves.factors[k]);
          if (kept.length > 0 || (link && isUnshifted && key === ownBranch))
            branch.members.push({ request: own, factors, freshShare, shifts, scenarios: kept, isUnshifted });
        } catch (error) {
          if (isToday && isUnshifted) throw error;
          this.fail(within, error);
        }
      }
    }

    const families: Family[] = [];
    for (const [key, { holding, request: unshifted, members: all }] of branches) {
      for (const members of all.length > 0 ? familiesOf(all, outline) : []) {
        const family: Family = { members, cash: holding.cash, under: (shifts) => shifted(unshifted, shifts, window) };
        if (key === ownBranch && unshiftedOf(family)) family.link = link;
        if (family.link?.isToday || members.some(({ scenarios }) => scenarios.length > 0)) families.push(family);
      }
    }
    return families;
  }

  private isInRange(scenario: number): boolean {
    for (const today of this.spots) {
      const spot = today * this.moves.factors[scenario];
      if (spot >= BOUNDS.smallestLevel && spot <= BOUNDS.money) continue;
      const allowed = `from ${BOUNDS.smallestLevel} to ${BOUNDS.money.toExponential()}`;
      this.fail([scenario], invalid('market.spot', `is ${rounded(spot)} in this scenario, but must be ${allowed}.`));
      return false;
    }
    return true;
  }

  private aboveEscrow(scenarios: number[], escrow: number): number[] {
    if (escrow === 0) return scenarios;
    return scenarios.filter((k) => {
      const spot = this.spots[0] * this.moves.factors[k];
      if (spot > escrow) return true;
      const rule = `Escrowed, they must be worth less than its spot of ${rounded(spot)}.`;
      this.fail([k], invalid('market.dividends', `are worth ${rounded(escrow)} in this scenario. ${rule}`));
      return false;
    });
  }

  /** The outcome of each member, with close volatilities smoothed. */
  private *solveSmoothly({ members, under, link }: Family, isDifferenced: boolean): Task<Outcome[]> {
    const lines = linesOf(members, this.outline.volatility).flatMap((line) => {
      const factors = [...new Set(factorsOf(line.members))];
      try {
        const nodes = line.nodes.map((shifts) => ({ ...line.members[0], request: under(shifts), shifts, factors }));
        return { ...line, nodes };
      } catch (error) {
        // The nodes reach beyond the greatest volatility allowed.
        if (error instanceof PricingError) return [];
        throw error;
      }
    });
    const all = members.concat(lines.flatMap(({ nodes }) => nodes));
    const outcomes = yield* this.solve(
      all,
      { ...this.demand, isDifferenced, isDense: lines.length > 0 },
      link?.isToday,
    );
    for (const line of lines)
      smoothAlong(line.members, line.nodes, (member) => outcomes[all.indexOf(member)], this.demand.tolerance);
    return outcomes.slice(0, members.length);
  }

  /** Under a time limit a solve may take twice its share of what is left, and today's at least half. */
  private *solve(sweeps: readonly Sweep[], demand: Demand, isToday = false): Task<Outcome[]> {
    const task = solveFamily(sweeps, demand);
    const left = Math.max(this.solvesLeft--, 1);
    if (!isTimed()) return yield* task;
    return until(afterShare(left === 1 ? 1 : isToday ? 0.5 : 2 / (left + 1)), () => runTask(task));
  }

  private record({ members, cash }: Family, outcomes: readonly Outcome[], offsets?: Map<number, number>): void {
    members.forEach(({ scenarios, factors }, m) => {
      const outcome = outcomes[m];
      if (outcome instanceof PricingError) return this.fail(scenarios, outcome);
      const { values, errorEstimate } = outcome;
      scenarios.forEach((k, i) => {
        const offset = offsets?.get(factors[i]) ?? 0;
        this.values[k] = values[i] + offset + cash;
        this.errorEstimates[k] = errorEstimate + Math.abs(offset);
        this.converged &&= errorEstimate <= this.demand.tolerance;
      });
    });
  }

  private fail(scenarios: readonly number[], cause: unknown): void {
    const error = asPricingError(cause, this.id);
    for (const scenario of scenarios) {
      this.values[scenario] = this.errorEstimates[scenario] = NaN;
      this.failures.push({ scenario, error });
    }
  }
}

const unshiftedOf = ({ members }: Family): Member | undefined => members.find(({ isUnshifted }) => isUnshifted);

const factorsOf = (members: readonly Member[]): number[] => members.flatMap(({ factors }) => factors);

function include({ factors }: Member, others: readonly number[]): void {
  if (others.length === 1 && factors.includes(others[0])) return;
  const known = new Set(factors);
  for (const factor of others) if (known.size < known.add(factor).size) factors.push(factor);
}
