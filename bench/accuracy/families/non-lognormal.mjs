import { EXERCISES, PAYOFFS } from './contract.mjs';
import { DIVIDENDS, EARLY, MOSTLY_VANILLA, OBSERVED, SOMETIMES, family } from './family.mjs';

const MENUS = {
  european: { payoff: PAYOFFS, curves: SOMETIMES, dividends: [false, false, 'proportional'] },
  american: { payoff: 'vanilla', exercise: 'american', rates: ['any', 'positive', 'positive', 'negative'] },
  exercise: { payoff: PAYOFFS, exercise: EARLY, dividends: [false, ...DIVIDENDS] },
  barrier: { barrier: OBSERVED, nearBarrier: SOMETIMES },
  combined: {
    payoff: [...MOSTLY_VANILLA, 'simple-chooser', 'chooser'],
    exercise: ['european', ...EXERCISES],
    barrier: [false, false, ...OBSERVED],
    dividends: [false, false, ...DIVIDENDS],
    curves: [true, false],
    dates: SOMETIMES,
  },
};

const familiesOf = (prefix, model, terms) =>
  Object.entries(MENUS).map(([name, menu]) => ({ ...family(`${prefix}-${name}`, { model, ...menu }), ...terms }));

export const jumpFamilies = familiesOf('jumps', ['merton', 'kou'], { cases: 40, tightening: 30, truthWork: 5e7 });

/** A truth in two factors is dear, so these have looser tolerances. */
export const varianceFamilies = familiesOf('variance', ['heston', 'bates', 'svcj'], {
  cases: 30,
  tightening: 12,
  truthWork: 8e7,
  tolerances: { min: 1e-5, max: 1e-3 },
});
