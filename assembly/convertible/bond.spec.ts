import { stepBond } from './bond';
import { OBSTACLE, VALUE } from '../batch/layout';
import { expectNear, randomBlock, TestBatch } from '../batch/spec-support';

const ROWS = 5;
const RATE: f64 = 0.05;

/** One implicit step of a year without diffusion, from 100 in cash, with shares worth 30, 60, ... 150. */
function stepped(
  put: f64,
  call: f64,
  spread: f64,
  hazard: f64,
  cashOnly: bool,
  intensity: f64 = 0,
  converts: bool = true,
): TestBatch {
  const batch = new TestBatch(ROWS, 2);
  const nodes = randomBlock(1, ROWS);
  const calls = randomBlock(4, ROWS);
  const jumped = randomBlock(3, 2 * ROWS);
  for (let row = 1; row <= ROWS; row++) {
    store<f64>(nodes + 8 * (row - 1), <f64>row);
    store<f64>(calls + 8 * (row - 1), call);
    for (let k = 0; k < 2; k++) {
      batch.lane(k).setOperator(row, 0, -RATE - hazard - (k ? spread : 0), 0);
      batch.lane(k).set(VALUE, row, 100);
      store<f64>(jumped + 16 * (row - 1) + 8 * k, k ? 80 : 90);
    }
  }
  stepBond(
    batch.address,
    ROWS,
    nodes,
    1,
    0,
    30,
    put,
    calls,
    converts,
    spread,
    hazard,
    0,
    0.5,
    cashOnly,
    intensity,
    jumped,
    randomBlock(2, 2 * ROWS),
  );
  return batch;
}

describe('stepBond', () => {
  it('charges the spread on the cash part, and converts where the shares are worth more', () => {
    const batch = stepped(-Infinity, Infinity, 0.02, 0, true);
    expectNear(batch.lane(1).get(VALUE, 1), 100 / 1.07);
    expectNear(batch.lane(0).get(VALUE, 1), 100 / 1.07);
    expectNear(batch.lane(0).get(VALUE, 5), 150);
    expectNear(batch.lane(1).get(VALUE, 5), 0);
  });

  it('gives the shares only to a called holder while conversion is closed', () => {
    expectNear(stepped(-Infinity, Infinity, 0, 0, true, 0, false).lane(0).get(VALUE, 5), 100 / 1.05);
    const called = stepped(-Infinity, 80, 0, 0, true, 0, false);
    expectNear(called.lane(0).get(VALUE, 2), 80);
    expectNear(called.lane(0).get(VALUE, 3), 90);
    expectNear(called.lane(0).get(VALUE, 4), 100 / 1.05);
  });

  it('moves each part towards its own mean over a jump', () => {
    const batch = stepped(-Infinity, Infinity, 0, 0, true, 0.2);
    expectNear(batch.lane(0).get(VALUE, 1), 98 / 1.05);
    expectNear(batch.lane(1).get(VALUE, 1), 96 / 1.05);
  });

  it('pays a put in cash, and a call not', () => {
    const put = stepped(98, Infinity, 0, 0, true);
    for (let k = 0; k < 2; k++) expectNear(put.lane(k).get(VALUE, 2), 98);
    const call = stepped(-Infinity, 92, 0, 0, true);
    expectNear(call.lane(0).get(VALUE, 2), 92);
    expectNear(call.lane(1).get(VALUE, 2), 0);
    expect(call.lane(0).get(OBSTACLE, 2)).toBe(3);
  });

  it('adds what is left of the shares on default, and what a put gains to the bond part', () => {
    const held = (100 + 0.1 * 0.5 * 60) / 1.15;
    expectNear(stepped(-Infinity, Infinity, 0, 0.1, false).lane(0).get(VALUE, 2), held);
    expectNear(stepped(98, Infinity, 0, 0.1, false).lane(1).get(VALUE, 2), 100 / 1.15 + 98 - held);
  });
});
