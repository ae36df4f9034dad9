import { price } from 'freebound';
import { attempt, withSpot } from '../../support/pricing.mjs';
import { rounded } from '../random.mjs';
import { EXERCISES, PAYOFFS } from './contract.mjs';
import { DIVIDENDS, EARLY, MOSTLY_VANILLA, OBSERVED, SOMETIMES, family } from './family.mjs';

/** Moves each case's spot to just either side of its exercise boundary, where two grids most often agree by luck. */
function nearBoundary({ name, draw }) {
  function drawNear(random) {
    const { request, deviation } = draw(random);
    const offset = random.pick([-1, 1, 1]) * random.logUniform(1e-3, 0.3) * deviation;
    // A request that throws here throws again when it is judged, and is reported then.
    const { exerciseBoundary } = attempt(() => price(request));
    if (!(exerciseBoundary > 0)) return { request, deviation };
    // Coarse rounding keeps most cases the same when the pricer's boundary moves a little.
    const quantum = deviation / 500;
    const logBoundary = quantum * Math.round(Math.log(exerciseBoundary) / quantum);
    return { request: withSpot(request, rounded(Math.exp(logBoundary + offset), 8)), deviation };
  }
  return { name, draw: drawNear };
}

export const diffusionFamilies = [
  family('european', { payoff: PAYOFFS }),
  family('european-curves', { curves: true, dividends: [false, 'proportional'] }),
  family('european-dividends', { dividends: ['one-cash', 'one-cash', 'cash', 'mixed'], curves: SOMETIMES }),
  family('american', { payoff: 'vanilla', exercise: 'american' }),
  nearBoundary(
    family('american-near-boundary', { payoff: 'vanilla', exercise: 'american', rates: 'positive', curves: SOMETIMES }),
  ),
  family('american-negative-rates', { payoff: 'vanilla', exercise: 'american', rates: 'negative' }),
  family('american-payoffs', { payoff: PAYOFFS.filter((payoff) => payoff !== 'vanilla'), exercise: 'american' }),
  family('american-dividends', { payoff: 'vanilla', exercise: 'american', dividends: DIVIDENDS }),
  family('american-curves', { exercise: 'american', curves: true }),
  family('american-later', { exercise: 'american-later', curves: SOMETIMES }),
  family('bermudan', { exercise: 'bermudan', dividends: [false, false, 'mixed'] }),
  family('barrier', { barrier: 'continuous' }),
  family('barrier-discrete', { barrier: 'discrete' }),
  family('barrier-near', { barrier: OBSERVED, nearBarrier: true, exercise: ['european', 'european', 'american'] }),
  family('barrier-early-exercise', { barrier: OBSERVED, exercise: EARLY }),
  family('local-volatility', { surface: true, exercise: EXERCISES, barrier: [false, false, ...OBSERVED] }),
  family('chooser', { payoff: ['simple-chooser', 'chooser'], exercise: ['european', 'european', ...EXERCISES] }),
  family('dates', { dates: true, exercise: ['european', ...EXERCISES], curves: true, dividends: [false, 'mixed'] }),
  family('combined', {
    payoff: [...MOSTLY_VANILLA, 'chooser'],
    exercise: EXERCISES,
    barrier: [false, ...OBSERVED],
    nearBarrier: SOMETIMES,
    dividends: [false, ...DIVIDENDS],
    rates: ['any', 'any', 'negative'],
    curves: [true, false],
    surface: SOMETIMES,
    dates: SOMETIMES,
  }),
];
