import type { MethodArena } from '../../kernels/methods';
import { Vector } from '../../kernels/vector';
import type { AddPair } from '../../numerics/pencil';
import type { Profile } from '../../numerics/profile';
import type { Dynamics } from '../../problem/problem';
import { discounted, heightAt, type Line, lineAbove, lineBelow } from '../scheme/far-field';
import { lawOf } from './jump-law';
import type { Space } from './space';

/**
 * One end of the spots, and all that lies beyond it. At a barrier the value stands still. Elsewhere it is a line, so
 * u' = -rate u + (rate - yield) slope S. Jumps that leave the grid land on that line.
 */
export class End {
  private readonly spot: number;
  private readonly firstRow: number;
  private readonly width: number;
  /** One in the end's own rows. */
  private readonly rows: Vector;
  /** What the line's intercept and slope add to each row through jumps. */
  private readonly tails: Vector[] = [];
  private line: Line = { slope: 0, intercept: 0 };
  private since = 0;
  private reward: Line | undefined;

  constructor(
    arena: MethodArena,
    { spots, states }: Space,
    private readonly dynamics: Dynamics,
    private readonly isTop: boolean,
    private readonly isBarrier: boolean,
  ) {
    const last = spots.length - 1;
    const width = (this.width = states?.length ?? 1);
    const bySpot = (entry: (i: number) => number): Vector => {
      const vector = new Vector(arena, spots.length * width);
      const view = vector.view();
      for (let i = 0; i <= last; i++) view.fill(entry(i), i * width, (i + 1) * width);
      return vector;
    };
    const own = isTop ? last : 0;
    this.spot = spots[own];
    this.firstRow = own * width;
    this.rows = bySpot((i) => +(i === own));
    const { jumps } = dynamics;
    if (!jumps || this.spot === 0) return;
    const law = lawOf(jumps.size);
    const edges = Float64Array.of(Math.log(this.spot), isTop ? Infinity : -Infinity).sort();
    const moment = new Float64Array(1);
    this.tails = [0, 1].map((power) =>
      bySpot((i) => {
        if (i === 0 || i === last) return 0;
        law.moments(power, edges, Math.log(spots[i]), moment);
        return jumps.intensity * moment[0] * spots[i] ** power;
      }),
    );
  }

  /** From the solution just before a date. */
  restart(profile: Profile, time: number): void {
    this.line = this.lineOf(profile);
    this.since = time;
  }

  /** What exercise pays from now on, if it is allowed. */
  offer(reward: Profile | undefined): void {
    this.reward = reward && !this.isBarrier ? this.lineOf(reward) : undefined;
  }

  lineAt(time: number): Line {
    const { reward, spot } = this;
    const held = this.isBarrier ? this.line : discounted(this.line, this.dynamics, this.since, time);
    return reward && heightAt(reward, spot) > heightAt(held, spot) ? reward : held;
  }

  /** Carries the line to the end of a period. */
  advance(time: number): void {
    this.line = this.lineAt(time);
    this.since = time;
  }

  fill(rate: number, add: AddPair): void {
    for (let row = this.firstRow; row < this.firstRow + this.width; row++) add(row, row, 1, this.isBarrier ? 0 : -rate);
  }

  /** `growth` is the rate less the yield. */
  addForcing(time: number, growth: number, weight: number, target: Vector): void {
    const { slope, intercept } = this.lineAt(time);
    target.add(weight * growth * slope * this.spot, this.rows);
    this.tails.forEach((tail, power) => target.add(weight * (power ? slope : intercept), tail));
  }

  private lineOf(profile: Profile): Line {
    return (this.isTop ? lineAbove : lineBelow)(profile, this.spot);
  }
}
