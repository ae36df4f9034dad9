import { type Entries, fields, isRecord, optional } from '../shapes/fields';
import { list, triple } from '../shapes/lists';
import { notBuilt } from '../shapes/refusals';
import { oneOf } from '../shapes/scalars';
import type { Shape } from '../shapes/shape';
import { pick, variant } from '../shapes/unions';
import type { Barrier, Contract, Exercise, Terms } from '../types';
import { amount, level, maturity, signedAmount, time } from './quantities';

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

const barrier = fields<Barrier>({
  type: oneOf(['out', 'in']),
  lower: optional(level),
  upper: optional(level),
  rebate: optional(amount),
  times: optional(times),
});

const terms: Entries<Terms> = {
  maturity,
  exercise: optional(pick<Exercise>((input) => (isRecord(input) ? schedule : style))),
  barrier: optional(barrier),
};

/** A contract with the common terms and the fields of its own payoff. */
function withTerms<Name extends Contract['type']>(
  name: Name,
  payoff: Entries<Omit<Named<Contract, Name>, 'type' | keyof Terms>>,
): Shape<Named<Contract, Name>> {
  const entries = { type: oneOf([name]), ...payoff, ...terms } as Entries<Named<Contract, Name>>;
  return fields(entries, { underlying: notBuilt('a payoff on several assets') });
}

const right = oneOf(['call', 'put']);
const choice: Shape<Contract> = pick(() => contract);

export const contract = variant<Contract>(
  {
    vanilla: withTerms('vanilla', { right, strike: amount }),
    digital: withTerms('digital', { right, strike: amount, cash: optional(level) }),
    butterfly: withTerms('butterfly', { strikes: triple(amount, 'a list of three strikes') }),
    straddle: withTerms('straddle', { strike: amount }),
    forward: withTerms('forward', { strike: amount }),
    'piecewise-linear': withTerms('piecewise-linear', {
      spots: list(amount, 'a list of two or more spots', 2),
      payoffs: list(signedAmount, 'a list with a payoff for each spot'),
    }),
    chooser: withTerms('chooser', {
      choices: list(choice, 'a list of one or more contracts', 1),
      earlyExercise: optional(oneOf(['current-value', 'maturity-payoff'])),
    }),
  },
  ['asian', 'convertible'],
);
