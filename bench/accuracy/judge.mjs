// Asks for a case in each way, and compares the answers with its truth.
import { price, solve } from 'freebound';
import { solveEquation } from 'freebound/equation';
import { attempt, scaleOf } from '../support/pricing.mjs';
import { timeOnce } from '../support/timing.mjs';
import { equationOf } from './equation.mjs';
import { ALWAYS, allowedByDefault, allowedInEquation, sizeOf } from './greeks.mjs';
import { createTruth } from './truth.mjs';

/** No estimate is held to less than these shares of the scale, and of a Greek's size. Differences resolve no more. */
const LEAST_PRICE_BOUND = 1e-10;
const LEAST_GREEK_BOUND = 1e-5;
/** A truth is refined until it is this share of the widest bound, even if it has already decided. */
const SURE = 0.5;
/** … and no further than this share, where an answer lies too near a bound to decide. */
const FINE_ENOUGH = 0.01;

/** 'within' or 'beyond' if that holds wherever in its uncertainty the truth lies, and else 'rough'. */
export function verdictOn(got, entries, bounds) {
  const margins = (sign) =>
    entries.map(({ value, uncertainty }, i) => bounds[i] - Math.abs(got[i] - value) + sign * uncertainty);
  if (margins(1).some((margin) => margin < 0) || !got.every(Number.isFinite)) return 'beyond';
  return margins(-1).every((margin) => margin >= 0) ? 'within' : 'rough';
}

/** `boundsFor(entries)` names the bounds that the answer is held to, each with a number for each entry. */
function check(truthOf, quantity, spot, answer, boundsFor) {
  const got = [answer].flat(2);
  const verdictsOn = (entries) =>
    Object.entries(boundsFor(entries)).map(([name, bounds]) => [name, verdictOn(got, entries, bounds)]);
  const truth = truthOf(quantity, spot, (entries) => {
    const verdicts = verdictsOn(entries).map(([, verdict]) => verdict);
    const share =
      Math.max(...entries.map(({ uncertainty }) => uncertainty)) /
      Math.max(...Object.values(boundsFor(entries)).flat());
    if (verdicts.includes('beyond')) return 'convicting';
    if (share <= (verdicts.includes('rough') ? FINE_ENOUGH : SURE)) return 'settled';
    return share <= SURE && verdicts.includes('within') ? 'narrow' : 'open';
  });
  if (!truth) return { quantity, got, verdicts: {} };
  const error = Math.max(...truth.entries.map(({ value }, i) => Math.abs(got[i] - value)));
  return {
    quantity,
    got,
    truth,
    error,
    bounds: boundsFor(truth.entries),
    verdicts: Object.fromEntries(verdictsOn(truth.entries)),
  };
}

function checkPrice({ request, tolerance }, truthOf, spot, { price: got, errorEstimate, converged }) {
  const estimate = [Math.max(errorEstimate, LEAST_PRICE_BOUND * Math.max(scaleOf(request), Math.abs(got)))];
  return [check(truthOf, 'price', spot, got, () => ({ estimate, ...(converged && { tolerance: [tolerance] }) }))];
}

function checkGreeks({ request, greeks }, truthOf, valuation, boundsOf) {
  return [...ALWAYS, ...greeks].map((name) =>
    check(truthOf, name, request.market.spot, valuation[name], (entries) => {
      const size = sizeOf(name, Math.max(...entries.map(({ value }) => Math.abs(value) || 0)), request);
      return boundsOf(name, size, entries);
    }),
  );
}

/** The ways to ask. Each has its `options`, the `call` that takes them, and the `checks` of what that returns. */
export const ROUTES = {
  price: {
    options: ({ tolerance }) => ({ tolerance }),
    checks: (testCase, truthOf, valuation) => checkPrice(testCase, truthOf, testCase.request.market.spot, valuation),
  },
  solve: {
    options: ({ tolerance, spotRange }) => ({ tolerance, ...(spotRange && { spotRange }) }),
    call({ request, readSpot }, options) {
      const solution = solve(request, options);
      return { ...solution.valuation, price: solution.at({ spot: readSpot }).price };
    },
    checks: (testCase, truthOf, valuation) => checkPrice(testCase, truthOf, testCase.readSpot, valuation),
  },
  greeks: {
    options: ({ greeks }) => greeks && { greeks },
    checks: (testCase, truthOf, valuation) =>
      checkGreeks(testCase, truthOf, valuation, (name, size, entries) => ({
        share: entries.map(() => allowedByDefault(name, size, testCase.request)),
      })),
  },
  greekTolerance: {
    options: ({ greeks, greekTolerance, greekWork }) =>
      greekTolerance && { greeks, greekTolerance, maxWork: greekWork },
    checks: (testCase, truthOf, valuation) =>
      checkGreeks(testCase, truthOf, valuation, (name, size) => ({
        estimate: [valuation.greekErrors[name]].flat(2).map((error) => Math.max(error, LEAST_GREEK_BOUND * size)),
      })),
  },
};

/** An equation's solution in the words of a valuation and the order of the terms, read at any `point`. */
function solveTerms(terms, { range, ...options }, point) {
  const turned = (list) => (terms.isSwapped ? list.toReversed() : list);
  const solution = solveEquation(equationOf(terms), { ...options, ...(range && { range: turned(range) }) });
  const { value, errorEstimate, converged, gradient, hessian, theta, diagnostics } = solution;
  const greeks = { delta: turned(gradient), gamma: turned(hessian).map(turned), theta };
  const read = point === undefined ? value : solution.at(turned([point].flat()));
  return { price: read, errorEstimate, converged, diagnostics, ...greeks };
}

const solveAtStart = ({ request }, options) => solveTerms(request, options);

const EQUATION_ROUTES = {
  price: { ...ROUTES.price, call: solveAtStart },
  solve: {
    ...ROUTES.solve,
    options: ({ tolerance, spotRange }) => ({ tolerance, range: spotRange }),
    call: ({ request, readSpot }, options) => solveTerms(request, options, readSpot),
  },
  greeks: {
    options: ({ greeks }) => greeks && {},
    call: solveAtStart,
    checks: ({ request }, truthOf, valuation) =>
      ALWAYS.map((name) =>
        check(truthOf, name, request.market.spot, valuation[name], (entries) => ({
          share: allowedInEquation(name, entries, request),
        })),
      ),
  },
};

/** An outcome, as plain data, for each route that the case takes. */
export function judge(testCase, effort) {
  const setUp = timeOnce(() => createTruth(testCase, effort));
  const asked = Object.entries(testCase.isEquation ? EQUATION_ROUTES : ROUTES).filter(([, { options }]) =>
    options(testCase),
  );
  return asked.map(([route, { options: optionsOf, call = ({ request }, own) => price(request, own), checks }]) => {
    const options = optionsOf(testCase);
    const { result: answer, milliseconds } = timeOnce(() => attempt(() => call(testCase, options)));
    const outcome = { testCase, route, options, milliseconds, truthMilliseconds: setUp.milliseconds / asked.length };
    if (answer instanceof Error)
      return { ...outcome, thrown: `${answer.code ?? answer.name}: ${answer.message}`, converged: false, checks: [] };
    const checked = timeOnce(() => checks(testCase, setUp.result, answer));
    outcome.truthMilliseconds += checked.milliseconds;
    return { ...outcome, converged: answer.converged, method: answer.diagnostics.method, checks: checked.result };
  });
}
