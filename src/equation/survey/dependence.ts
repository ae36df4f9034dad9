// Whether a function with a rest or a default parameter takes the time, which its `length` does not show.
import { checkTime } from '../../errors/time-limit';
import type { UserFunction } from '../user-function';
import { type Point, scannedMoments, scattered } from './times';

/** At how many times it is compared with today's value, away from the start. */
const COMPARED = 16;

/** The first point is the start. */
export function findTimeDependence(
  functions: readonly UserFunction[],
  points: readonly Point[],
  maturity: number,
): void {
  for (const own of functions) {
    own.isTimed ||=
      own.hidesParameters &&
      points.some(([x, y], p) => {
        const count = p > 0 ? COMPARED : scannedMoments(maturity);
        const today = own.at(x, y, 0);
        for (let k = 0; k < count; k++) {
          checkTime();
          if (own.at(x, y, (maturity * (k + scattered(k + p))) / count) !== today) return true;
        }
        return false;
      });
  }
}
