/**
 * The weights of the nodes `first` to `last` in the value, slope and curvature at x of the polynomial through them.
 */
export function polynomialWeights(
  nodes: ArrayLike<number>,
  first: number,
  last: number,
  x: number,
): [number[], number[], number[]] {
  const weights: [number[], number[], number[]] = [[], [], []];
  for (let j = first; j <= last; j++) {
    let value = 1;
    let slope = 0;
    let curvature = 0;
    for (let k = first; k <= last; k++) {
      if (k === j) continue;
      const inverse = 1 / (nodes[j] - nodes[k]);
      const factor = (x - nodes[k]) * inverse;
      curvature = curvature * factor + 2 * slope * inverse;
      slope = slope * factor + value * inverse;
      value *= factor;
    }
    weights[0].push(value);
    weights[1].push(slope);
    weights[2].push(curvature);
  }
  return weights;
}
