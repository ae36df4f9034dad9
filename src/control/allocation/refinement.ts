import { errorFromGaps } from '../../accuracy/estimate';
import { richardson } from '../../accuracy/extrapolation';
import { refineLevels, LEVELS_FOR_ESTIMATE } from '../../accuracy/refine';
import { runEach, runTask } from '../../accuracy/task';
import { checkAffordable } from '../../accuracy/affordable';
import { type AllocationLevel, type Levels, type Outcome, type Plan, povertyOf, risklessWealth } from './solver';
import type { Allocation, Moments } from './types';

/** The places where the policy meets its limits stay on nodes. */
const IRREGULAR_SHARE = 0.1;
const ROUNDING = 1e-9;
/** The share of a mean square that rounding may take, all of which falls on the variance. */
const SQUARE_ROUNDING = 1e-14;

export type Solved = Moments & Pick<Outcome, 'policy'> & Pick<Allocation, 'value' | 'errorEstimate' | 'diagnostics'>;

type Powers = Pick<Outcome, 'square' | 'mean'>;

/** The mean and the standard deviation. That of a negative variance is negative, so that its error shows. */
function momentsOf({ square, mean }: Powers): number[] {
  const variance = square - mean * mean;
  return [mean, Math.sign(variance) * Math.sqrt(Math.abs(variance))];
}

/** Solves for any targets, on levels that they share. */
export class Refinement {
  /** By poverty and index. */
  private readonly made: Partial<Record<string, AllocationLevel>> = {};

  constructor(
    private readonly plan: Plan,
    private readonly levels: Levels,
    private readonly maxWork: number,
  ) {}

  solve(target: number, tolerance: number): Solved {
    const { name, gain, isFixed } = this.levels;
    if (target <= risklessWealth(this.plan) * (1 + ROUNDING)) {
      const diagnostics = { method: 'riskless', nodes: [], steps: 0 };
      return { value: 0, mean: target, stdDev: 0, policy: () => 0, errorEstimate: ROUNDING * target, diagnostics };
    }
    const outcomes: Outcome[] = [];
    const poverty = povertyOf(this.plan, target);
    const levelAt = (index: number): AllocationLevel => this.level(index, poverty);
    const beyond = (index: number): Powers => ({
      square: richardson(outcomes[index].square, outcomes[index - 1].square, gain),
      mean: richardson(outcomes[index].mean, outcomes[index - 1].mean, gain),
    });
    const gap = (a: number[], b: number[]): number => Math.max(Math.abs(a[0] - b[0]), Math.abs(a[1] - b[1]));
    const errorOf = ([, , { index }]: readonly { index: number }[]): number => {
      const [a, b, c] = outcomes.slice(index - 2, index + 1).map(momentsOf);
      const [early, late] = [beyond(index - 1), beyond(index)].map(momentsOf);
      return errorFromGaps(gap(a, b), gap(b, c), gap(early, late), IRREGULAR_SHARE) + (isFixed ? gap(c, late) : 0);
    };
    if (isFixed) checkAffordable(levelAt(2).work, this.maxWork);
    const levelSequence = {
      work: (index: number) => levelAt(index).work,
      level: (index: number) => ({
        index,
        runner: runEach,
        run: () => void (outcomes[index] = levelAt(index).solve(target)),
      }),
      errorFloor: ROUNDING * poverty * target,
      size: target,
    };
    const { levels, errorEstimate } = runTask(
      refineLevels(levelSequence, errorOf, {
        tolerance: isFixed ? Infinity : tolerance,
        maxWork: isFixed ? Infinity : this.maxWork,
        bumps: [],
      }),
    );
    const { index } = levels[levels.length - 1];
    const best = isFixed || levels.length < LEVELS_FOR_ESTIMATE ? outcomes[index] : beyond(index);
    const { nodes, steps } = levelAt(index);
    const finest = outcomes[index];
    const [mean, signed] = momentsOf(best);
    const stdDev = Math.max(signed, 0);
    // The schemes solve for the shortfall, whose square has the size of the target's.
    const noise = SQUARE_ROUNDING * (isFixed ? target * target : Math.abs(best.square));
    return {
      value: Math.max(best.square - mean * mean + (target - mean) ** 2, 0),
      mean,
      stdDev,
      policy: (time, wealth, variance) => finest.policy(time, wealth, variance),
      errorEstimate: errorEstimate + stdDev - signed + (noise && noise / Math.sqrt(stdDev * stdDev + noise)),
      diagnostics: { method: name, nodes: [...nodes], steps },
    };
  }

  private level(index: number, poverty: number): AllocationLevel {
    return (this.made[`${poverty} ${index}`] ??= this.levels.level(index, poverty));
  }
}
