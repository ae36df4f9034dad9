import { attempt } from '../support/pricing.mjs';
import { CONTRACTS, LATER, MODELS, requestOf, variationsOf } from './axes.mjs';

/** A subject is a model on a number of assets, with a contract. */
export const SUBJECTS = [1, 2, 3].flatMap((assets) =>
  Object.keys(MODELS).flatMap((model) => Object.keys(CONTRACTS).map((contract) => ({ assets, model, contract }))),
);

/** These are refused only where a vanilla is. */
const LIKE_VANILLA = ['digital', 'butterfly', 'straddle', 'piecewise-linear'];
const TIME_RANGE = { min: 0, max: LATER };

/** By each call, every combination of a subject's variations that changes at most `depth` of them. */
function casesOf(subject, depth) {
  let cases = [{ choices: subject, changes: 0 }];
  for (const [axis, names] of Object.entries(variationsOf(subject))) {
    cases = cases
      .flatMap(({ choices, changes }) =>
        names.map((name, k) => ({
          choices: { ...choices, [axis]: name },
          changes: changes + (axis === 'call' ? 0 : Math.sign(k)),
        })),
      )
      .filter(({ changes }) => changes <= depth);
  }
  return cases;
}

/** The valuation. Over time it also has the solution's value `later`, and a `fresh` valuation then to compare. */
function resultOf({ price, solve }, choices, options) {
  const request = requestOf(choices);
  if (choices.call === 'price') return price(request, options);
  if (choices.call === 'solve') return solve(request, options).valuation;
  const { valuation, at } = solve(request, { ...options, timeRange: TIME_RANGE });
  const canAge = !/curve|dates/.test(choices.market);
  return { ...valuation, later: at({ time: LATER }), fresh: canAge && price(requestOf(choices, LATER), options) };
}

/** Each outcome has its `choices`, the count of `changes`, and a `result`: the valuation or the error. */
export const survey = (freebound, subject, options, depth) =>
  casesOf(subject, depth).map((each) => ({
    ...each,
    result: attempt(() => resultOf(freebound, each.choices, options)),
  }));

/** Just enough to tell what is refused: the last of each variation alone, on the coarsest grid. */
export const quickSurvey = (freebound) =>
  SUBJECTS.filter(({ contract }) => !LIKE_VANILLA.includes(contract)).flatMap((subject) => {
    const variations = Object.entries(variationsOf(subject));
    const usual = { ...subject, ...Object.fromEntries(variations.map(([axis, [first]]) => [axis, first])) };
    const varied = variations.map(([axis, names]) => ({ ...usual, [axis]: names.at(-1) }));
    // A barrier bends a forward, which then has both signs and a control at work.
    if (subject.contract === 'forward') varied.push({ ...usual, barrier: 'out', credit: 'xva' });
    return [usual, ...varied].map((choices) => ({
      choices,
      result: attempt(() => resultOf(freebound, choices, { tolerance: 10, maxWork: 1 })),
    }));
  });

export const isPriced = ({ result }) => !(result instanceof Error);
