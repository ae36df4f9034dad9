export const filled = (length, entry) => Float64Array.from({ length }, (_, i) => entry(i));

/** Repeatable draws, by the Lehmer generator. */
export function uniform(length, min, max) {
  const modulus = 2 ** 31 - 1;
  let state = Math.ceil(1e9 * Math.sin(length + min + 2 * max + 0.5) ** 2);
  return filled(length, () => min + ((max - min) * (state = (48271 * state) % modulus)) / modulus);
}

/** Implicit steps of diffusion. Their rows sum to 1, so values that are solved again and again keep their size. */
export function diffusionMatrix(rows, systems) {
  const length = rows * systems;
  const lower = uniform(length, -2, -1).fill(0, 0, systems);
  const upper = uniform(length, -2.1, -1).fill(0, length - systems);
  return { lower, diagonal: filled(length, (i) => 1 - lower[i] - upper[i]), upper };
}

/** The factors that assembly/banded/tridiagonal.ts describes. */
export function factorsOf({ lower, diagonal, upper }, systems) {
  const inverse = new Float64Array(diagonal.length);
  for (let i = 0; i < inverse.length; i++) {
    inverse[i] = 1 / (diagonal[i] - (i < systems ? 0 : lower[i] * upper[i - systems] * inverse[i - systems]));
  }
  return { forward: lower.map((x, i) => x * inverse[i]), inverse, backward: upper.map((x, i) => x * inverse[i]) };
}

/** The roots of unity, as the transforms take them. */
export const rootsOf = (length) =>
  filled(2 * length, (i) => (i % 2 ? Math.sin : Math.cos)((2 * Math.PI * (i >> 1)) / length));
