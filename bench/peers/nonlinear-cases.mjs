import { price } from 'freebound';
import { byPrice, quantLibTree } from './contenders.mjs';

// The benchmark of Ayache, Forsyth and Vetzal.
const CONVERTIBLE = {
  contract: {
    type: 'convertible',
    maturity: 5,
    face: 100,
    conversionRatio: 1,
    coupons: Array.from({ length: 10 }, (_, k) => ({ time: (k + 1) / 2, amount: 4 })),
    calls: [{ from: 2, to: 5, cleanPrice: 110 }],
    puts: [{ from: 3, to: 3, cleanPrice: 105 }],
  },
  market: { spot: 100, rate: 0.05 },
  model: { type: 'black-scholes', volatility: 0.2 },
};

// QuantLib calls on dates only, keeps the last coupon on conversion, and has another model of credit.
const ZERO_COUPON = {
  contract: {
    ...CONVERTIBLE.contract,
    coupons: [],
    calls: [2, 3, 4].map((time) => ({ from: time, to: time, cleanPrice: 110 })),
    puts: [{ from: 1, to: 1, cleanPrice: 95 }],
  },
  market: { spot: 100, rate: 0.05, dividendYield: 0.02 },
  model: CONVERTIBLE.model,
};

const UNCERTAIN_BUTTERFLY = {
  contract: { type: 'butterfly', strikes: [90, 100, 110], maturity: 0.25 },
  market: { spot: 100, rate: 0.1 },
  model: { type: 'uncertain-volatility', volatility: { min: 0.15, max: 0.25 }, bound: 'lower' },
};

const withCredit = (name, credit, truth) => ({
  name: `convertible-${name}`,
  title: `Callable, puttable convertible under ${credit.type}`,
  tolerance: 1e-3,
  load: () => ({ requests: [{ ...CONVERTIBLE, credit }], truth: [truth] }),
  ours: byPrice,
  targetMilliseconds: 20,
});

export const NONLINEAR_CASES = [
  withCredit('spread', { type: 'tsiveriotis-fernandes', spread: 0.02 }, 123.9639),
  withCredit('hazard', { type: 'ayache-forsyth-vetzal', hazardRate: 0.02, recovery: 0, stockDrop: 0 }, 124.9178),
  {
    name: 'convertible',
    title: 'Zero-coupon convertible with call and put dates',
    tolerance: 1e-3,
    // No outside value exists. QuantLib's small error against a tight solve is the check on that.
    load: () => ({ requests: [ZERO_COUPON], truth: [price(ZERO_COUPON, { tolerance: 1e-5 }).price] }),
    ours: byPrice,
    // Fewer steps, such as 1825, meet the tolerance only by luck: 1820 and 1830 are off by twice the tolerance.
    rivals: [{ target: 1, contender: quantLibTree([5475, 7300]) }],
  },
  {
    name: 'uncertain-butterfly',
    title: 'Butterfly under uncertain volatility',
    tolerance: 1e-4,
    load: () => ({ requests: [UNCERTAIN_BUTTERFLY], truth: [2.297684] }),
    ours: byPrice,
    targetMilliseconds: 3,
  },
];
