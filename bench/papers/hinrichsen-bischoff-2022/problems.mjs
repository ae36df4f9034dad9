// The thesis's problems, with their exact solutions.
const square = (min, max) => ({ x: { min, max }, y: { min, max } });

const radialValue = (x, y) => {
  const r2 = x * x + y * y;
  return r2 > 1 ? (r2 - Math.log(r2) - 1) / 2 : 0;
};

/** Problem 7.1. */
export const radial = {
  problem: { domain: square(-1.5, 1.5), source: -2, lower: 0, boundary: (x, y) => ({ value: radialValue(x, y) }) },
  value: radialValue,
  gradient: (x, y) => [x, y].map((each) => each * Math.max(0, 1 - 1 / (x * x + y * y))),
};

/** The radius, the angle, and the cut-off g1 with its first two derivatives. */
function polar(x, y) {
  const r = Math.hypot(x, y);
  const s = Math.max(0, Math.min(2 * r - 0.5, 1));
  const angle = Math.atan2(y, x);
  return {
    r,
    t: angle < -1 ? angle + 2 * Math.PI : angle,
    g: 1 - s ** 3 * (10 - 15 * s + 6 * s * s),
    slope: -60 * (s * (1 - s)) ** 2,
    bend: -240 * s * (1 - s) * (1 - 2 * s),
  };
}

/** Problem 7.6. */
export const lShape = {
  problem: {
    domain: [
      { x: { min: -2, max: 2 }, y: { min: 0, max: 2 } },
      { x: { min: -2, max: 0 }, y: { min: -2, max: 2 } },
    ],
    lower: 0,
    source(x, y) {
      const { r, t, slope, bend } = polar(x, y);
      return -(r ** (2 / 3)) * Math.sin((2 * t) / 3) * ((7 * slope) / (3 * r) + bend) - (r > 1.25 ? 1 : 0);
    },
  },
  value(x, y) {
    const { r, t, g } = polar(x, y);
    return r ** (2 / 3) * g * Math.sin((2 * t) / 3);
  },
  gradient(x, y) {
    const { r, t, g, slope } = polar(x, y);
    const outwards = ((2 / 3) * g + r * slope) * r ** (-1 / 3) * Math.sin((2 * t) / 3);
    const around = (2 / 3) * g * r ** (-1 / 3) * Math.cos((2 * t) / 3);
    return [(outwards * x - around * y) / r, (outwards * y + around * x) / r];
  },
};

/** Problem 7.13. */
export const poisson = { domain: square(0, 1), source: -10 };

const GAUSS = [0.0198550718, 0.1016667613, 0.237233795, 0.4082826788].flatMap((point, k) => {
  const weight = [0.0506142681, 0.1111905172, 0.1568533229, 0.1813418917][k];
  return [point, 1 - point].map((t) => ({ t, weight }));
});

/** `energy` is the norm of the gradient's error. `full` is the thesis's (7.1), which adds the value's and the jumps. */
export function errorOf(solution, exact) {
  let [slopes, others] = [0, 0];
  for (const { x, y } of solution.mesh) {
    const [width, height] = [x.max - x.min, y.max - y.min];
    const pointAt = (s, t) => [x.min + s * width, y.min + t * height];
    for (const { t: s, weight } of GAUSS) {
      for (const { t, weight: other } of GAUSS) {
        const at = pointAt(s, t);
        const [ours, truth] = [solution.gradient(...at), exact.gradient(...at)];
        slopes += weight * other * width * height * ((ours[0] - truth[0]) ** 2 + (ours[1] - truth[1]) ** 2);
        others += weight * other * width * height * (solution.value(...at) - exact.value(...at)) ** 2;
      }
    }
    others += jumpsAround(solution, exact, pointAt, width, height);
  }
  return { energy: Math.sqrt(slopes), full: Math.sqrt(slopes + others) };
}

/** An element's half of the squared jumps of the error on its inner edges, and all on the boundary. */
function jumpsAround(solution, exact, pointAt, width, height) {
  const NEAR = 1e-7;
  let sum = 0;
  for (const [edge, inwards] of [
    [0, NEAR],
    [1, -NEAR],
  ]) {
    for (const { t, weight } of GAUSS) {
      for (const [length, at] of [
        [height, (offset) => pointAt(edge + offset, t)],
        [width, (offset) => pointAt(t, edge + offset)],
      ]) {
        const errorAt = (point) => solution.value(...point) - exact.value(...point);
        const [own, beyond] = [errorAt(at(inwards)), at(-inwards)];
        sum += weight * length * (solution.contains(...beyond) ? (own - errorAt(beyond)) ** 2 / 2 : own ** 2);
      }
    }
  }
  return sum;
}
