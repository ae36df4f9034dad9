import { at, randomBlock } from '../batch/spec-support';
import { readExDividend } from './dividends';

const COUNT = 10;

function quintic(x: f64, y: f64, z: f64): f64 {
  return (x - 4) ** 5 / 100 + x * y * y - (z - 3) ** 3 * y;
}

describe('readExDividend', () => {
  it('is exact for a quintic, stops at the floor, and goes on level beyond the third node from an end', () => {
    const size = COUNT * COUNT * COUNT;
    const source = randomBlock(1, size);
    const target = randomBlock(2, size);
    const payer = memory.data<f64>([0.9, 0.5, 0.6, -1, 0.2, 0.1, -0.05, 3, 3, -2]);
    for (let k = 0; k < size; k++) store<f64>(source + 8 * k, quintic(k % COUNT, (k / COUNT) % COUNT, k / 100));
    const scratch = randomBlock(3, 3 * COUNT);
    for (let z = 0; z < COUNT; z++) readExDividend(source, target, COUNT, COUNT, COUNT, z, 80, 800, payer, 1, scratch);
    for (let k = 0; k < size; k++) {
      const x = <f64>(k % COUNT);
      const y = <f64>((k / COUNT) % COUNT);
      const z = <f64>(k / 100);
      const spot = Math.exp(-1 + 0.2 * x + 0.1 * y - 0.05 * z);
      const move = Math.log(min(max(0.9 * spot - 0.5, 0.6), spot) / spot);
      const expected = quintic(inside(x + 3 * move), inside(y + 3 * move), inside(z - 2 * move));
      expect(abs(at(target, k) - expected)).toBeLessThan(1e-10);
    }
  });
});

function inside(place: f64): f64 {
  return min(max(place, 2), <f64>(COUNT - 3));
}
