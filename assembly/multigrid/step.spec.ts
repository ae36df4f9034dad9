import { expectEntries, floats } from '../sparse/spec-support';
import { clipStep, takeStep } from './step';

describe('a bounded step', () => {
  it('is shortened only where it would pass a bound', () => {
    const direction = floats([-3, 0.5, 4]);
    expect(clipStep(floats([0, 0, 0]), direction, floats([-1, -1, -1]), floats([2, 2, 2]), 3)).toBe(1);
    expectEntries(direction, [-1, 0.5, 2]);
  });

  it('may be stretched as far as the nearest bound', () => {
    const x = floats([0, 0]);
    const lower = floats([-1, -1]);
    const direction = floats([-0.25, 1]);
    expect(clipStep(x, direction, lower, 0, 2)).toBe(4);
    takeStep(x, direction, lower, 0, 2, 4);
    expectEntries(x, [-1, 4]);
  });
});
