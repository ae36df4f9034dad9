// The truth of a case: independent evidence, refined for as long as that can change a verdict.
import { price } from 'freebound';
import { recipes } from 'freebound/methods';
import { attempt, withSpot } from '../support/pricing.mjs';
import { equationWitnesses } from '../truth/equations/index.mjs';
import { evidenceFrom } from '../truth/evidence.mjs';
import { inYears } from '../truth/shifts.mjs';
import { witnessesOf } from '../truth/witnesses.mjs';

export const TRUTH_KINDS = ['closed form', 'solver', 'identity', 'method'];

/** Multiples of the usual work: where only an estimate is still undecided, where more is, and before a conviction. */
const ALLOWANCES = { narrow: 0.12, open: 1, convicting: 10 };
const FIRST_ALLOWANCE = 4;
/** A case has several Greeks, so each gets this share of the work of its price. */
const GREEK_ALLOWANCE = 0.4;
const METHOD_WORK = 4e6;

/** A scheme of `freebound/methods` for requests that `bench/truth` cannot price. */
function recipeFor({ market, model }) {
  if (!Array.isArray(market.spot)) return undefined;
  if (model.type === 'black-scholes') return 'dang-christara-jackson';
  if (model.type === 'uncertain-volatility') return 'ma-2015';
  return model.type === 'merton' ? 'zhou-dang-2024' : 'clift-2007';
}

/** A recipe's price, with its own estimate. Each level allows it eight times the work. */
function evidenceByRecipe(name, request, tolerance) {
  const work = (level, quantity) => (quantity === 'price' ? METHOD_WORK * 8 ** level : Infinity);
  function at(level, _, spot) {
    const options = {
      method: recipes[name],
      tolerance: tolerance / 3 ** (level + 1),
      maxWork: METHOD_WORK * 8 ** level,
    };
    const result = attempt(() => price(withSpot(request, spot), options));
    return result instanceof Error ? undefined : [{ value: result.price, uncertainty: result.errorEstimate }];
  }
  return { name, kind: 'method', work, at };
}

const uncertaintyOf = (entries) =>
  Math.max(...entries.map(({ uncertainty }) => (uncertainty >= 0 ? uncertainty : Infinity)));

/**
 * Gives `(quantity, spot, stateOf)`, which finds the `entries` of the price or a Greek with their `source` and its
 * `kind`, or undefined. `stateOf(entries)` is 'settled' or one of `ALLOWANCES`.
 */
export function createTruth({ request, tolerance, truthWork, isEquation }, effort) {
  const plain = inYears(request);
  const witnesses = (isEquation ? equationWitnesses : witnessesOf)(plain).map((solver) => evidenceFrom(solver, plain));
  const recipe = witnesses.length === 0 && !isEquation && recipeFor(request);
  if (recipe) witnesses.push(evidenceByRecipe(recipe, request, tolerance));

  return (quantity, spot, stateOf) => {
    const where = spot === request.market.spot ? plain.market.spot : spot;
    const usual = effort * truthWork * (quantity === 'price' ? 1 : GREEK_ALLOWANCE);
    let best;
    for (const { name, kind, work, at } of witnesses) {
      let [own, state] = [undefined, 'open'];
      for (let level = 0; state !== 'settled'; level++) {
        const allowance = level === 0 ? FIRST_ALLOWANCE : ALLOWANCES[state];
        const entries = work(level, quantity) <= allowance * usual && at(level, quantity, where);
        if (!entries) break;
        own = { entries, source: name, kind, uncertainty: uncertaintyOf(entries) };
        state = stateOf(entries);
      }
      if (state === 'settled') return own;
      if (own && !(best?.uncertainty <= own.uncertainty)) best = own;
    }
    return best;
  };
}
