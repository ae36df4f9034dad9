// European values under Lévy processes, by inverting the transform of the move X of the factor or of its logarithm.
import { add, div, exp, log, mul, sub } from '../complex.mjs';
import { integrate } from '../quadrature.mjs';
import { gamma } from './special.mjs';
import { linearPiecesOf } from './terms.mjs';

const ACCURACY = 1e-11;
const NEGLIGIBLE = 1e-14;
const FARTHEST = 1e20;
/** The angle between the contour and the vertical, where the transform alone decays too slowly. */
const LEAN = Math.PI / 8;

/** Of normal jumps, or of the density C exp(-G |y|) / |y|^(1 + Y) below zero, with M above. Variance gamma has Y = 0. */
export function jumpExponent({ intensity, mean, stdDev, C, G, M, Y }, z) {
  if (intensity) return mul(intensity, sub(exp(mul(z, add(mean, mul(stdDev ** 2 / 2, z)))), 1));
  const side = (rate, sign) => {
    const logarithm = log(add(1, mul(sign / rate, z)));
    return Y === 0 ? mul(-C, logarithm) : mul(C * gamma(-Y) * rate ** Y, sub(exp(mul(Y, logarithm)), 1));
  };
  return add(side(G, 1), side(M, -1));
}

/** The `mean` and the `variance` that the jumps add in a year. */
export function jumpMoments({ intensity, mean, stdDev, C, G, M, Y }) {
  if (intensity) return { mean: intensity * mean, variance: intensity * (mean ** 2 + stdDev ** 2) };
  const moment = (n) => C * gamma(n - Y) * (M ** (Y - n) + (-1) ** n * G ** (Y - n));
  return { mean: moment(1), variance: moment(2) };
}

/** The `model.drift` is the factor's expected change in a year, as a share of it if the jumps are proportional. */
export function levyValue({ contract, market, model: { kind, drift, volatility, jumps } }) {
  const { maturity } = contract;
  const isAdditive = kind === 'additive';
  const free = (z) => add(mul(volatility ** 2 / 2, mul(z, z)), jumpExponent(jumps, z));
  const moments = jumpMoments(jumps);
  const between = drift - (isAdditive ? moments.mean : free([1, 0])[0]);
  const deviation = Math.sqrt((volatility ** 2 + moments.variance) * maturity);
  const strip = jumps.intensity ? 1 / Math.hypot(jumps.mean, jumps.stdDev) : jumps.M - (isAdditive ? 0 : 1);
  const apex = Math.min(1 / deviation, strip / 2);

  /** E exp(tilt X) (X - move)^(order - 1) over X > move, along a ray on which the drift between jumps damps it. */
  function beyond(move, tilt, order) {
    const lean = jumps.Y < 1 ? LEAN * Math.sign(move - between * maturity) : 0;
    const direction = [Math.sin(lean), Math.cos(lean)];
    function term(distance) {
      const z = add(apex, mul(distance, direction));
      const exponent = add(mul(maturity, add(free(add(z, tilt)), tilt * between)), mul(between * maturity - move, z));
      return div(mul(exp(exponent), direction), order === 1 ? z : mul(z, z));
    }
    const [size, breaks] = [deviation ** (order - 1), [0, apex]];
    for (let end = apex; !(end * Math.hypot(...term(end)) < NEGLIGIBLE * size); breaks.push((end *= 2)))
      if (end > FARTHEST) return NaN;
    return integrate((distance) => term(distance)[1], breaks, size, ACCURACY) / Math.PI;
  }

  /** The chance that the factor ends above a level, and its mean over those paths. */
  function above(level) {
    const forward = isAdditive ? market.spot + drift * maturity : market.spot * Math.exp(drift * maturity);
    if (level === Infinity) return [0, 0];
    if (level <= (isAdditive ? -Infinity : 0)) return [1, forward];
    const move = isAdditive ? level - market.spot : Math.log(level / market.spot);
    const chance = beyond(move, 0, 1);
    return [chance, isAdditive ? level * chance + beyond(move, 0, 2) : market.spot * beyond(move, 1, 1)];
  }
  const means = linearPiecesOf(contract).map(({ from, to, constant, slope }) => {
    const [chance, mean] = sub(above(from), above(to));
    return constant * chance + slope * mean;
  });
  return Math.exp(-market.rate * maturity) * means.reduce((sum, mean) => sum + mean);
}
