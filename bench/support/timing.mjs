export function timeOnce(action) {
  const start = performance.now();
  const result = action();
  return { result, milliseconds: performance.now() - start };
}

/** The fastest of at least `runs` calls. Short calls repeat for a second, so that the JIT has finished with them. */
export function timeBest(action, runs) {
  const deadline = performance.now() + 1000;
  let best = timeOnce(action);
  for (let run = 0; run < runs || performance.now() < deadline; run++) {
    const next = timeOnce(action);
    if (next.milliseconds < best.milliseconds) best = next;
  }
  return best;
}
