import { price, solve } from 'freebound';
import { attempt, withSpot } from '../support/pricing.mjs';
import { timeOnce } from '../support/timing.mjs';

export const WORST_ERROR_OVER_TOLERANCE = 2;
// A truth that is less certain than this share of the tolerance would excuse too much.
const LOOSEST_TRUTH = 0.1;

/** The ways to a price, each with the spot that its answer is for. */
export const ROUTES = {
  price: {
    spotOf: ({ request }) => request.market.spot,
    answer: ({ request, tolerance }) => price(request, { tolerance }),
  },
  solve: {
    spotOf: ({ readSpot }) => readSpot,
    answer({ request, tolerance, spotRange, readSpot }) {
      const solution = solve(request, { tolerance, ...(spotRange && { spotRange }) });
      return { ...solution.valuation, price: solution.at({ spot: readSpot }).price };
    },
  },
};

function compare(answer, truth, tolerance) {
  const error = Math.abs(answer.price - truth.price);
  // Only the part of the error that the truth's own uncertainty cannot explain is held against the answer.
  const provenError = Math.max(error - truth.uncertainty, 0);
  const { converged, errorEstimate } = answer;
  const covered = provenError <= errorEstimate;
  const errorOverTolerance = provenError / tolerance;
  const loose = !(truth.uncertainty <= LOOSEST_TRUTH * tolerance);
  const faults = [
    converged && !(errorOverTolerance <= WORST_ERROR_OVER_TOLERANCE) && 'wrong',
    !covered && 'beyond its estimate',
    !converged && 'unconverged',
    loose && 'truth too loose',
  ].filter(Boolean);
  // A loose truth can still convict an estimate, but cannot acquit one.
  return { error, errorOverTolerance, converged, covered, judged: !loose || !covered, faults };
}

/** Prices one case by one route and compares the answer with the truth. */
export function judge(testCase, route, truthOf) {
  const { request, tolerance, truthOptions } = testCase;
  const { result: answer, milliseconds } = timeOnce(() => attempt(() => ROUTES[route].answer(testCase)));
  const outcome = { testCase, route, milliseconds };
  const threw = (what, { code, name, message }) => {
    const thrown = `${what} threw ${code ?? name}: ${message}`;
    return { ...outcome, thrown, converged: answer.converged === true, judged: false, faults: ['threw'] };
  };
  if (answer instanceof Error) return threw(route, answer);
  const truth = attempt(() => truthOf(withSpot(request, ROUTES[route].spotOf(testCase)), truthOptions));
  if (truth instanceof Error) return threw('the tight solve', truth);
  return { ...outcome, answer, truth, ...compare(answer, truth, tolerance) };
}
