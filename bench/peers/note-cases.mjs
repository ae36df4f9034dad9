import { autocallableSolver } from '../truth/autocallable.mjs';
import { byPrice } from './contenders.mjs';

function noteOn(spot, volatility, terms, truth) {
  const request = {
    contract: {
      type: 'autocallable',
      face: 100,
      maturity: 5,
      initialSpot: spot,
      observations: Array.from({ length: 20 }, (_, k) => ({
        time: (k + 1) / 4,
        callLevel: 1,
        coupon: 2,
        couponLevel: 0.7,
      })),
      put: { strike: 1, barrier: 0.6 },
      ...terms,
    },
    market: { spot, rate: 0.04, dividendYield: 0.02 },
    model: { type: 'black-scholes', volatility, ...(Array.isArray(spot) && { correlation: 0.5 }) },
  };
  return { requests: [request], truth: [truth ?? autocallableSolver(request).solve(request).at(spot)] };
}

/** At the default tolerances. */
export const NOTE_CASES = [
  {
    name: 'note',
    title: 'Five-year quarterly autocallable',
    tolerance: 1e-3,
    load: () => noteOn(100, 0.25),
    ours: byPrice,
    targetMilliseconds: 5,
  },
  {
    name: 'memory-note',
    title: 'The same with memory',
    tolerance: 1e-3,
    load: () => noteOn(100, 0.25, { memory: true }),
    ours: byPrice,
    targetMilliseconds: 5,
  },
  {
    name: 'worst-of-note',
    title: 'The plain note on the worst of three',
    tolerance: 1e-2,
    // The quadrature takes minutes here, so its value is kept.
    load: () => noteOn([100, 50, 200], [0.25, 0.3, 0.22], {}, 87.4726),
    ours: byPrice,
    targetMilliseconds: 1000,
  },
];
