import { solve } from 'freebound';
import { scaleOf } from '../support/pricing.mjs';
import { CLOSED_FORM_ACCURACY, asOneAsset, closedForm } from '../truth/index.mjs';
import { cached } from './truth-cache.mjs';

const RANGE_SHARE = 1e-6;

// `solve` rather than `price`, so that a fast path is judged by the grid and never by itself.
function tightSolve(request, options) {
  const { spot } = request.market;
  const around = (level) => ({ min: level * (1 - RANGE_SHARE), max: level * (1 + RANGE_SHARE) });
  const spotRange = Array.isArray(spot) ? spot.map(around) : around(spot);
  const { price, errorEstimate } = solve(request, { ...options, spotRange }).valuation;
  return { source: 'tight solve', price, uncertainty: errorEstimate };
}

/** Gives the best available price of a request, with a bound on its own error. */
export function createTruth({ maxWork, reuse }) {
  const solveTightly = cached(tightSolve, reuse);
  return (request, options) => {
    const price = closedForm(request);
    if (price === undefined)
      return solveTightly(asOneAsset(request) ?? request, { ...options, ...(maxWork && { maxWork }) });
    const size = Math.max(scaleOf(request), Math.abs(price));
    return { source: 'closed form', price, uncertainty: CLOSED_FORM_ACCURACY * size };
  };
}
