import { rounded } from '../random.mjs';
import { EXERCISE_FIELDS, drawEventTimes, drawRight, drawStrike } from './contract.mjs';
import { DIVIDENDS, EARLY, SOMETIMES, family } from './family.mjs';
import { drawSetting, requestIn } from './request.mjs';

function drawAccrued(setting, fixings) {
  const { random, maturity, deviation } = setting;
  const average = drawStrike({ ...setting, deviation: deviation / 2 });
  const share = random.logUniform(0.05, 3);
  return fixings
    ? { average, fixings: Math.ceil(share * fixings.length) }
    : { average, years: rounded(share * maturity.years, 3) };
}

/** Takes the features of `drawRequest`, and whether the average is `floating`, `discrete` and `seasoned`. */
function drawAsian(random, features) {
  const setting = drawSetting(random, features);
  const fixings = features.discrete && drawEventTimes(setting);
  const contract = {
    type: 'asian',
    right: drawRight(setting),
    // An average strays about half as far as the spot.
    strike: features.floating ? 'floating' : drawStrike({ ...setting, deviation: setting.deviation / 2 }),
    maturity: setting.maturity.time,
    ...(fixings && { fixings }),
    ...(features.seasoned && { accrued: drawAccrued(setting, fixings) }),
    ...EXERCISE_FIELDS[features.exercise ?? 'european'](setting),
  };
  return requestIn(setting, contract, features);
}

const COMMON = { floating: SOMETIMES, discrete: [true, false], seasoned: SOMETIMES, dates: SOMETIMES };
const VARIANCE = {
  model: ['heston', 'heston', 'bates', 'svcj'],
  curves: SOMETIMES,
  dividends: [false, false, 'proportional'],
};

/** The number of cases, and the menu. */
const MENUS = {
  'asian-european': [50, { curves: SOMETIMES, dividends: [false, false, 'proportional'] }],
  'asian-dividends': [15, { curves: SOMETIMES, dividends: ['cash', 'mixed'] }],
  'asian-exercise': [
    20,
    { exercise: ['american', ...EARLY], curves: SOMETIMES, dividends: [false, false, false, false, ...DIVIDENDS] },
  ],
  'asian-jumps': [15, { model: ['merton', 'kou'], exercise: ['european', 'european', ...EARLY] }],
  'asian-surface': [
    20,
    { surface: true, exercise: ['european', 'european', ...EARLY], dividends: [false, false, false, ...DIVIDENDS] },
  ],
  'asian-variance': [25, VARIANCE],
  'asian-variance-exercise': [10, { ...VARIANCE, floating: true, exercise: ['american', ...EARLY] }],
};

export const asianFamilies = Object.entries(MENUS).map(([name, [cases, menu]]) => ({
  ...family(name, { ...COMMON, ...menu }, drawAsian),
  cases,
  // A truth is dearer under local or stochastic volatility.
  tolerances: /surface|variance/.test(name) ? { min: 3e-5, max: 5e-4 } : { min: 5e-6, max: 1e-4 },
  tightening: 12,
  truthWork: 1e8,
}));
