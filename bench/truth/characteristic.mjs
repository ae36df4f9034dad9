// E exp(z X), where X is the logarithm of the spot over its forward.
import { add, div, exp, log, mul, sub } from './complex.mjs';

/** E exp(a Y₁ + b Y₂), for the log jumps of two assets. */
export function jointTransform({ mean, stdDev, correlation, upProbability, upRate, downRate, commonRate }, a, b) {
  if (mean) {
    const [x, y] = [mul(a, stdDev[0]), mul(b, stdDev[1])];
    const variance = add(add(mul(x, x), mul(y, y)), mul(2 * correlation, mul(x, y)));
    return exp(add(add(mul(a, mean[0]), mul(b, mean[1])), mul(0.5, variance)));
  }
  const directions = { upUp: [1, 1], upDown: [1, -1], downUp: [-1, 1], downDown: [-1, -1] };
  return Object.entries(directions).reduce((sum, [name, signs]) => {
    const shared = commonRate[name];
    const [first, second] = signs.map((sign, i) => (sign > 0 ? upRate : downRate)[i] + shared);
    const chance = signs.reduce(
      (product, sign, i) => product * (sign > 0 ? upProbability[i] : 1 - upProbability[i]),
      1,
    );
    const [s, t] = [mul(signs[0], a), mul(signs[1], b)];
    const together = div(mul(shared, mul(s, t)), sub(first + second - shared, add(s, t)));
    return add(sum, mul(chance, div(add(first * second, together), mul(sub(first, s), sub(second, t)))));
  }, 0);
}

/** `ofMean` is the law of two assets, for the jumps of their geometric mean. */
function jumpTransform({ mean, stdDev, upProbability, upRate, downRate, ofMean }, z) {
  if (ofMean) return jointTransform(ofMean, mul(0.5, z), mul(0.5, z));
  if (upRate === undefined) return exp(mul(z, add(mean, mul(stdDev ** 2 / 2, z))));
  return add(div(upProbability * upRate, sub(upRate, z)), div((1 - upProbability) * downRate, add(downRate, z)));
}

/**
 * The exponent without jumps, and the time for which jumps count: with jumps in the variance, the integral of
 * 1 / (1 - varianceMean (slope z + B)), where B = b (1 - exp(-d t)) / (1 - g exp(-d t)) is the coefficient of v0.
 */
function diffusion({ volatility, v0, kappa, theta, volOfVol, correlation, jumps }, time, z) {
  const convexity = mul(z, sub(z, 1));
  if (v0 === undefined) return [mul((volatility ** 2 * time) / 2, convexity), time];
  const beta = sub(kappa, mul(correlation * volOfVol, z));
  const d = exp(mul(0.5, log(sub(mul(beta, beta), mul(volOfVol ** 2, convexity)))));
  const b = div(convexity, add(beta, d));
  const g = div(mul(volOfVol ** 2, b), add(beta, d));
  const decay = exp(mul(-time, d));
  const logRatio = (p, q) => log(div(sub(p, mul(q, decay)), sub(p, q)));
  const exponent = add(
    mul(v0, div(mul(b, sub(1, decay)), sub(1, mul(g, decay)))),
    mul(kappa * theta, sub(mul(b, time), mul(2 / volOfVol ** 2, logRatio(1, g)))),
  );
  if (!jumps?.varianceMean) return [exponent, time];
  const level = sub(1, mul(jumps.varianceMean * jumps.slope, z));
  const [p, q] = [level, mul(level, g)].map((each) => sub(each, mul(jumps.varianceMean, b)));
  return [exponent, div(add(time, mul(div(sub(q, mul(g, p)), mul(q, d)), logRatio(p, q))), p)];
}

export function characteristic(model, time, z) {
  const [exponent, exposure] = diffusion(model, time, z);
  if (!model.jumps) return exp(exponent);
  const { intensity, varianceMean = 0, slope = 0 } = model.jumps;
  const meanJump = jumpTransform(model.jumps, [1, 0])[0] / (1 - varianceMean * slope) - 1;
  const jumped = sub(mul(jumpTransform(model.jumps, z), exposure), mul(time, add(1, mul(meanJump, z))));
  return exp(add(exponent, mul(intensity, jumped)));
}
