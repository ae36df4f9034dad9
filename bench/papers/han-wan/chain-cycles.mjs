// Example 1 by section 3 of the paper, apart from the product. Each coarse problem is a shorter chain of the same form,
// and the coarsest is only smoothed, so no solve can run away.
const [DAMPING, SWEEPS, COARSEST] = [2 / 3, 2, 4];

/** What the best move from an inner node is worth, less the node's value. A move crosses `stride` of the finest cells. */
function gain(values, i, stride) {
  const last = values.length - 1;
  const forwards = i === last - 1 ? 2 * last * stride : -2 * stride;
  return Math.max(values[i - 1] - stride, values[i + 1] + forwards) - values[i];
}

const inner = (length, at) => Float64Array.from({ length }, (_, i) => (i > 0 && i < length - 1 ? at(i) : 0));
const residuals = (values, side, stride) => inner(values.length, (i) => side[i] + gain(values, i, stride));

function cycle(values, side, stride) {
  const smooth = () => {
    for (let k = 0; k < SWEEPS; k++)
      residuals(values, side, stride).forEach((each, i) => (values[i] += DAMPING * each));
  };
  smooth();
  if (values.length <= COARSEST + 1) return;
  const left = residuals(values, side, stride);
  const start = values.filter((_, i) => i % 2 === 0);
  const posed = (i) => left[2 * i] + (left[2 * i - 1] + left[2 * i + 1]) / 2 - gain(start, i, 2 * stride);
  const coarse = start.slice();
  cycle(coarse, inner(start.length, posed), 2 * stride);
  const change = (i) => coarse[i] - start[i];
  values.forEach((_, i) => (values[i] += (change(Math.floor(i / 2)) + change(Math.ceil(i / 2))) / 2));
  smooth();
}

/** The largest residual after so many V-cycles from zero. */
export function residualOfChain(length, cycles) {
  const [values, side] = [0, 1].map(() => new Float64Array(length + 1));
  for (let k = 0; k < cycles; k++) cycle(values, side, 1);
  return Math.max(...residuals(values, side, 1).map(Math.abs));
}
