// The clock behind `timeLimit`. A solve is synchronous, so there is one clock. Work that a result needs may run to the
// deadline, where it fails. Work that only improves a result stops earlier, and is then left out.
import { PricingError } from './pricing-error';

/** The share of the time left that improvements may take, so that there is time to finish. */
const FOR_IMPROVEMENTS = 0.8;

let deadline = Infinity;
let isCut = false;

export const isTimed = (): boolean => deadline < Infinity;

/** Whether any work of the present call was stopped. */
export const wasCut = (): boolean => isCut;

const timeIsUp = (): PricingError =>
  new PricingError(
    'limit-exceeded',
    'timeLimit ran out before there was a first result. Raise it, or simplify the problem.',
    'options.timeLimit',
  );

export const isTimeUp = (error: unknown): boolean => (error as PricingError | undefined)?.path === 'options.timeLimit';

/** For every loop that can take long. The kernels of a `KernelModule` call it themselves. */
export function checkTime(): void {
  if (timeLeft() > 0) return;
  isCut = true;
  throw timeIsUp();
}

/** In milliseconds. */
export const timeLeft = (): number => (isTimed() ? deadline - performance.now() : Infinity);

/** The moment at which a share of the time that is left will have passed. */
export const afterShare = (share: number): number => (isTimed() ? deadline - (1 - share) * timeLeft() : Infinity);

/** Runs `work` with an earlier deadline. */
export function until<T>(moment: number, work: () => T): T {
  const outer = deadline;
  deadline = Math.min(outer, moment);
  try {
    return work();
  } finally {
    deadline = outer;
  }
}

/** The moment at which to stop improving a result, if that must then be repeated so many times more. */
export const endOfImprovements = (repeats = 0): number => afterShare(FOR_IMPROVEMENTS / (1 + repeats));

/** What `work` returns, or undefined if it is stopped. */
export function unlessLate<T>(work: () => T, moment = endOfImprovements()): T | undefined {
  try {
    return until(moment, work);
  } catch (error) {
    if (!isTimeUp(error)) throw error;
    return undefined;
  }
}

/** Runs a call within its `timeLimit`, if it has one. If any work was left out, `onCut` gets the result. */
export function timed<T>(limit: number | undefined, work: () => T, onCut?: (result: T) => void): T {
  if (limit === undefined) return work();
  const outer = isCut;
  isCut = false;
  try {
    const result = until(performance.now() + limit / FOR_IMPROVEMENTS, work);
    if (wasCut()) onCut?.(result);
    return result;
  } catch (error) {
    // A grid that is unstable, or a quote that nothing seems to fit, may be for want of time alone.
    throw wasCut() && error instanceof PricingError ? Object.assign(timeIsUp(), { id: error.id }) : error;
  } finally {
    isCut = isTimed() && (outer || wasCut());
  }
}

export const unconverge = (result: { converged: boolean }): void => void (result.converged = false);
