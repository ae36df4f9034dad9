// Decides when a row gets a patch, and finds it one that another strike has made.
import { timed, unlessLate } from '../../errors/time-limit';
import { patchBytes } from '../../wasm/patch-store';
import type { Moment } from '../moment';
import type { Workspace } from '../workspace';
import { buildPatch, lifeOf, type Order, widthOf } from './build';

/**
 * A patch costs about ten solves. A row earns one by missing in calls that are near one another: twice if the spot or
 * the time has moved, as on ticks, and more often if not, as when bids, asks and mids are inverted in turn.
 */
const CREDIT = { tick: 4, repeat: 1, patch: 8 };
/** Calls are near if they differ by this in the log volatility, and by these shares of a patch's width and life. */
const NEAR = { volatility: 0.08, width: 0.4, life: 0.2 };
/** A patch that fails, or is replaced within this many calls, doubles the credit that the next one needs. */
const SHORT_LIFE = 24;
const MOST_DOUBLINGS = 10;
/** Leaves a tolerance that follows the spot some room to fall. */
const TOLERANCE_SHARE = 0.9;
/** A shared patch is not taken up in this outer share of its range of volatilities, which the row would soon leave. */
const ROOM = 0.05;
const MOST_SHARED = 48;
/** Of a row's time limit, for a patch. The row may still need its own solve. */
const TIME_SHARE = 0.2;

export class Patches {
  /** How many bytes of new patches the next call may need. */
  wanted = 0;
  private readonly credit: Float32Array;
  private readonly doublings: Uint8Array;
  private readonly builtAt: Float64Array;
  /** The addresses of the patches that each expiry and right share. */
  private readonly families = new Map<number, number[]>();
  /** Those of rows that share none. */
  private readonly own: Int32Array;
  private readonly keys = new Map<number, number>();
  private calls = 0;
  private lastCall = 0;
  private moment: Moment | undefined;
  private last: Moment | undefined;
  private mayBuild = false;

  constructor(
    private readonly workspace: Workspace,
    size: number,
    private readonly withRho: boolean,
    private readonly timeLimit?: number,
  ) {
    this.credit = new Float32Array(size);
    this.doublings = new Uint8Array(size);
    this.builtAt = new Float64Array(size).fill(-Infinity);
    this.own = new Int32Array(size);
  }

  /** Patches are made in the chain's own market, and in another once it has come twice in a row. */
  begin(moment: Moment, isOwnMarket: boolean): void {
    this.last = this.moment;
    this.moment = moment;
    this.mayBuild = isOwnMarket || moment.terms === this.last?.terms;
    this.calls++;
    this.wanted = 0;
  }

  end(): void {
    this.lastCall = this.workspace.store.call;
  }

  /** For a row that its patch has not served: gives it one that does, if that is to be had. Returns whether it did. */
  serve(row: number, volatility: number, tolerance: number): boolean {
    const { moment, last, workspace } = this;
    const { rows, store } = workspace;
    const before = rows.recent[row];
    rows.recent[row] = volatility;
    if (!moment || !last || !this.mayBuild || !(volatility > 0)) return false;
    const { terms, now } = moment;
    const shared = terms.expiries[rows.expiry[row]].cashDates === now.cashDates;
    const family = shared ? this.familyOf(row) : undefined;
    const logVolatility = Math.log(volatility);
    const found = family?.find(
      (patch) => rows.covers(row, patch, logVolatility, ROOM) && store.errorOf(patch) * rows.strike[row] <= tolerance,
    );
    if (found) return (rows.patch[row] = found) !== 0;

    const order = { row, volatility, tolerance: TOLERANCE_SHARE * tolerance, shared, withRho: this.withRho };
    if (!this.isEarned(order, before, moment, last)) return false;
    const key = terms.key + (shared ? rows.familyOf(row) : row);
    const address = this.addressFor(row, family);
    if (address === 0) {
      this.wanted += patchBytes(this.withRho);
      return false;
    }
    // Until it is written, the address is this chain's and serves no row.
    store.claim(address, -key);
    this.keys.set(address, key);
    const patch = timed(this.timeLimit && TIME_SHARE * this.timeLimit, () =>
      unlessLate(() => buildPatch(workspace, moment, order)),
    );
    const isWasted = !patch || this.calls - this.builtAt[row] < SHORT_LIFE;
    this.doublings[row] = isWasted ? Math.min(this.doublings[row] + (patch ? 1 : 2), MOST_DOUBLINGS) : 0;
    this.builtAt[row] = this.calls;
    this.credit[row] = 0;
    if (!patch) return false;
    store.write(address, key, patch);
    rows.patch[row] = address;
    return true;
  }

  private isEarned(order: Order, before: number, moment: Moment, last: Moment): boolean {
    const { rows } = this.workspace;
    const { row, volatility } = order;
    const move = Math.abs(Math.log(moment.spot / last.spot));
    const wait = Math.abs(moment.elapsed - last.elapsed);
    const isNear =
      Math.abs(Math.log(volatility / before)) < NEAR.volatility &&
      move < NEAR.width * widthOf(rows, order) &&
      wait <= NEAR.life * lifeOf(rows, row, moment);
    if (isNear) this.credit[row] += move + wait > 0 ? CREDIT.tick : CREDIT.repeat;
    const lack = CREDIT.patch * 2 ** this.doublings[row] - this.credit[row];
    if (lack > 0 && lack <= CREDIT.tick && this.own[row] === 0) this.wanted += patchBytes(this.withRho);
    return lack <= 0;
  }

  private familyOf(row: number): number[] {
    const key = this.workspace.rows.familyOf(row);
    let family = this.families.get(key);
    if (!family) this.families.set(key, (family = []));
    return family;
  }

  /** Where a new patch goes: over one of the chain's own that is idle, or else in a new place. 0 if there is no room. */
  private addressFor(row: number, family: number[] | undefined): number {
    const { store } = this.workspace;
    const bytes = patchBytes(this.withRho);
    // A full pool may have given the address to another chain.
    const isKept = (address: number): boolean => Math.abs(store.keyOf(address)) === this.keys.get(address);
    if (!family) return (this.own[row] = isKept(this.own[row]) ? this.own[row] : store.take(bytes, this.lastCall));
    const lost = family.findIndex((address) => !isKept(address));
    if (lost >= 0) family.splice(lost, 1);
    const idle = family.find((address) => isKept(address) && store.lastCallOf(address) < this.lastCall);
    const address = idle ?? (family.length < MOST_SHARED ? store.take(bytes, this.lastCall) : 0);
    if (address !== 0 && !idle) family.push(address);
    return address;
  }
}
