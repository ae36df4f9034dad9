/** Runs are timed in batches that last this long, as in harness.c, beside which reading the clock costs nothing. */
const BATCH_MILLISECONDS = 0.02;

/** The least milliseconds that `run` takes, over some `milliseconds` of trying. */
export function leastTime(run, milliseconds) {
  let best = Infinity;
  for (let start = performance.now(), deadline = start + milliseconds, batch = 1; start < deadline;) {
    for (let k = 0; k < batch; k++) run();
    const end = performance.now();
    best = Math.min(best, (end - start) / batch);
    if (end - start < BATCH_MILLISECONDS) batch *= 2;
    start = end;
  }
  return best;
}

/** The part of a result that the variants must agree on. */
export const comparedOf = ({ compared }, result) => Float64Array.from(compared?.(result) ?? result);

/** Relative to entries above 1. NaN if either has one. */
export const difference = (actual, expected) =>
  expected.reduce((most, each, i) => Math.max(most, Math.abs(actual[i] - each) / Math.max(1, Math.abs(each))), 0);
