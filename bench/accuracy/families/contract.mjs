// Levels are drawn in deviations of the log spot, so that a one-day contract is as far from trivial as a ten-year one.
import { rounded } from '../random.mjs';
import { drawSchedule } from './clock.mjs';

const levelAt = ({ spot, deviation }, deviations) => rounded(spot * Math.exp(deviations * deviation), 8);
const strikeAt = (setting, deviations) => rounded(levelAt(setting, deviations) * Math.exp(setting.strikeShift ?? 0));
export const drawStrike = (setting) => strikeAt(setting, setting.random.uniform(-2, 2));
export const drawRight = ({ random }) => random.pick(['call', 'put']);

function drawButterfly(setting) {
  const middle = drawStrike(setting);
  const wing = rounded(middle * setting.deviation * setting.random.uniform(0.1, 1.2), 2);
  return { strikes: [rounded(middle - wing, 12), middle, rounded(middle + wing, 12)] };
}

function drawPiecewiseLinear(setting) {
  const { random, spot, deviation } = setting;
  const count = random.integer(2, 7);
  const distances = Array.from({ length: count }, (_, i) => (4 * (i + random.uniform(0.1, 0.9))) / count - 2);
  const spots = distances.map((z) => strikeAt(setting, z));
  let payoff = spot * deviation * random.uniform(-0.2, 1);
  const payoffs = spots.map((knot, i) => {
    if (i > 0) payoff += random.uniform(-1.5, 1.5) * (knot - spots[i - 1]);
    return rounded(payoff, 4);
  });
  return { spots, payoffs };
}

const PAYOFF_FIELDS = {
  vanilla: (setting) => ({ right: drawRight(setting), strike: drawStrike(setting) }),
  digital: (setting) => ({
    ...PAYOFF_FIELDS.vanilla(setting),
    ...(setting.random.chance(0.5) && { cash: rounded(setting.random.logUniform(0.01, 1e4), 3) }),
  }),
  butterfly: drawButterfly,
  straddle: (setting) => ({ strike: drawStrike(setting) }),
  forward: (setting) => ({ strike: drawStrike(setting) }),
  'piecewise-linear': drawPiecewiseLinear,
};

export const PAYOFFS = Object.keys(PAYOFF_FIELDS);

/** Exercise or observation dates: mostly a few, sometimes many, and now and then today among them. */
export function drawEventTimes({ random, clock, maturity, mostDates = 60 }) {
  const count = Math.floor(random.logUniform(1, mostDates));
  const times = drawSchedule(random, clock, count, maturity.horizon).map(({ time }) => time);
  return random.chance(0.04) ? [clock.now, ...times] : times;
}

export const EXERCISE_FIELDS = {
  european: () => ({}),
  american: () => ({ exercise: 'american' }),
  'american-later': ({ random, clock, maturity }) => ({
    exercise: { type: 'american', from: clock.moment(maturity.horizon * random.uniform(0.01, 0.95)).time },
  }),
  bermudan: (setting) => ({ exercise: { type: 'bermudan', times: drawEventTimes(setting) } }),
};

export const EXERCISES = Object.keys(EXERCISE_FIELDS);

/** One that opens late, closes early or both, and may be short. */
function drawWindow({ random, clock, maturity }) {
  const start = random.uniform(0.01, 0.9);
  const [from, to] = [start, start + (1 - start) * random.logUniform(0.02, 1)].map(
    (share) => clock.moment(share * maturity.horizon).time,
  );
  return random.pick([{ from }, { to: from }, { from, to }]);
}

function drawBarrier(setting, { barrier, nearBarrier, barrierSide }, payoutSize) {
  const { random } = setting;
  const first = barrierSide || random.pick(['lower', 'upper']);
  function side(name, distance) {
    const sign = name === 'lower' ? -1 : 1;
    // Unless it is to be near, a barrier lies beyond the strikes.
    const beyond = nearBarrier ? 0 : Math.max((sign * setting.strikeShift) / setting.deviation || 0, 0);
    return { [name]: levelAt(setting, sign * (distance + beyond)) };
  }
  return {
    type: random.pick(['out', 'out', 'in']),
    ...side(first, nearBarrier ? random.logUniform(1e-3, 0.1) : random.uniform(0.1, 2.5)),
    ...(!barrierSide && random.chance(0.35) && side(first === 'lower' ? 'upper' : 'lower', random.uniform(0.5, 3))),
    ...(random.chance(0.5) && { rebate: rounded(payoutSize * random.uniform(0.01, 0.5), 3) }),
    ...(barrier === 'window' && drawWindow(setting)),
    ...(barrier === 'discrete' && { times: drawEventTimes(setting) }),
  };
}

function drawChoices(setting, isSimple) {
  const { random, drawMaturityAfter, maturity } = setting;
  const laterSetting = () => ({ ...setting, maturity: drawMaturityAfter(maturity) });
  if (isSimple) {
    const option = drawContract(laterSetting(), { payoff: 'vanilla' });
    return ['call', 'put'].map((right) => ({ ...option, right }));
  }
  return Array.from({ length: random.integer(2, 3) }, () =>
    drawContract(laterSetting(), {
      payoff: random.pick(['vanilla', 'vanilla', 'vanilla', 'butterfly', 'straddle']),
      exercise: random.pick(['european', 'european', 'american']),
      barrier: random.chance(0.2) && random.pick(['continuous', 'discrete']),
    }),
  );
}

function drawPayoff(setting, { payoff, exercise = 'european' }) {
  if (payoff === 'asset-digital') return { type: 'digital', ...PAYOFF_FIELDS.vanilla(setting), pays: 'asset' };
  if (Object.hasOwn(PAYOFF_FIELDS, payoff)) return { type: payoff, ...PAYOFF_FIELDS[payoff](setting) };
  return {
    type: 'chooser',
    choices: drawChoices(setting, payoff === 'simple-chooser'),
    ...(exercise !== 'european' && { earlyExercise: setting.random.pick(['current-value', 'maturity-payoff']) }),
  };
}

export function drawContract(setting, features) {
  const payoff = drawPayoff(setting, features);
  const payoutSize = payoff.type === 'digital' && !payoff.pays ? (payoff.cash ?? 1) : setting.spot * setting.deviation;
  return {
    ...payoff,
    maturity: setting.maturity.time,
    ...EXERCISE_FIELDS[features.exercise ?? 'european'](setting),
    ...(features.barrier && { barrier: drawBarrier(setting, features, payoutSize) }),
  };
}
