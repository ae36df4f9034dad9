import type { Approximation } from '../../accuracy/extrapolation';
import type { Profile } from '../../numerics/profile';
import { Reading } from '../../numerics/samples';
import { countUpTo } from '../../problem/piecewise-linear';
import { type Epoch, progress } from './epochs';

/** The solution at successive steps of one period, earliest first. It is smooth in time between them. */
export interface Film {
  epoch: Epoch;
  times: number[];
  /** The same in the epoch's `progress`. */
  marks: number[];
  profiles: Profile[];
}

const slice = new Reading();

/** What one level keeps of its solution: today's, and that within the times asked for. Recorded latest first. */
export class History implements Approximation {
  /** Earliest first. */
  readonly films: Film[] = [];
  /** On a date itself, its exercise and observation make the solution differ from that just after. */
  readonly onDates = new Map<number, Profile>();
  today!: Profile;
  private starts: number[] = [];

  finish(today: Profile): void {
    this.today = today;
    this.starts = this.films.reverse().map(({ times }) => times[0]);
  }

  read(spot: number, time: number, out: Reading): void {
    if (time === 0) return this.today.read(spot, out);
    const film = this.films[Math.max(countUpTo(this.starts, time) - 1, 0)] as Film | undefined;
    if (!film || time <= film.times[0] || time >= film.times[film.times.length - 1]) {
      const onDate = this.onDates.get(time);
      if (onDate) return onDate.read(spot, out);
    }
    interpolate(film as Film, spot, time, out);
  }
}

/** Lagrange's cubic through the four nearest slices. The tag is the nearest one's, leaving out the period's end. */
function interpolate({ epoch, times, marks, profiles }: Film, spot: number, time: number, out: Reading): void {
  const cell = Math.max(0, Math.min(countUpTo(times, time) - 1, times.length - 2));
  const nearest = cell + 2 < times.length && times[cell + 1] - time < time - times[cell] ? cell + 1 : cell;
  const first = Math.max(0, Math.min(cell - 1, times.length - 4));
  const end = Math.min(first + 4, times.length);
  const mark = progress(epoch, Math.min(time, epoch.to));
  let value = 0;
  let slope = 0;
  let curvature = 0;
  for (let k = first; k < end; k++) {
    let above = 1;
    let below = 1;
    for (let other = first; other < end; other++) {
      if (other === k) continue;
      above *= mark - marks[other];
      below *= marks[k] - marks[other];
    }
    const weight = above / below;
    profiles[k].read(spot, slice);
    value += weight * slice.value;
    slope += weight * slice.slope;
    curvature += weight * slice.curvature;
    if (k === nearest) out.tag = slice.tag;
  }
  out.value = value;
  out.slope = slope;
  out.curvature = curvature;
}
