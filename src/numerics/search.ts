const SAMPLES = 32;
const ROUNDS = 7;

/** Where on an interval a function with few turning points is greatest, and its value there. By ever closer samples. */
export function greatestOn(f: (x: number) => number, from: number, to: number): [at: number, value: number] {
  let best: [number, number] = [from, f(from)];
  for (let round = 0, low = from, high = to; round < ROUNDS; round++) {
    const step = (high - low) / SAMPLES;
    for (let k = 0; k <= SAMPLES; k++) {
      const value = f(low + k * step);
      if (value > best[1]) best = [low + k * step, value];
    }
    low = Math.max(from, best[0] - step);
    high = Math.min(to, best[0] + step);
  }
  return best;
}
