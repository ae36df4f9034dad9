import { EXERCISES, PAYOFFS } from './contract.mjs';
import {
  ANY_EXERCISE,
  DIVIDENDS,
  EARLY,
  HARD_TOLERANCES,
  MOSTLY_VANILLA,
  OBSERVED,
  SOMETIMES,
  TERM_SHEETS,
  menu,
} from './menu.mjs';
import { nearBoundary } from './near-boundary.mjs';

const OFFERS = {
  european: { payoff: PAYOFFS, curves: SOMETIMES, dividends: [false, false, 'proportional'] },
  american: { payoff: 'vanilla', exercise: 'american', rates: ['any', 'positive', 'positive', 'negative'] },
  exercise: { payoff: PAYOFFS, exercise: EARLY, dividends: [false, ...DIVIDENDS] },
  barrier: { barrier: OBSERVED, nearBarrier: SOMETIMES },
  terms: { ...TERM_SHEETS, dividends: [false, false, 'mixed'] },
  combined: {
    payoff: [...MOSTLY_VANILLA, 'simple-chooser', 'chooser'],
    exercise: ['european', ...EXERCISES],
    barrier: [false, false, ...OBSERVED],
    dividends: [false, false, ...DIVIDENDS],
    curves: [true, false],
    dates: SOMETIMES,
  },
};

const AMERICAN = { payoff: 'vanilla', exercise: 'american', rates: 'positive' };
const CORNER = { exercise: ANY_EXERCISE, oneSided: SOMETIMES };

function menusOf(prefix, common, corners, terms) {
  const own = (name, offers) => menu(`${prefix}-${name}`, { ...common, ...offers });
  const menus = Object.entries({ ...OFFERS, ...corners }).map(([name, offers]) => own(name, offers));
  return [...menus, nearBoundary(own('near-boundary', AMERICAN))].map((each) => ({ ...each, ...terms }));
}

export const jumpMenus = menusOf(
  'jumps',
  { model: ['merton', 'kou'], mostDates: 30 },
  {
    'one-sided': {
      ...CORNER,
      oneSided: true,
      barrier: [false, false, false, ...OBSERVED],
      dividends: [false, false, 'mixed'],
    },
    'strong-carry': { ...CORNER, corner: 'carry', dividends: [false, false, 'proportional'] },
    'large-dividends': { ...CORNER, corner: [false, false, 'carry'], dividends: 'large' },
    wide: { ...CORNER, corner: 'wide' },
  },
  { cases: 14, tolerances: HARD_TOLERANCES },
);

/** Two factors are dear, so these have looser tolerances. */
export const varianceMenus = menusOf(
  'variance',
  { model: ['heston', 'heston', 'bates', 'svcj'], mostDates: 10 },
  { corners: { ...CORNER, corner: ['carry', 'wide'], dividends: [false, false, 'large'] } },
  {
    cases: 7,
    greekWork: 3e7,
    tolerances: { min: 3e-5, max: 1e-3 },
    greekTolerances: { min: 5e-3, max: 3e-2 },
    truthWork: 5e6,
  },
);
