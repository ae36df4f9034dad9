// The six examples of Han and Wan (2013), as problems for `solveHjb`.
const held = (value) => ({ type: 'dirichlet', value });
const OUTFLOW = { type: 'outflow' };
const between = (min, max, atMin, atMax = atMin) => ({ min, max, atMin, atMax });
const spaced = (from, to, count) => Array.from({ length: count + 1 }, (_, k) => from + ((to - from) * k) / count);

/** Example 1. On unit cells a drift of one is a move to a neighbour. */
export const chain = (length) => ({
  x: between(0, length, held(0)),
  maximise: [-1, 1],
  coefficients: ({ x }, { max: move }) => ({ x: move, reward: move < 0 ? -1 : x === length - 1 ? 2 * length : -2 }),
});

const OPERATORS = [
  { xx: 1, xy: 0.5, yy: 1 },
  { xx: 0.5, xy: 0.1, yy: 1 },
];

/** Example 2, whose solution is x (1 - x) y (1 - y). */
export const twoOperators = {
  x: between(0, 1, held(0)),
  y: between(0, 1, held(0)),
  minimise: OPERATORS,
  coefficients({ x, y }, { min: operator }) {
    const sides = OPERATORS.map(
      ({ xx, xy, yy }) => 2 * xx * y * (1 - y) - xy * (1 - 2 * x) * (1 - 2 * y) + 2 * yy * x * (1 - x),
    );
    return { ...operator, reward: Math.max(...sides) };
  },
};

const PLAN = { rate: 0.03, volatility: 0.15, riskPrice: 0.33, contribution: 0.1, years: 20, leverage: 1.5 };

/** Example 3 as printed, over its last `horizon` years. The control is the share of wealth at risk. */
export function pension(horizon, most) {
  const { rate, volatility, riskPrice, contribution, leverage } = PLAN;
  const target = 9.125 / 2;
  const riskless = (wealth, left) => (wealth + contribution / rate) * Math.exp(rate * left) - contribution / rate;
  return {
    x: between(
      0,
      most,
      OUTFLOW,
      held(({ x, time }) => (riskless(x, horizon - time) - target) ** 2),
    ),
    minimise: spaced(0, leverage, 15),
    coefficients: ({ x }, { min: share }) => ({
      xx: (share * volatility * x) ** 2 / 2,
      x: contribution + x * (rate + share * volatility * riskPrice),
    }),
    horizon,
    terminal: ({ x }) => (x - target) ** 2,
  };
}

/**
 * Example 3 over all its years. Here x is wealth as a share of that which reaches the target without risk, and the
 * control is a multiple of what would be at risk without a limit on leverage.
 */
export function scaledPension(gamma, multiples) {
  const { rate, volatility, riskPrice, contribution, years, leverage } = PLAN;
  const safeAt = (time) => (gamma / 2 + contribution / rate) * Math.exp(-rate * (years - time)) - contribution / rate;
  let [known, safe] = [0, safeAt(0)];
  const problem = {
    x: between(0, 1, OUTFLOW, held(0)),
    minimise: spaced(...multiples),
    coefficients({ x, time }, { min: multiple }) {
      if (time !== known) [known, safe] = [time, safeAt(time)];
      const risk = Math.min(multiple * riskPrice * (1 - x), leverage * volatility * x);
      return { xx: (risk * risk) / 2, x: (contribution * (1 - x)) / safe + risk * riskPrice };
    },
    horizon: years,
    terminal: ({ x }) => ((gamma / 2) * (1 - x)) ** 2,
  };
  return { problem, safeWealth: safeAt(0) };
}

/** Example 4. */
export const doubleObstacle = {
  x: between(0, 1, held(1), held(0.8)),
  coefficients: () => ({ xx: 1 }),
  lowerObstacle: ({ x }) => Math.max(0, 1.2 - ((x - 0.6) / 0.1) ** 2),
  upperObstacle: ({ x }) => Math.min(2, 0.3 + ((x - 0.2) / 0.1) ** 2),
};

/** Example 5, for a put. The paper's eight controls are four pairs of a drift and a discount. */
export function borrowingFee(horizon, most) {
  const payoff = ({ x }) => Math.max(100 - x, 0);
  return {
    x: between(0, most, OUTFLOW, held(0)),
    minimise: [
      [0.03, 0.03],
      [0.05, 0.05],
      [0.026, 0.03],
      [0.026, 0.05],
    ],
    coefficients: ({ x }, { min: [drift, discount] }) => ({ xx: (0.3 * x) ** 2 / 2, x: drift * x, discount }),
    horizon,
    terminal: payoff,
    lowerObstacle: payoff,
  };
}

/** Example 6, with its constant as an unknown. */
export const pursuit = {
  x: between(-0.5, 0.5, { type: 'neumann' }),
  y: between(-0.5, 0.5, { type: 'neumann' }),
  maximise: [-1, 0, 1].flatMap((a) => [-1, 0, 1].map((b) => [a, b])),
  minimise: [
    [0, 0],
    [1, 2],
    [2, 1],
  ],
  coefficients: ({ x, y }, { max, min }) => ({
    xx: 0.5,
    yy: 0.5,
    x: max[0] + min[0],
    y: max[1] + min[1],
    reward: x * x + y * y,
  }),
  ergodic: { x: 0, y: 0 },
};
