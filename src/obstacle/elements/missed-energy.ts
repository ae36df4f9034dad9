import { type Box, forEachPoint, gaussRule } from './basis';
import { pointsFor } from './element-terms';
import type { Equation } from './equation';
import type { Field } from './field';

const MOST_HALVINGS = 4;
const ROUNDING = 1e-13;

/**
 * What the elements' Gauss rules miss of a field's energy where a coefficient has a kink or a jump. That is of first
 * order in the field's `error`, and the rest of the energy's error of second.
 */
export function missedEnergy({ diffusion, reaction, source }: Equation, field: Field, error: number): number {
  const { cells } = field.mesh;
  const over = (box: Box, count: number): number => {
    let sum = 0;
    forEachPoint(box, gaussRule(count), (x, y, weight) => {
      const [[xx, xy, yy], u, [ux, uy]] = [diffusion(x, y), field.value(x, y), field.gradient(x, y)];
      sum += weight * ((xx * ux * ux + yy * uy * uy + reaction(x, y) * u * u) / 2 + xy * ux * uy - source(x, y) * u);
    });
    return sum;
  };
  // Misses have either sign, so they add as squares.
  const negligible = (error * error) / Math.sqrt(cells.length);
  const missedOn = (box: Box, count: number, whole: number, halvings: number): number => {
    const [width, height] = [box.width / 2, box.height / 2];
    const quarters = [0, 1, 2, 3].map((k) => ({
      x: box.x + (k & 1) * width,
      y: box.y + (k >> 1) * height,
      width,
      height,
    }));
    const parts = quarters.map((quarter) => over(quarter, count));
    const missed = parts.reduce((sum, part) => sum + part, -whole);
    if (halvings === MOST_HALVINGS || Math.abs(missed) <= negligible + ROUNDING * Math.abs(whole)) return missed;
    return quarters.reduce((sum, quarter, k) => sum + missedOn(quarter, count, parts[k], halvings + 1), missed);
  };
  return cells.reduce(
    (sum, cell) => sum + missedOn(cell, pointsFor(cell.degree), over(cell, pointsFor(cell.degree)), 1),
    0,
  );
}
