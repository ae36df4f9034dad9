import { difference } from './timer.mjs';
import { VARIANTS } from './variants.mjs';

/** The variants take turns, so that a change in the machine's load meets them all. */
const ROUNDS = 8;
const ROUND_MILLISECONDS = 25;

export async function measure(kernel, compiler) {
  const { name, title, item, items, gain, tolerance = 1e-12 } = kernel;
  const ready = [];
  for (const { key, prepare } of VARIANTS) {
    const variant = await prepare(kernel, compiler);
    if (variant) ready.push({ key, ...variant });
  }
  const expected = kernel.expected ?? ready[0].result;
  const disagreement = Math.max(...ready.map(({ result }) => difference(result, expected)));

  const nanoseconds = {};
  for (let round = 0; round < ROUNDS; round++) {
    for (const { key, time } of ready) {
      nanoseconds[key] = Math.min(nanoseconds[key] ?? Infinity, (1e6 * (await time(ROUND_MILLISECONDS))) / items);
    }
  }
  for (const { close } of ready) await close?.();
  const simdOverC = nanoseconds.simd && nanoseconds.c && nanoseconds.simd / nanoseconds.c;
  const javascriptOverSimd = nanoseconds.simd && nanoseconds.javascript && nanoseconds.javascript / nanoseconds.simd;
  return {
    name,
    title,
    item,
    nanoseconds,
    javascriptOverSimd,
    simdOverC,
    gain,
    disagreement,
    agrees: disagreement <= tolerance,
  };
}
