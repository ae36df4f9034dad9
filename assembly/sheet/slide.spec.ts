import { NO_OBSTACLE, OBSTACLE, VALUE } from './layout';
import { raiseToLine, slideNodes } from './slide';
import { expectNear, TestLane, TestSheet } from './spec-support';

const COUNT = 41;

/** Raises `level` + `bend` x^2 on the nodes 0, 1, 2 and so on, in lane 1. */
function raised(level: f64, bend: f64, slope: f64, intercept: f64, binding: f64 = 0, mirrored: bool = false): TestLane {
  const lane = new TestSheet(COUNT, 2).lane(1);
  const nodes = new StaticArray<f64>(COUNT);
  for (let i = 0; i < COUNT; i++) {
    nodes[i] = i;
    lane.set(VALUE, mirrored ? COUNT - i : i + 1, level + bend * i * i);
  }
  const stride = <i32>(lane.at(0, 1) - lane.at(0, 0));
  raiseToLine(
    lane.at(0, mirrored ? COUNT : 1),
    mirrored ? -stride : stride,
    changetype<usize>(nodes),
    COUNT,
    slope,
    intercept,
    binding,
  );
  return lane;
}

/** Smooth, and nil at both ends, so that its sum over the nodes is its integral. */
const window = (x: f64): f64 => Math.exp(-((x - 19) * (x - 19)) / 18);

/** The sum over the nodes should be the integral of the kinked function, which it misses by 1e-1 uncorrected. */
function expectIntegralKept(bend: f64, slope: f64, kink: f64): void {
  const intercept = bend * kink * kink - slope * kink;
  const lane = raised(0, bend, slope, intercept);
  let sum: f64 = 0;
  for (let i = 0; i < COUNT; i++) sum += lane.get(VALUE, i + 1) * window(i);
  let integral: f64 = 0;
  for (let x = 0.0025; x < COUNT - 1; x += 0.005)
    integral += 0.005 * max(bend * x * x, slope * x + intercept) * window(x);
  expectNear(sum, integral, 1e-3);
}

describe('slideNodes', () => {
  it('undoes a drop at each node but zero', () => {
    const nodes: StaticArray<f64> = [0, 1, 4, 9];
    slideNodes(changetype<usize>(nodes), 3, 0.5, 2);
    const expected: f64[] = [0, 6, 12, 9];
    for (let i = 0; i < 4; i++) expect(nodes[i]).toBe(expected[i]);
  });
});

describe('raiseToLine', () => {
  it('takes the greater away from the kink, and sets the obstacle from where it binds', () => {
    const lane = raised(2, 0, 1, -18.3, 25);
    for (let i = 0; i < COUNT; i++) {
      if (abs(i - 20) > 1) expectNear(lane.get(VALUE, i + 1), max(2, i - 18.3));
      expect(lane.get(OBSTACLE, i + 1)).toBe(i < 25 ? NO_OBSTACLE : i - 18.3);
    }
  });

  it('keeps integrals, wherever the kink falls in its cell', () => {
    for (let kink: f64 = 20; kink < 21; kink += 0.125) {
      expectIntegralKept(0, 1, kink);
      expectIntegralKept(0.02, 2, kink);
      expectIntegralKept(0.02, -1, kink);
    }
  });

  it('corrects nothing if the line is below or above all values', () => {
    const below = raised(50, 0, 1, 0);
    const above = raised(-50, 0, -1, 0);
    for (let i = 0; i < COUNT; i++) {
      expectNear(below.get(VALUE, i + 1), 50, 0);
      expectNear(above.get(VALUE, i + 1), -i, 0);
    }
  });

  it('does the same in a mirrored lane', () => {
    const plain = raised(1, 0.01, -1, 24.6);
    const mirrored = raised(1, 0.01, -1, 24.6, 0, true);
    for (let i = 0; i < COUNT; i++) expect(mirrored.get(VALUE, COUNT - i)).toBe(plain.get(VALUE, i + 1));
  });
});
