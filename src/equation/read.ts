// Checks an equation and its options.
import { PricingError } from '../errors/pricing-error';
import { invalid } from '../request/invalid';
import { common } from '../request/schema/options';
import { fields, isRecord, optional } from '../request/shapes/fields';
import { list, series } from '../request/shapes/lists';
import { refused } from '../request/shapes/refusals';
import { oneOf, passing } from '../request/shapes/scalars';
import { between } from '../request/shapes/settings';
import { read, type Shape } from '../request/shapes/shape';
import { pick } from '../request/shapes/unions';
import type { Interval } from '../request/types';
import { mustBe } from '../request/wording';
import { LevyMeasure } from './levy-measure';
import type { FactorEnd, FactorTerms, Terms } from './terms';
import type { End, Equation, EquationOptions, Factor, Field } from './types';
import { type Allowed, ANY_VALUE, UserFunction } from './user-function';

const LONGEST_MATURITY = 1000;
const MOST_KINKS = 2000;
const MOST_TIMES = 20_000;
/** An exercise time that is past the maturity by no more than this share of it is the maturity. */
const SAME_TIME = 1e-12;

const ADVICE = 'If the factor cannot go there, give its lower or upper end.';
const COEFFICIENT: Allowed = { words: 'a finite number from -1e100 to 1e100', min: -1e100, max: 1e100, advice: ADVICE };
const VOLATILITY: Allowed = { ...COEFFICIENT, words: 'a finite number that is not negative, up to 1e100', min: 0 };
const CORRELATION: Allowed = { words: 'a number from -1 to 1', min: -1, max: 1 };

const real = between(-1e50, 1e50);
const anyFunction = <T>(allowed: string): Shape<T> =>
  passing<T>(
    (input) => typeof input === 'function',
    (input) => mustBe(allowed, input),
  );
const field = (constant = real): Shape<Field> =>
  pick<Field>((input) => (typeof input === 'number' ? constant : anyFunction('a number or a function')));

const barrier = fields<Exclude<End, number>>({ at: real, value: field() });
const noEnd = refused((input) => mustBe('a number or { at, value }', input));
const endless = refused((input) => mustBe('finite', input, 'Leave it out for no end.'));
const end = pick<End>((input) =>
  isRecord(input) ? barrier : typeof input !== 'number' ? noEnd : Math.abs(input) === Infinity ? endless : real,
);

const factor = fields<Factor>({
  start: real,
  drift: field(),
  volatility: field(between(0, 1e50)),
  lower: optional(end),
  upper: optional(end),
  kinks: optional(series(real, 'a list of numbers')),
});

const dated = fields<{ times: readonly number[] }>({
  times: series(between(0, LONGEST_MATURITY), 'a list of at least one time', 1),
});
const style = oneOf(['european', 'american'], '"european", "american" or { times }');

const equationShape = fields<Equation>({
  factors: list(factor, 'a list of one or two factors', 1, 2) as Shape<Equation['factors']>,
  correlation: optional(field(between(-1, 1))),
  maturity: between(0, LONGEST_MATURITY),
  payoff: field(),
  discount: optional(field()),
  cashFlow: optional(field()),
  exercise: optional(pick<NonNullable<Equation['exercise']>>((input) => (isRecord(input) ? dated : style))),
  exerciseValue: optional(field()),
  jumps: optional(
    fields<NonNullable<Equation['jumps']>>({
      density: anyFunction('a function'),
      kind: oneOf(['additive', 'proportional']),
    }),
  ),
});

const interval = fields<Interval>({ min: real, max: real });
const intervals = list(interval, 'a list with { min, max } for each factor', 1, 2);

const optionsShape = fields<EquationOptions>({
  tolerance: common.tolerance,
  range: optional(pick<Interval | readonly Interval[]>((input) => (Array.isArray(input) ? intervals : interval))),
  maxWork: common.maxWork,
  timeLimit: common.timeLimit,
});

const pointShape = series(real, 'a list with a number for each factor');

export const readOptions = (input: unknown): EquationOptions =>
  read(optionsShape, input === undefined ? {} : input, 'options');

function checkWithin(path: string, value: number, min = -Infinity, max = Infinity, what = "the factor's ends"): void {
  if (!(value >= min && value <= max)) throw invalid(path, mustBe(`within ${what}, ${min} and ${max}`, value));
}

function checkCount(path: string, { length }: readonly number[], most: number): void {
  if (length > most)
    throw new PricingError('limit-exceeded', `${path} has ${length} entries; the limit is ${most}.`, path);
}

/** `isRanged` holds the point to the factors' ranges, and not only to their ends. */
export function readPoint({ factors }: Terms, input: unknown, isRanged: boolean): readonly number[] {
  const point = read(pointShape, input, 'point');
  if (point.length !== factors.length) throw invalid('point', mustBe('a list with a number for each factor', input));
  factors.forEach(({ ends, range }, k) => {
    if (isRanged) checkWithin(`point[${k}]`, point[k], ...range, 'the ends of options.range');
    else checkWithin(`point[${k}]`, point[k], ends[0]?.at, ends[1]?.at);
  });
  return point;
}

function readFactor(
  own: Factor,
  k: number,
  count: number,
  range: Interval | undefined,
  rangePath: string,
): FactorTerms {
  const path = `equation.factors[${k}]`;
  const { start, kinks = [] } = own;
  const ends = [own.lower, own.upper].map((given, side): FactorEnd | undefined => {
    const endPath = `${path}.${side ? 'upper' : 'lower'}`;
    if (typeof given === 'number') return { at: given, path: endPath };
    return given && { at: given.at, value: new UserFunction(given.value, `${endPath}.value`, count), path: endPath };
  });
  const [lower, upper] = ends.map((each) => each?.at);
  if (lower !== undefined && upper !== undefined && !(upper - lower > 1e-8 * Math.abs(lower)))
    throw invalid(`${path}.upper`, mustBe(`above the lower end, ${lower}`, upper));
  checkWithin(`${path}.start`, start, lower, upper);
  checkCount(`${path}.kinks`, kinks, MOST_KINKS);
  const { min, max } = range ?? { min: start, max: start };
  checkWithin(`${rangePath}.min`, min, lower, upper);
  checkWithin(`${rangePath}.max`, max, min, upper, "its min and the factor's upper end");
  return {
    start,
    drift: new UserFunction(own.drift, `${path}.drift`, count, COEFFICIENT),
    volatility: new UserFunction(own.volatility, `${path}.volatility`, count, VOLATILITY),
    ends,
    kinks,
    range: [Math.min(min, start), Math.max(max, start)],
  };
}

function exerciseTimes(times: readonly number[], maturity: number): number[] {
  checkCount('equation.exercise.times', times, MOST_TIMES);
  const snapped = times.map((time, i) => {
    if (Math.abs(time - maturity) <= SAME_TIME * maturity) return maturity;
    checkWithin(`equation.exercise.times[${i}]`, time, 0, maturity, 'now and the maturity');
    return time;
  });
  return [...new Set(snapped)].sort((a, b) => a - b);
}

export function readEquation(input: unknown, { range }: EquationOptions): Terms {
  const equation = read(equationShape, input, 'equation');
  const { factors, maturity, exercise = 'european', exerciseValue, jumps } = equation;
  const count = factors.length;
  const ranges = range && [range].flat();
  if (ranges && ranges.length !== count)
    throw invalid('options.range', mustBe('a list with { min, max } for each factor', range));
  if (count === 1 && equation.correlation !== undefined) throw invalid('equation.correlation', 'needs two factors.');
  if (exercise === 'european' && exerciseValue !== undefined)
    throw invalid('equation.exerciseValue', 'needs an exercise that is "american" or { times }.');
  if (count > 1 && jumps) throw new PricingError('unsupported', 'equation.jumps are for one factor.', 'equation.jumps');

  const named = (name: 'correlation' | 'discount' | 'cashFlow' | 'payoff' | 'exerciseValue', allowed = ANY_VALUE) =>
    new UserFunction(equation[name] ?? 0, `equation.${name}`, count, allowed);
  const payoff = named('payoff');
  return {
    factors: factors.map((own, k) =>
      readFactor(own, k, count, ranges?.[k], Array.isArray(range) ? `options.range[${k}]` : 'options.range'),
    ),
    maturity,
    correlation: named('correlation', CORRELATION),
    discount: named('discount', COEFFICIENT),
    cashFlow: named('cashFlow'),
    payoff,
    exercise:
      exercise === 'european'
        ? undefined
        : {
            value: exerciseValue === undefined ? payoff : named('exerciseValue'),
            times: exercise === 'american' ? undefined : exerciseTimes(exercise.times, maturity),
          },
    jumps: jumps && new LevyMeasure(jumps, factors[0].start),
  };
}
