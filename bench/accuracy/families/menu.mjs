import { EXERCISES, PAYOFFS } from './contract.mjs';
import { drawRequest } from './request.mjs';

export const MOSTLY_VANILLA = [...PAYOFFS, 'vanilla', 'vanilla', 'vanilla'];
export const EARLY = EXERCISES.filter((exercise) => exercise !== 'european');
export const OBSERVED = ['continuous', 'discrete'];
export const DIVIDENDS = ['cash', 'cash', 'proportional', 'mixed'];
export const SOMETIMES = [true, false, false];
export const ANY_EXERCISE = ['european', 'european', 'american', 'american', ...EARLY];
/** Barriers in a window, and digitals that pay the asset. */
export const TERM_SHEETS = {
  payoff: [...MOSTLY_VANILLA, ...Array(5).fill('asset-digital')],
  exercise: ANY_EXERCISE,
  barrier: ['window', 'window', 'window', false],
};
/** For contracts that may converge at only the first order. */
export const HARD_TOLERANCES = { min: 5e-6, max: 1e-4 };

/** A menu whose cases take each feature of `draw` as given here, or at random from a list. */
export function menu(name, offers, draw = drawRequest) {
  const choose = (random, [feature, offer]) => [feature, Array.isArray(offer) ? random.pick(offer) : offer];
  const features = (random) => Object.entries({ payoff: MOSTLY_VANILLA, ...offers }).map((row) => choose(random, row));
  return { name, draw: (random) => draw(random, Object.fromEntries(features(random))) };
}
