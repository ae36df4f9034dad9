import { EXERCISES, PAYOFFS } from './contract.mjs';
import { ANY_EXERCISE, DIVIDENDS, EARLY, HARD_TOLERANCES, MOSTLY_VANILLA, OBSERVED, SOMETIMES, menu } from './menu.mjs';
import { nearBoundary } from './near-boundary.mjs';

const CORNER = { exercise: ANY_EXERCISE, barrier: [false, false, false, false, ...OBSERVED], curves: SOMETIMES };

const USUAL = [
  menu('european', { payoff: PAYOFFS }),
  menu('european-curves', { curves: true, dividends: [false, 'proportional'] }),
  menu('european-dividends', { dividends: ['one-cash', 'one-cash', 'cash', 'mixed'], curves: SOMETIMES }),
  menu('american', { payoff: 'vanilla', exercise: 'american' }),
  nearBoundary(
    menu('american-near-boundary', { payoff: 'vanilla', exercise: 'american', rates: 'positive', curves: SOMETIMES }),
  ),
  menu('american-negative-rates', { payoff: 'vanilla', exercise: 'american', rates: 'negative' }),
  menu('american-payoffs', { payoff: PAYOFFS.filter((payoff) => payoff !== 'vanilla'), exercise: 'american' }),
  menu('american-dividends', { payoff: 'vanilla', exercise: 'american', dividends: DIVIDENDS }),
  menu('american-curves', { exercise: 'american', curves: true }),
  menu('american-later', { exercise: 'american-later', curves: SOMETIMES }),
  menu('bermudan', { exercise: 'bermudan', dividends: [false, false, 'mixed'] }),
  menu('barrier', { barrier: 'continuous' }),
  menu('barrier-discrete', { barrier: 'discrete' }),
  menu('barrier-near', { barrier: OBSERVED, nearBarrier: true, exercise: ['european', 'european', 'american'] }),
  menu('barrier-early-exercise', { barrier: OBSERVED, exercise: EARLY }),
  menu('local-volatility', { surface: true, exercise: EXERCISES, barrier: [false, false, ...OBSERVED] }),
  menu('chooser', { payoff: ['simple-chooser', 'chooser'], exercise: ['european', 'european', ...EXERCISES] }),
  menu('dates', { dates: true, exercise: ['european', ...EXERCISES], curves: true, dividends: [false, 'mixed'] }),
];

const HARD = [
  menu('strong-carry', { ...CORNER, corner: 'carry', dividends: [false, false, 'proportional', 'mixed'] }),
  menu('large-dividends', { ...CORNER, corner: [false, false, 'carry'], dividends: 'large' }),
  menu('wide', { ...CORNER, corner: 'wide', dividends: [false, false, 'mixed'] }),
  menu('barrier-window', {
    payoff: [...MOSTLY_VANILLA, 'chooser'],
    exercise: ANY_EXERCISE,
    barrier: 'window',
    nearBarrier: SOMETIMES,
    dividends: [false, false, 'mixed'],
    curves: SOMETIMES,
  }),
  menu('asset-digital', { ...CORNER, payoff: 'asset-digital', dividends: [false, 'mixed'] }),
  menu('combined', {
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

export const diffusionMenus = [...USUAL, ...HARD.map((each) => ({ ...each, cases: 30, tolerances: HARD_TOLERANCES }))];
