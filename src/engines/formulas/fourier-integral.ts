// Europeans under jumps and stochastic volatility, by the integral along Re z = 1/2 (Lewis 2001).
import { payoffOf, sameNoise } from '../../problem/analysis';
import { jumpsAt } from '../../problem/piecewise-linear';
import type { Dynamics, Problem } from '../../problem/problem';
import { carryOf, isPlainEuropean, lognormalValue } from './closed-form';
import { type Estimate, europeanRho, type Goal, PointValue } from '../../solver/method';
import { MOST_FREQUENCIES, Spectrum } from '../../solver/fourier/spectrum';
import { COLUMNS, sumSpectrum } from '../../wasm/spectrum';

/**
 * The accuracies of the quadrature. Its cost grows only with their logarithm, so even the loosest is tight enough for
 * smooth Greeks.
 */
const ACCURACIES = [1e-10, 1e-15];
/** The errors of aliasing and of the cut, on both sides, each as a multiple of the accuracy. */
const ERROR_TERMS = 6;
const ROUNDING = 2e-15;
const MOST_KEPT = 64;
const TAPER_SAFETY = 4;

export function fourierIntegral(problem: Problem, { tolerance, maxWork, bumps, spectra }: Goal): Estimate | undefined {
  const { spot, dynamics, claims } = problem;
  const { maturity } = claims[0];
  const payoff = payoffOf(claims[0]);
  if (!payoff || dynamics.volatility.kind === 'local' || !isPlainEuropean(problem)) return undefined;
  const discount = Math.exp(-dynamics.rate.integral(maturity));
  const carry = carryOf(dynamics, maturity);
  const forward = (spot * carry) / discount;
  if (!(forward > 0)) return undefined;

  const terms = payoff.knots.map((knot, k) => {
    const weight = discount * Math.sqrt(forward / knot);
    const kink = (payoff.slopes[k + 1] - payoff.slopes[k]) * knot;
    const jump = jumpsAt(payoff, k) ? kink + payoff.intercepts[k + 1] - payoff.intercepts[k] : 0;
    return { moneyness: Math.log(forward / knot), kink: weight * kink, jump: weight * jump };
  });
  const size = terms.reduce((sum, { kink, jump }) => sum + Math.abs(kink) + Math.abs(jump), 0);
  const accuracy = ACCURACIES[2 * ERROR_TERMS * ACCURACIES[0] * size < tolerance ? 0 : 1];
  const spectrum = spectrumOf(dynamics, maturity, accuracy, spectra);
  const sums = [0, 0, 0, 0, 0];
  let work = 0;
  let taperError = 0;
  for (const { moneyness, kink, jump } of terms) {
    const { step, rows, tapering } = spectrum.tableFor(Math.abs(moneyness));
    if ((work += rows.length / COLUMNS) > maxWork) return undefined;
    sumSpectrum(rows, step, moneyness, kink, jump, sums);
    if (tapering) taperError += taperingError(tapering, step, moneyness, kink, jump);
  }
  if (!(taperError < tolerance / 2)) return undefined;

  const [value, slope, curvature, byTime, byVolatility] = sums;
  const solution = new PointValue();
  const { local } = solution;
  const rounding = lognormalValue(payoff, spot, carry, discount, Math.sqrt(spectrum.variance), local);
  local.value += value;
  local.slope += slope / spot;
  local.curvature += curvature / (spot * spot);
  const diffusion = 0.5 * (dynamics.volatility.at(spot, 0) * spot) ** 2 * local.curvature;
  local.otherTerms = byTime - diffusion + (dynamics.jumps?.compensator ?? 0) * spot * local.slope;
  const errorEstimate = rounding + taperError + size * (ERROR_TERMS * accuracy + ROUNDING * Math.sqrt(work));
  if (!Number.isFinite(errorEstimate + local.value)) return undefined;
  const sensitivities = bumps.map((bump) =>
    bump.greek === 'vega' ? byVolatility : europeanRho(bump, maturity, spot, local),
  );
  const diagnostics = { method: 'fourier-integral', nodes: [work], steps: 0, iterations: 0 };
  return { solution, errorEstimate, sensitivities, exerciseBoundary: undefined, diagnostics };
}

/** A book's requests of one model and maturity share a spectrum, which does not depend on who asked first. */
function spectrumOf(dynamics: Dynamics, maturity: number, accuracy: number, kept: Spectrum[]): Spectrum {
  for (let k = kept.length - 1; k >= 0; k--) {
    const each = kept[k];
    if (each.maturity === maturity && each.accuracy === accuracy && sameNoise(each.dynamics, dynamics)) return each;
  }
  if (kept.push(new Spectrum(dynamics, maturity, accuracy)) > MOST_KEPT) kept.shift();
  return kept[kept.length - 1];
}

/**
 * A taper smooths the law of the spot over about a wavelength, which costs nothing unless a knot is that near to where
 * the law is rough. Then one half as long gives another value, slope or curvature.
 */
function taperingError(tapering: Float64Array, step: number, moneyness: number, kink: number, jump: number): number {
  const change = [0, 0, 0, 0, 0];
  sumSpectrum(tapering, step, moneyness, kink, jump, change);
  const frequency = (step * MOST_FREQUENCIES) / 4;
  const [value, slope, curvature] = change;
  return TAPER_SAFETY * (Math.abs(value) + Math.abs(slope) / frequency + Math.abs(curvature) / frequency ** 2);
}
