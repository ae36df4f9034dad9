import { describe, expect, it } from 'vitest';
import { allenCahn } from '../../src/obstacle/index';
import { expectWithin } from '../support';

const [epsilon, radius] = [0.06, 0.6];
/** A quarter of a disc: the walls mirror it. */
const disc = {
  domain: { x: { min: 0, max: 1 }, y: { min: 0, max: 1 } },
  epsilon,
  initial: (x, y) => Math.sin(Math.max(-Math.PI / 2, Math.min((radius - Math.hypot(x, y)) / epsilon, Math.PI / 2))),
  timeStep: 1.5e-3,
  steps: 16,
};
const squaredRadius = ({ integral }) => (2 * (integral + 1)) / Math.PI;

function statesOf(changes) {
  const states = [];
  allenCahn({ ...disc, ...changes }, { tolerance: 0.3, onStep: (state) => states.push(state) });
  return states;
}

const speedOf = (states) =>
  (squaredRadius(states[3]) - squaredRadius(states.at(-1))) / (states.at(-1).time - states[3].time);

describe('allenCahn', () => {
  it('shrinks a circle by its curvature, and loses energy at each step', () => {
    const states = statesOf({});
    expectWithin(speedOf(states), 2, 0.06);
    states.slice(1).forEach(({ energy }, k) => expect(energy).toBeLessThan(states[k].energy));
    // A front's energy is π / 2 for each unit of length.
    const last = states.at(-1);
    expectWithin(last.energy, (Math.PI / 2) ** 2 * Math.sqrt(squaredRadius(last)), 0.02);
    expect([last.contact(0, 0), last.contact(1, 1)]).toEqual(['upper', 'lower']);
  });

  it('slows the front by 1 + timeStep / epsilon² when semi-implicit', () => {
    expectWithin(speedOf(statesOf({ scheme: 'semi-implicit' })), 2 / (1 + disc.timeStep / epsilon ** 2), 0.06);
  });

  it('keeps the phases at the minima of the logarithmic potential', () => {
    const last = statesOf({ potential: { type: 'logarithmic', theta: 0.5 }, steps: 10 }).at(-1);
    // The root of u = atanh(u) / 2.
    expectWithin(last.value(0, 0), 0.957504, 1e-4);
    expectWithin(last.value(1, 1), -0.957504, 1e-4);
  });
});
