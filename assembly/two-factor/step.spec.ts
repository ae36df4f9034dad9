import { FIELDS, IMPLICIT_WEIGHT, OBSTACLE, STAGE, VALUE } from '../batch/layout';
import { at, expectNear, randomBlock, TestBatch } from '../batch/spec-support';
import { solveAcross } from './across';
import { extrapolateGrid, settleGrid, solveAlong } from './step';

const WIDTH = 6;
const COUNT = 11;
const SIZE = COUNT * WIDTH;
const STRIDE = <i32>FIELDS * 8 * WIDTH;

function randomBands(): usize {
  const bands = randomBlock(1, 5 * WIDTH);
  for (let k = 0; k < 5 * WIDTH; k++) {
    const column = (k % WIDTH) + k / WIDTH - 2;
    if (column < 0 || column >= WIDTH) store<f64>(bands + 8 * k, 0);
  }
  return bands;
}

function across(bands: usize, block: usize, k: i32): f64 {
  let sum = 0.0;
  for (let band = 0; band < 5; band++) sum += at(bands, band * WIDTH + (k % WIDTH)) * at(block, k + band - 2);
  return sum;
}

/** A field of a batch at the place k of a block. */
const cell = (batch: TestBatch, field: usize, k: i32): usize => batch.lane(k % WIDTH).at(field, 1 + k / WIDTH);

function batchOfStages(): TestBatch {
  const batch = new TestBatch(COUNT, WIDTH);
  const stages = randomBlock(8, 2 * SIZE);
  for (let k = 0; k < SIZE; k++) {
    store<f64>(cell(batch, STAGE, k), max(at(stages, k), at(stages, SIZE + k)));
    store<f64>(cell(batch, OBSTACLE, k), at(stages, SIZE + k));
  }
  return batch;
}

/** The weights of `bands` as `solveAlong` takes them. */
function paired(bands: usize): usize {
  const mixed = randomBlock(9, 7 * WIDTH);
  for (let k = 0; k < 5 * WIDTH; k++) {
    const lane = k % WIDTH;
    store<f64>(mixed + 8 * (14 * (lane >> 1) + 2 * (k / WIDTH) + (lane & 1)), at(bands, k));
  }
  return mixed;
}

describe('a step on a two-factor grid', () => {
  it('extrapolates from the last two values, and keeps the newer', () => {
    const values = randomBlock(1, SIZE);
    const older = randomBlock(2, SIZE);
    const previous = randomBlock(2, SIZE);
    const guess = randomBlock(4, SIZE);
    extrapolateGrid(values, SIZE, previous, guess, 0.5);
    for (let k = 0; k < SIZE; k++) {
      expectNear(at(guess, k), 1.5 * at(values, k) - 0.5 * at(older, k));
      expect(at(previous, k)).toBe(at(values, k));
    }
  });

  it('gathers the explicit terms on its rows only, whichever way they are stored', () => {
    const previous = randomBlock(1, SIZE);
    const carry = randomBlock(2, SIZE);
    const jumped = randomBlock(3, SIZE);
    const guess = randomBlock(4, SIZE);
    const bands = randomBands();
    const stencils = randomBlock(6, 3 * COUNT);
    for (let way = 1; way > -2; way -= 2) {
      const batch = new TestBatch(COUNT, WIDTH);
      const values = cell(batch, VALUE, way > 0 ? 0 : SIZE - WIDTH);
      const mixed = paired(bands);
      solveAlong(
        values,
        way * STRIDE,
        COUNT,
        2,
        7,
        WIDTH,
        previous,
        guess,
        carry,
        jumped,
        mixed,
        stencils,
        2,
        0.25,
        0.3,
        false,
      );
      for (let k = 0; k < SIZE; k++) {
        const row = k / WIDTH;
        let terms = at(carry, k) + 2 * (at(jumped, k) - at(guess, k));
        for (let n = 0; n < 3; n++) terms += at(stencils, 3 * row + n) * across(bands, guess, k + (n - 1) * WIDTH);
        const rhs = 0.75 * at(previous, k) + 0.25 * at(guess, k) + 0.3 * terms;
        expectNear(load<f64>(values + way * STRIDE * row + 8 * (k % WIDTH)), row < 2 || row > 7 ? 0 : rhs);
      }
    }
  });

  it('solves the obstacle problem of every lane', () => {
    const batch = new TestBatch(30, WIDTH);
    const start = randomBlock(1, 30 * WIDTH);
    for (let j = 0; j < WIDTH; j++) batch.lane(j).poseCall(j).set(VALUE, 0, 0.8);
    for (let k = 0; k < 30 * WIDTH; k++) store<f64>(start + 8 * k, load<f64>(cell(batch, VALUE, k)));
    solveAlong(
      cell(batch, VALUE, 0),
      STRIDE,
      30,
      0,
      29,
      WIDTH,
      start,
      start,
      0,
      0,
      0,
      0,
      0,
      0,
      0.8 * IMPLICIT_WEIGHT,
      true,
    );
    for (let j = 0; j < WIDTH; j++)
      expect(batch.lane(j).expectPredicted(batch.lane(j).column(VALUE))).toBeGreaterThan(0);
  });

  it('solves across the lanes on any number of rows, and copies the others', () => {
    const bands = randomBands();
    const batch = batchOfStages();
    const before = randomBlock(1, SIZE);
    for (let last = 0; last < 10; last++) {
      const carry = randomBlock(1, SIZE);
      const solved = randomBlock(2, SIZE);
      solveAcross(
        cell(batch, STAGE, 0),
        STRIDE,
        COUNT,
        1,
        last,
        WIDTH,
        bands,
        0.15,
        solved,
        carry,
        randomBlock(3, 13 * WIDTH),
      );
      for (let k = 0; k < SIZE; k++) {
        const stage = load<f64>(cell(batch, STAGE, k));
        expectNear(at(carry, k), k >= WIDTH && k / WIDTH <= last ? across(bands, solved, k) : at(before, k));
        expectNear(at(solved, k) - 0.15 * at(carry, k), stage - 0.15 * at(before, k));
      }
    }
  });

  it('puts the values back on the obstacle', () => {
    const batch = batchOfStages();
    const solved = randomBlock(3, SIZE);
    settleGrid(cell(batch, VALUE, 0), STRIDE, COUNT, WIDTH, solved);
    for (let k = 0; k < SIZE; k++) {
      const obstacle = load<f64>(cell(batch, OBSTACLE, k));
      const touches = load<f64>(cell(batch, STAGE, k)) == obstacle;
      expect(load<f64>(cell(batch, VALUE, k))).toBe(touches ? obstacle : max(at(solved, k), obstacle));
    }
  });
});
