/** Browsers round their clocks to as much as a millisecond, so a batch must last many. */
const BATCH_MILLISECONDS = 12;

/** Returns a function that times a batch of runs, and gives the milliseconds of one. */
export function timerOf(run) {
  let batch = 1;
  return () => {
    for (; ; batch *= 2) {
      const start = performance.now();
      for (let k = 0; k < batch; k++) run();
      const elapsed = performance.now() - start;
      if (elapsed >= BATCH_MILLISECONDS) return elapsed / batch;
    }
  };
}
