import type { Controls, Dynamics } from '../problem/problem';
import { raisedBy } from '../problem/controls';
import { StepFunction } from '../problem/step-function';
import type { LocalVolatility, TermVolatility } from '../problem/volatility';
import type {
  BorrowLendModel,
  Bound,
  LelandModel,
  UncertainVolatilityModel,
  VolatilityRange,
} from '../request/nonlinear-types';
import { blackScholes } from './black-scholes';
import { forwardsOf } from './curves';
import { localVolatility } from './local-volatility';

export const senseOf = ({ bound }: Bound): Controls['sense'] => (bound === 'upper' ? 1 : -1);

/** The least and the greatest, of one kind. */
export function volatilityLimits(
  { min, max }: VolatilityRange<number>,
  shift: number,
): (TermVolatility | LocalVolatility)[] {
  if (typeof min === 'number' && typeof max === 'number')
    return [min, max].map((volatility) => blackScholes({ volatility }, shift));
  return [min, max].map((limit) =>
    localVolatility(
      { volatility: typeof limit === 'number' ? { spots: [0], times: [0], values: [[limit]] } : limit },
      shift,
    ),
  );
}

/** The dynamics that hold the choices have the greatest volatility. */
export function uncertainVolatility(
  market: Omit<Dynamics, 'volatility'>,
  model: UncertainVolatilityModel<number> | LelandModel,
  shift: number,
): Dynamics {
  const limits =
    model.type === 'leland'
      ? [-1, 1].map((sign) =>
          blackScholes(
            { volatility: (model.volatility + shift) * Math.sqrt(Math.max(1 + sign * model.lelandNumber, 0)) },
            0,
          ),
        )
      : volatilityLimits(model.volatility, shift);
  const choices = limits.map((volatility) => ({ ...market, volatility }));
  return {
    ...choices[1],
    controls: { kind: 'volatility', sense: model.type === 'leland' ? 1 : senseOf(model), choices },
  };
}

/** Forsyth and Labahn (2007): the hedge's cash is lent or borrowed, and the proceeds of a short sale earn less. */
export function borrowLend(lending: Dynamics, model: BorrowLendModel, rateShift: number): Dynamics {
  const { rate, yield: dividendYield } = lending;
  const borrowRate = forwardsOf(model.borrowRate, rateShift);
  const borrowing = { ...lending, rate: borrowRate };
  const shortYield = raisedBy(dividendYield, model.stockBorrowFee);
  const changes = [...new Set([...rate.changes, ...dividendYield.changes])].sort((a, b) => a - b);
  const borrowedYield = [0, ...changes].map((time) => shortYield.at(time) + borrowRate.at(time) - rate.at(time));
  const choices = [
    lending,
    borrowing,
    { ...lending, yield: shortYield },
    { ...borrowing, yield: new StepFunction(changes, borrowedYield) },
  ];
  return { ...lending, controls: { kind: 'funding', sense: senseOf(model), choices } };
}
