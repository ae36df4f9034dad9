// E exp(z X), where X is the logarithm of the spot over its forward. A complex number is a pair, or a real number.
const parts = (a) => (typeof a === 'number' ? [a, 0] : a);
const binary = (rule) => (a, b) => rule(parts(a), parts(b));
const add = binary(([a, b], [c, d]) => [a + c, b + d]);
const sub = binary(([a, b], [c, d]) => [a - c, b - d]);
const mul = binary(([a, b], [c, d]) => [a * c - b * d, a * d + b * c]);
const div = binary((a, [c, d]) => mul(a, [c / (c * c + d * d), -d / (c * c + d * d)]));
const exp = ([a, b]) => [Math.exp(a) * Math.cos(b), Math.exp(a) * Math.sin(b)];
const log = ([a, b]) => [Math.log(Math.hypot(a, b)), Math.atan2(b, a)];

function jumpTransform({ mean, stdDev, upProbability, upRate, downRate }, z) {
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
