// Implicit steps of the Allen-Cahn equation for a round front, by finite volumes in the radius alone.
const CELLS = 8000;
/** The corner of the unit square. */
const RADIUS = Math.SQRT2;
const WIDTH = RADIUS / CELLS;
const MOST_ITERATIONS = 5000;

const clamp = (value, least, most) => Math.max(least, Math.min(value, most));

/**
 * A potential as the graph of its convex part's slope: a value u and that slope, each with its derivative, along a
 * parameter w. Newton's method works on w, which has no bounds.
 */
const graphOf = (theta) =>
  theta
    ? (w) => [Math.tanh(w), Math.cosh(w) ** -2, theta * w, theta]
    : (w) => (Math.abs(w) < 1 ? [w, 1, 0, 0] : [Math.sign(w), 0, w - Math.sign(w), 1]);

/** Returns the values at the cells' centres, and leaves their parameters in `ws`. */
function stepped(previous, ws, graph, { epsilon, timeStep }) {
  const [ratios, changes] = [0, 1].map(() => new Float64Array(CELLS));
  const reaction = 1 / timeStep - 1 / epsilon ** 2;
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const points = ws.map(graph);
    points.forEach(([u, rise, slope, bend], i) => {
      const [inwards, outwards] = [i, i + 1 < CELLS ? i + 1 : 0].map((face) => face / ((i + 0.5) * WIDTH ** 2));
      const [below, above] = [points[i - 1] ?? points[i], points[i + 1] ?? points[i]];
      const flow = inwards * (below[0] - u) + outwards * (above[0] - u);
      const residual = flow + previous[i] / timeStep - reaction * u - slope / epsilon ** 2;
      const coupling = inwards * below[1];
      const pivot = (inwards + outwards + reaction) * rise + bend / epsilon ** 2 - coupling * (ratios[i - 1] ?? 0);
      ratios[i] = (outwards * above[1]) / pivot;
      changes[i] = (residual + coupling * (changes[i - 1] ?? 0)) / pivot;
    });
    let largest = 0;
    for (let i = CELLS - 1; i >= 0; i--) {
      changes[i] += ratios[i] * (changes[i + 1] ?? 0);
      ws[i] += clamp(changes[i], -0.5, 0.5);
      largest = Math.max(largest, Math.abs(graph(ws[i])[0] - points[i][0]), Math.abs(changes[i]) * 1e-6);
    }
    if (largest < 1e-10) return ws.map((w) => graph(w)[0]);
  }
  throw new Error('The radial step did not converge.');
}

/** Linear between samples that lie a cell apart, from `start` cells out. */
const between = (samples, start) => (r) => {
  const place = clamp(r / WIDTH - start, 0, samples.length - 1);
  const i = Math.min(Math.floor(place), samples.length - 2);
  return samples[i] + (place - i) * (samples[i + 1] - samples[i]);
};

function fieldOf(values) {
  const slopes = values.map((value, i) => (i > 0 ? (value - values[i - 1]) / WIDTH : 0));
  const [valueAt, slopeAt] = [between(values, 0.5), between(slopes, 0)];
  return {
    value: (x, y) => valueAt(Math.hypot(x, y)),
    gradient(x, y) {
      const r = Math.hypot(x, y);
      return [x, y].map((each) => (each / r) * slopeAt(r));
    },
  };
}

/** The field after each step, from a sine's profile at a radius. `theta` is zero for the obstacle potential. */
export function roundFront({ radius, theta, steps, ...equation }) {
  const profile = (_, i) => Math.sin(clamp((radius - (i + 0.5) * WIDTH) / equation.epsilon, -Math.PI / 2, Math.PI / 2));
  let values = Array.from({ length: CELLS }, profile);
  const ws = values.slice();
  return Array.from({ length: steps }, () => fieldOf((values = stepped(values, ws, graphOf(theta), equation))));
}
