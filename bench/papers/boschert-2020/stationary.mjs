// Test problem 8.1: an obstacle problem with a known solution.
import { splineObstacle } from 'freebound/methods';
import { meanOrder } from '../support/convergence.mjs';
import { uniformKnots, integral } from '../support/splines.mjs';

const CELLS = [8, 16, 32, 64, 128, 256];
const TABLE_8_1 = {
  2: [2.11e-1, 9.2e-2, 4.63e-2, 2.28e-2, 1.14e-2, 5.67e-3],
  3: [7.48e-2, 1.91e-2, 1.53e-3, 8.19e-4, 4.87e-4, 2.29e-4],
  4: [6.32e-2, 1.46e-2, 6.57e-3, 2.39e-3, 8.32e-4, 8.83e-5],
};
const TABLE_8_2 = {
  3: [5.93e-3, 1.4e-3, 3.48e-4, 8.63e-5, 2.15e-5, 5.38e-6],
  4: [1.35e-4, 1.71e-5, 2.14e-6, 2.68e-7, 3.37e-8, 4.24e-9],
};

const CONTACT = 3.153096802086939;
const WAVE = Math.PI / 40;
const TILT = -1 - 15.5 * WAVE * Math.sin(WAVE * CONTACT);
const payoff = (x) => Math.max(10 - x, 0);
const exact = (x) =>
  x < CONTACT ? [10 - x, -1] : [TILT * (x - 20) - 15.5 * Math.cos(WAVE * x), TILT + 15.5 * WAVE * Math.sin(WAVE * x)];

function errorOf(order, cells, knowsContact) {
  const added = new Array(order - 2).fill(knowsContact ? [10, CONTACT] : [10]).flat();
  const knots = [...uniformKnots(0, 20, cells), ...added].sort((a, b) => a - b);
  const load = (x) => -15.5 * WAVE ** 2 * Math.cos(WAVE * x);
  const spline = splineObstacle({ order, axes: [{ knots }], load, lower: payoff, boundary: payoff });
  const square = (x) => {
    const [{ value, gradient }, truth] = [spline.at(x), exact(x)];
    return (value - truth[0]) ** 2 + (gradient[0] - truth[1]) ** 2;
  };
  return Math.sqrt(
    integral(
      [...uniformKnots(0, 20, 2 * cells), CONTACT].sort((a, b) => a - b),
      square,
    ),
  );
}

function compare(report, caption, published, knowsContact) {
  const orders = Object.keys(published).map(Number);
  const ours = Object.fromEntries(orders.map((k) => [k, CELLS.map((cells) => errorOf(k, cells, knowsContact))]));
  const rows = CELLS.map((cells, i) => [
    cells,
    ...orders.flatMap((k) => [ours, published].map((each) => each[k][i].toExponential(2))),
  ]);
  report.table(caption, ['cells', ...orders.flatMap((k) => [`order ${k}`, 'thesis'])], rows);
  return ours;
}

export function stationary(report) {
  const toEveryDigit = (what, ours, published) =>
    report.holds(
      `${what}, to every digit`,
      ours.every((error, i) => Number(error.toPrecision(3)) === published[i]),
    );
  const even = compare(report, 'Table 8.1: H1 error on even knots', TABLE_8_1, false);
  toEveryDigit('Order 2', even[2], TABLE_8_1[2]);
  for (const k of [3, 4]) {
    report.relative(`Errors of order ${k}`, even[k], TABLE_8_1[k], 0.15);
    report.order(`Mean rate of order ${k}`, meanOrder(even[k]), meanOrder(TABLE_8_1[k]));
  }
  const aligned = compare(report, 'Table 8.2: with knots on the free boundary', TABLE_8_2, true);
  for (const k of [3, 4]) toEveryDigit(`Order ${k}`, aligned[k], TABLE_8_2[k]);
}
