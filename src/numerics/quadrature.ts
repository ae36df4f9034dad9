/** Points in (0, 1), increasing, and their weights. */
export interface Quadrature {
  points: number[];
  weights: number[];
}

/** The Gauss-Legendre rule, by Newton's method on the Legendre polynomial. */
export function gaussLegendre(count: number): Quadrature {
  const rule: Quadrature = { points: [], weights: [] };
  for (let i = 0; i < count; i++) {
    let x = -Math.cos((Math.PI * (i + 0.75)) / (count + 0.5));
    let slope = 1;
    for (let iteration = 0; iteration < 5; iteration++) {
      let value = 1;
      let previous = 0;
      for (let k = 1; k <= count; k++) {
        const next = ((2 * k - 1) * x * value - (k - 1) * previous) / k;
        previous = value;
        value = next;
      }
      slope = (count * (x * value - previous)) / (x * x - 1);
      x -= value / slope;
    }
    rule.points.push((1 + x) / 2);
    rule.weights.push(1 / ((1 - x * x) * slope * slope));
  }
  return rule;
}

/** The weight of each node's value in the interpolating polynomial at x. */
export function lagrangeWeights(nodes: readonly number[], x: number): number[] {
  return nodes.map((node, j) => {
    let weight = 1;
    for (let k = 0; k < nodes.length; k++) if (k !== j) weight = (weight * (x - nodes[k])) / (node - nodes[k]);
    return weight;
  });
}

/** The same points with weights for x^power, where power > -1: exact for polynomials of a degree below their count. */
export function timesPower({ points, weights }: Quadrature, power: number): Quadrature {
  const weighted = points.map((point, j) => {
    let sum = 0;
    // The power's series in Legendre polynomials.
    for (let m = 0, moment = 1 / (power + 1), value = 1, previous = 0; m < points.length; m++) {
      sum += (2 * m + 1) * moment * value;
      moment *= (power - m) / (power + m + 2);
      [previous, value] = [value, ((2 * m + 1) * (2 * point - 1) * value - m * previous) / (m + 1)];
    }
    return weights[j] * sum;
  });
  return { points, weights: weighted };
}
