// The ways to the value of an equation. `terms.mjs` describes its terms, and `../witnesses.mjs` what a solver is.
import { withSpot } from '../../support/pricing.mjs';
import { piecesOf } from '../payoff.mjs';
import { timesOf } from '../shifts.mjs';
import { witnessesOf } from '../witnesses.mjs';
import { DIFFUSIONS } from './diffusions.mjs';
import { levyValue } from './levy.mjs';

const FORMULAS = { ...DIFFUSIONS, levy: levyValue };

/** The error of `equationValue`, as a share of the scale. */
export const FORMULA_ACCURACY = 1e-9;

/** The value of European terms under a model that has a formula here. NaN where an integral does not converge. */
export const equationValue = (terms) => FORMULAS[terms.model.type](terms);

/** The solvers for a request under Heston's model, as ones that take the variance as a second factor. */
function withVariance(base) {
  const requestAt = (terms, [spot, v0]) => withSpot({ ...terms, model: { ...terms.model, v0 } }, spot);
  const solversAt = (point) => witnessesOf(requestAt(base, [base.market.spot[0], point[1]]));
  return solversAt(base.market.spot).map((solver, k) => ({
    ...solver,
    solve: (terms, fineness) => ({
      at: (point) => solversAt(point)[k]?.solve(requestAt(terms, point), fineness).at(point[0]) ?? NaN,
    }),
  }));
}

export function equationWitnesses(base) {
  const { contract, model, deviations } = base;
  const isListed = ['black-scholes', 'merton', 'kou'].includes(model.type);
  if (isListed && piecesOf(contract) && !contract.on && !contract.flow) return witnessesOf(base);
  const lengths = { spots: deviations, time: Math.min(...timesOf(base).filter((time) => time > 0)) };
  if (model.type === 'heston') return withVariance(base).map((solver) => ({ ...solver, lengths }));
  const solve = (terms) => ({ at: (spot) => equationValue(withSpot(terms, spot)) });
  return [{ name: 'closed form', kind: 'closed form', accuracy: FORMULA_ACCURACY, work: () => 1e5, lengths, solve }];
}
