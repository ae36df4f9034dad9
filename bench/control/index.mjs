import { efficientFrontier } from 'freebound/control';
import { timeBest } from '../support/timing.mjs';

export const usage = `Usage: npm run bench -- control

Times a whole efficient frontier under Heston's model, and compares its error with that of Ma's finest grid.`;

export const flags = {};

const TARGET_MILLISECONDS = 1000;

// Ma (2015), chapter 5. `thesis` is the mean and standard deviation on its finest level, by Monte Carlo on the policy.
const PORTFOLIO = {
  ...{ horizon: 10, wealth: 100, rate: 0.03, riskPremium: 1.605, maxLeverage: 2 },
  model: { type: 'heston', v0: 0.0457, kappa: 5.07, theta: 0.0457, volOfVol: 0.48, correlation: -0.767 },
};
const CHECKS = [
  { target: 270, converged: [214.49, 58.7284], thesis: [213.9903, 58.5253] },
  { target: 675, converged: [331.255, 207.725], thesis: [331.282, 207.3707] },
];

const distance = (a, b) => Math.max(...a.map((each, k) => Math.abs(each - b[k])));

export function run() {
  const targets = Array.from({ length: 109 }, (_, k) => 135 + 5 * k);
  const { result, milliseconds } = timeBest(() => efficientFrontier(PORTFOLIO, { targets }), 3);
  console.log(
    `The Heston frontier at ${targets.length} targets takes ${milliseconds.toFixed(0)} ms (target ${TARGET_MILLISECONDS}).`,
  );
  const closer = CHECKS.map(({ target, converged, thesis }) => {
    const { mean, stdDev } = result[targets.indexOf(target)];
    const [ours, theirs] = [[mean, stdDev], thesis].map((pair) => distance(pair, converged));
    console.log(
      `At a target of ${target} the error is ${ours.toExponential(1)}, against ${theirs.toFixed(2)} in the thesis.`,
    );
    return ours < theirs;
  });
  return milliseconds < TARGET_MILLISECONDS && closer.every(Boolean);
}
