import { threeDigits } from '../../support/format.mjs';

/** A slope against the unknowns is half an order, and this is half of what orders may differ by. */
export const SLOPE_SLACK = 0.15;

const mean = (values) => values.reduce((sum, each) => sum + each, 0) / values.length;

export const range = (values) => [Math.min(...values), Math.max(...values)].map(threeDigits).join(' to ');

/** Of an error, by default that in norm (7.1), against the unknowns, by least squares on their logarithms. */
export function slopeOf(meshes, error = 'full') {
  const [xs, ys] = ['unknowns', error].map((key) => meshes.map((mesh) => Math.log(mesh[key])));
  const centre = mean(xs);
  return mean(xs.map((x, k) => (x - centre) * ys[k])) / mean(xs.map((x) => (x - centre) ** 2));
}
