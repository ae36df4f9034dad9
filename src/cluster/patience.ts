const LEAST_TICKS = 20;
const LONGEST_TICK_MILLISECONDS = 100;

/**
 * Like `promise`, but calls `expire` if it is still pending after `milliseconds`. Time is counted in ticks, so a stretch
 * for which this thread is blocked, and cannot hear an answer, counts as one.
 */
export function within<T>(milliseconds: number, promise: Promise<T>, expire: () => void): Promise<T> {
  let ticks = Math.max(LEAST_TICKS, Math.ceil(milliseconds / LONGEST_TICK_MILLISECONDS));
  const timer = setInterval(() => {
    if (--ticks > 0) return;
    clearInterval(timer);
    expire();
  }, milliseconds / ticks);
  return promise.finally(() => clearInterval(timer));
}
