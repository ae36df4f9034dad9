import { type Approximation, richardson } from '../accuracy/extrapolation';
import type { Task } from '../accuracy/task';
import { LocalValues } from '../numerics/samples';
import type { Bump, Estimate, Rerunnable } from './method';

/** Solves the bumped problems on the last two grids, so that the grids' errors cancel in the differences. */
export function* sensitivitiesOf(
  solved: readonly Rerunnable[],
  bumps: readonly Bump[],
  spot: number,
  gain?: number,
): Task<Pick<Estimate, 'sensitivities' | 'deltaSensitivities' | 'reruns'>> {
  if (bumps.length === 0) return { sensitivities: [], reruns: { levels: solved, gain } };
  const levels = solved.slice(-2);
  const bumped = bumps.map(({ dynamics }) => levels.map((level) => level.under(dynamics)));
  yield bumped.flat();
  const now = (run: Approximation): LocalValues => {
    const local = new LocalValues();
    run.read(spot, 0, local);
    return local;
  };
  const base = levels.map(now);
  const moved = bumped.map((runs) => runs.map(now));
  const quotientsOf = (field: 'value' | 'slope'): number[] =>
    moved.map((locals, k) => {
      const quotients = locals.map((local, level) => (local[field] - base[level][field]) / bumps[k].size);
      return base.length > 1 && base[0].region === base[1].region
        ? richardson(quotients[1], quotients[0], gain)
        : quotients[quotients.length - 1];
    });
  return { sensitivities: quotientsOf('value'), deltaSensitivities: quotientsOf('slope') };
}
