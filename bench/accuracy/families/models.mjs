// Models with jumps or stochastic volatility, around the `volatility` of a case's setting.
import { rounded } from '../random.mjs';

const MOST_VOL_OF_VOL = 1.5;

export const tidy = (terms) =>
  Object.fromEntries(Object.entries(terms).map(([name, value]) => [name, rounded(value, 3)]));

/** Rare and large, or frequent and small. */
function drawJumpScale(random, oneSided) {
  const intensity = random.logUniform(0.05, oneSided ? 30 : 10);
  return { intensity, size: Math.min(random.logUniform(0.05, 0.4) / Math.sqrt(intensity), 0.6) };
}

function drawNormalJumps({ random, oneSided }, { intensity, size } = drawJumpScale(random, oneSided)) {
  if (oneSided)
    return tidy({ intensity, mean: size * random.pick([-1.5, -1, 1]), stdDev: size * random.logUniform(0.02, 0.3) });
  return tidy({ intensity, mean: size * random.uniform(-1.5, 0.5), stdDev: size * random.uniform(0.1, 1) });
}

function drawExponentialJumps({ random, oneSided }, { intensity, size } = drawJumpScale(random, oneSided)) {
  const [upRate, downRate] = [random.uniform(1.5, 4) / size, random.uniform(1, 2) / size];
  return tidy({ intensity, upProbability: oneSided ? random.pick([0, 1]) : random.uniform(0, 1), upRate, downRate });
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

/** One law for each of two assets, whose jumps come together. */
function drawPairJumps(setting, drawJumps, names) {
  const { intensity, size } = drawJumpScale(setting.random);
  const laws = [0, 1].map(() => drawJumps(setting, { intensity, size: size * setting.random.uniform(0.5, 1) }));
  const pairs = names.map((name) => [name, laws.map((law) => law[name])]);
  return { intensity: laws[0].intensity, ...Object.fromEntries(pairs) };
}

export const PAIR_JUMPS = {
  merton: (setting) => ({
    ...drawPairJumps(setting, drawNormalJumps, ['mean', 'stdDev']),
    ...tidy({ correlation: setting.random.uniform(-0.9, 0.9) }),
  }),
  'marshall-olkin'(setting) {
    const jumps = drawPairJumps(setting, drawExponentialJumps, ['upProbability', 'upRate', 'downRate']);
    const [upUp, upDown, downUp, downDown] = [0, 1, 2, 3].map(() => jumps.downRate[0] * setting.random.uniform(0, 1));
    return { ...jumps, commonRate: tidy({ upUp, upDown, downUp, downDown }) };
  },
};

export const MODEL_FIELDS = {
  merton: (setting) => ({ volatility: setting.volatility, jumps: drawNormalJumps(setting) }),
  kou: (setting) => ({ volatility: setting.volatility, jumps: drawExponentialJumps(setting) }),
  heston: drawVariance,
  bates: (setting) => ({ ...drawVariance(setting), jumps: drawNormalJumps(setting) }),
  svcj: (setting) => ({ ...drawVariance(setting), jumps: drawSimultaneousJumps(setting) }),
};
