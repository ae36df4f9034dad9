import { attempt } from '../support/pricing.mjs';
import { CONTRACTS, MODELS, requestOf, variationsOf } from './axes.mjs';

/** A subject is a model on a number of assets, with a contract. */
export const SUBJECTS = [1, 2, 3].flatMap((assets) =>
  Object.keys(MODELS).flatMap((model) => Object.keys(CONTRACTS).map((contract) => ({ assets, model, contract }))),
);

/** Every combination of a subject's variations that changes at most `depth` of them. */
function casesOf(subject, depth) {
  let cases = [{ choices: subject, changes: 0 }];
  for (const [axis, names] of Object.entries(variationsOf(subject))) {
    cases = cases
      .flatMap(({ choices, changes }) =>
        names.map((name, k) => ({ choices: { ...choices, [axis]: name }, changes: changes + Math.sign(k) })),
      )
      .filter(({ changes }) => changes <= depth);
  }
  return cases;
}

/** Each outcome has its `choices`, the count of `changes`, and a `result`: the valuation or the error. */
export const survey = (subject, price, depth = Infinity) =>
  casesOf(subject, depth).map((each) => ({ ...each, result: attempt(() => price(requestOf(each.choices))) }));

export const isPriced = ({ result }) => !(result instanceof Error);
