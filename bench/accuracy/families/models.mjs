// Models with jumps or stochastic volatility, around the `volatility` of a case's setting.
import { rounded } from '../random.mjs';

const MOST_VOL_OF_VOL = 1.5;

const tidy = (terms) => Object.fromEntries(Object.entries(terms).map(([name, value]) => [name, rounded(value, 3)]));

/** Rare and large, or frequent and small. */
function drawJumpScale(random) {
  const intensity = random.logUniform(0.05, 10);
  return { intensity, size: Math.min(random.logUniform(0.05, 0.4) / Math.sqrt(intensity), 0.6) };
}

function drawNormalJumps({ random }) {
  const { intensity, size } = drawJumpScale(random);
  return tidy({ intensity, mean: size * random.uniform(-1.5, 0.5), stdDev: size * random.uniform(0.1, 1) });
}

function drawExponentialJumps({ random }) {
  const { intensity, size } = drawJumpScale(random);
  const [upRate, downRate] = [random.uniform(1.5, 4) / size, random.uniform(1, 2) / size];
  return tidy({ intensity, upProbability: random.uniform(0, 1), upRate, downRate });
}

function drawSimultaneousJumps(setting) {
  const { random, volatility } = setting;
  const jumps = drawNormalJumps(setting);
  const varianceMean = (volatility ** 2 * random.logUniform(0.2, 2)) / Math.max(jumps.intensity, 1);
  return { ...jumps, ...tidy({ varianceMean, slope: random.uniform(-1, 0.2) / Math.max(1, 5 * varianceMean) }) };
}

/** The Feller condition, that `feller` is at least 1, fails in more than half the draws. */
function drawVariance({ random, volatility }) {
  const [kappa, feller] = [random.logUniform(0.3, 8), random.logUniform(0.1, 5)];
  const theta = (volatility * random.logUniform(0.6, 1.6)) ** 2;
  const volOfVol = Math.min(Math.sqrt((2 * kappa * theta) / feller), MOST_VOL_OF_VOL);
  return tidy({ v0: volatility ** 2, kappa, theta, volOfVol, correlation: random.uniform(-0.95, 0.6) });
}

export const MODEL_FIELDS = {
  merton: (setting) => ({ volatility: setting.volatility, jumps: drawNormalJumps(setting) }),
  kou: (setting) => ({ volatility: setting.volatility, jumps: drawExponentialJumps(setting) }),
  heston: drawVariance,
  bates: (setting) => ({ ...drawVariance(setting), jumps: drawNormalJumps(setting) }),
  svcj: (setting) => ({ ...drawVariance(setting), jumps: drawSimultaneousJumps(setting) }),
};
