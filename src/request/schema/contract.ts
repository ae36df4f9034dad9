import type { ConvertibleContract } from '../credit-types';
import type { AutocallableContract } from '../note-types';
import { type Entries, fields, isRecord, optional } from '../shapes/fields';
import { list, triple } from '../shapes/lists';
import { notBuilt, refused } from '../shapes/refusals';
import { count, oneOf } from '../shapes/scalars';
import type { Shape } from '../shapes/shape';
import { atType, pick, variant } from '../shapes/unions';
import type { AsianContract, Barrier, Contract, Exercise, Terms, Underlying } from '../types';
import { isNumeric, mustBe } from '../wording';
import { amount, between, level, maturity, needsSeveral, signedAmount, time, yearsFrom } from './quantities';

type Schedule = Exclude<Exercise, string>;
type Named<T, Name> = Extract<T, { type: Name }>;

const times = list(time, 'a list of times');

const style = oneOf(
  ['european', 'american'],
  '"european", "american", { type: "american", from } or { type: "bermudan", times }',
);

const schedule = variant<Schedule>({
  american: fields<Named<Schedule, 'american'>>({ type: oneOf(['american']), from: time }),
  bermudan: fields<Named<Schedule, 'bermudan'>>({ type: oneOf(['bermudan']), times }),
});

const right = oneOf(['call', 'put']);
const exercise = optional(pick<Exercise>((input) => (isRecord(input) ? schedule : style)));

const weighted = fields<Exclude<Underlying, string>>({
  weights: list(between('a weight', -1e9, 1e9), 'a list with a weight for each asset'),
});
const aggregate = oneOf(['min', 'max', 'geometric'], '"min", "max", "geometric" or { weights }');
const underlying = pick<Underlying>((input) => (isRecord(input) ? weighted : aggregate));

const floating = oneOf(['floating'], 'a number or "floating"');
const accruedYears = fields<{ average: number; years: number }>({ average: level, years: yearsFrom(0) });
const accruedFixings = fields<{ average: number; fixings: number }>(
  { average: level, fixings: count(0, 1e9, 'a whole number of past fixings') },
  { years: refused(() => 'cannot be given with fixings. A continuous average counts years, a discrete one fixings.') },
);
const unweighted = refused((input) =>
  mustBe('{ average, years } for a continuous average or { average, fixings } for a discrete one', input),
);
const accrued = pick<NonNullable<AsianContract['accrued']>>((input) => {
  if (!isRecord(input)) return unweighted;
  if (input.fixings !== undefined) return accruedFixings;
  return input.years === undefined ? unweighted : accruedYears;
});

/** An aggregate of several assets may be negative, and so may its strikes and barriers. */
function contractOn(assets: 'one' | 'several'): Shape<Contract> {
  const several = assets === 'several';
  const strike = several ? signedAmount : amount;
  const bound = optional(several ? signedAmount : level);
  const terms: Entries<Terms> = {
    maturity,
    exercise,
    barrier: optional(
      fields<Barrier>({
        type: oneOf(['out', 'in']),
        lower: bound,
        upper: bound,
        rebate: optional(amount),
        times: optional(times),
        from: optional(time),
        to: optional(time),
      }),
    ),
    underlying: optional(several ? underlying : needsSeveral),
  };
  /** A contract with the common terms and the fields of its own payoff. */
  const withTerms = <Name extends Contract['type']>(
    name: Name,
    payoff: Entries<Omit<Named<Contract, Name>, 'type' | keyof Terms>>,
  ): Shape<Named<Contract, Name>> =>
    fields({ type: oneOf([name]), ...payoff, ...terms } as Entries<Named<Contract, Name>>);
  const choice: Shape<Contract> = pick((input) =>
    isRecord(input) && input.type === 'asian' ? atType('asian', notBuilt('an Asian as a choice')) : contract,
  );
  const contract = variant<Contract | ConvertibleContract | AutocallableContract>({
    vanilla: withTerms('vanilla', { right, strike }),
    digital: withTerms('digital', { right, strike, pays: optional(oneOf(['cash', 'asset'])), cash: optional(level) }),
    butterfly: withTerms('butterfly', { strikes: triple(strike, 'a list of three strikes') }),
    straddle: withTerms('straddle', { strike }),
    forward: withTerms('forward', { strike }),
    'piecewise-linear': withTerms('piecewise-linear', {
      spots: list(strike, 'a list of two or more spots', 2),
      payoffs: list(signedAmount, 'a list with a payoff for each spot'),
    }),
    asian: several
      ? atType('asian', notBuilt('an Asian on several assets'))
      : withTerms('asian', {
          right,
          strike: pick<number | 'floating'>((input) =>
            typeof input === 'string' && !isNumeric(input) ? floating : amount,
          ),
          fixings: optional(times),
          accrued: optional(accrued),
        }),
    chooser: withTerms('chooser', {
      choices: list(choice, 'a list of one or more contracts', 1),
      earlyExercise: optional(oneOf(['current-value', 'maturity-payoff'])),
    }),
    // A request reads its own note, and on one asset its own convertible, before it comes here.
    autocallable: atType('autocallable', notBuilt('"autocallable" as a choice')),
    convertible: atType('convertible', notBuilt(`"convertible" ${several ? 'on several assets' : 'as a choice'}`)),
  }) as Shape<Contract>;
  return contract;
}

export const contract = contractOn('one');
export const basketContract = contractOn('several');
