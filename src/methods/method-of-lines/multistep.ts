// Steppers that take one implicit solve a step, and so work under any constraint.
import type { Vector } from '../../wasm/vector';
import { type Advance, applyJumps, Iteration, type SemiDiscrete, vectorsFor } from './system';

/**
 * The theta scheme with implicit jumps, which lag by one pass (d'Halluin, Forsyth and Vetzal 2005). `implicitSteps` are
 * counted by that field of a step.
 */
export function thetaSteps(
  system: SemiDiscrete,
  weight: number,
  implicitSteps: number,
  tolerance: number,
  counter: 'index' | 'covered' = 'index',
): Advance {
  const { pencil, jumps } = system;
  const [rhs, work] = vectorsFor(system, 2);
  const iteration = new Iteration(system, tolerance);
  return (step, u) => {
    const { from, to, length } = step;
    const implicit = (step[counter] < implicitSteps ? 1 : weight) * length;
    pencil.mass.apply(u, rhs);
    if (system.implicit.begin) system.implicit.begin(step, u, work);
    else pencil.local.apply(u, work);
    rhs.add(length - implicit, work);
    if (jumps) {
      jumps.apply(u, work);
      rhs.add(length, work);
    }
    system.addForcing(from, length - implicit, rhs);
    system.addForcing(to, implicit, rhs);
    const relax = (change: Vector): void => {
      (jumps?.rough ?? jumps)?.apply(change, work);
      rhs.add(implicit, work);
    };
    return iteration.run(implicit, rhs, u, jumps && relax);
  };
}

/** Takes each of the first few steps after a date in equal parts. */
export const inParts =
  (advance: Advance, steps: number, parts: number): Advance =>
  (step, u) => {
    if (step.index >= steps || parts === 1) return advance(step, u);
    const length = step.length / parts;
    let solves = 0;
    for (let left = parts; left > 0; left--)
      solves += advance({ ...step, from: step.to + left * length, to: step.to + (left - 1) * length, length }, u);
    return solves;
  };

/** BDF2 solves M u - weight L u = M (ofLast last + ofEarlier earlier). After an infinite step it is implicit Euler. */
export function bdf2Weights(length: number, lastLength: number): { weight: number; ofLast: number; ofEarlier: number } {
  const ratio = length / lastLength;
  const lead = (1 + 2 * ratio) / (1 + ratio);
  return { weight: length / lead, ofLast: (1 + ratio) / lead, ofEarlier: -(ratio * ratio) / (1 + 2 * ratio) };
}

/** BDF2 on steps of any lengths, with the jump term extrapolated. With no step before it, the first is IMEX Euler. */
export function bdf2Steps(system: SemiDiscrete, tolerance: number): Advance {
  const [rhs, work, earlier] = vectorsFor(system, 3);
  const iteration = new Iteration(system, tolerance);
  let lastLength = Infinity;
  return (step, u) => {
    const { to, length } = step;
    const ratio = length / lastLength;
    const { weight, ofLast, ofEarlier } = bdf2Weights(length, lastLength);
    system.implicit.begin?.(step, u, work);
    work.combine(ofLast, u, ofEarlier, earlier);
    system.pencil.mass.apply(work, rhs);
    earlier.combine(1 + ratio, u, -ratio, earlier);
    applyJumps(system, earlier, work);
    rhs.add(weight, work);
    system.addForcing(to, weight, rhs);
    earlier.copy(u);
    lastLength = length;
    return iteration.run(weight, rhs, u);
  };
}
