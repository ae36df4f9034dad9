// A contender has a `label` and `measure(book, quantLib)`, which gives its worst error over the book and its best
// time, or undefined when it cannot run here. A book holds `requests`, their `truth` and the `tolerance` to meet.
// Where the requests are a sample, `size` is the options in the whole job and `charged` the values that QuantLib is
// charged for it. Where the values are volatilities, `vegas` turn their errors into errors in price.
import { price } from 'freebound';
import { timeBest } from '../support/timing.mjs';

export const RUNS = 3;

const errorAt = ({ truth, vegas }, i, value) => Math.abs(value - truth[i]) * (vegas?.[i] ?? 1);
export const worstError = (values, book) => Math.max(...values.map((value, i) => errorAt(book, i, value)));

/** `valuationsOf(requests, options)` is timed whole: validation, Greeks and error estimate included. */
export function freebound(label, valuationsOf) {
  function measure({ requests, truth, tolerance }) {
    const { result, milliseconds } = timeBest(() => valuationsOf(requests, { tolerance }), RUNS);
    const failure = result.find((valuation) => valuation instanceof Error);
    if (failure) throw failure;
    const prices = result.map(({ price }) => price);
    const unconverged = result.filter(({ converged }) => !converged).length;
    return {
      error: worstError(prices, { truth }),
      milliseconds,
      setting: unconverged ? `${unconverged} unconverged` : '',
    };
  }
  return { label, measure };
}

export const byPrice = freebound('price, one at a time', (requests, options) =>
  requests.map((each) => price(each, options)),
);

/**
 * QuantLib with the first of `engines`, which are listed cheapest first, that meets the tolerance; else the last.
 * Each of the book's `groups` has its own choice.
 */
function quantLibAtCheapest(label, engines, describe) {
  function measure(book, quantLib) {
    if (!quantLib) return undefined;
    const { requests, tolerance, groups = requests.map(() => 0), charged = requests.length } = book;
    const rungs = requests.map(() => 0);
    const run = (rows, runs) =>
      quantLib.run({ requests: rows.map((i) => requests[i]), engines: rows.map((i) => engines[rungs[i]]), runs });
    let open = [...requests.keys()];
    for (let rung = 1; rung < engines.length && open.length > 0; rung++) {
      const { values } = run(open, 0);
      const missed = new Set(open.filter((i, k) => !(errorAt(book, i, values[k]) <= tolerance)).map((i) => groups[i]));
      open = open.filter((i) => missed.has(groups[i]));
      for (const i of open) rungs[i] = rung;
    }
    const { values, milliseconds } = run([...requests.keys()], RUNS);
    const used = new Set([Math.min(...rungs), Math.max(...rungs)]);
    return {
      error: worstError(values, book),
      milliseconds: (milliseconds * charged) / requests.length,
      setting: [...used].map((rung) => describe(engines[rung])).join(' to '),
    };
  }
  return { label, measure };
}

/** `grids` lists [steps, nodes] or [steps, nodes, nodes of a second factor]; `settings` holds the engine's other arguments. */
export function quantLibDifferences({ extrapolated = true, ...settings }, grids) {
  const { scheme, damping, maturityPower } = settings;
  const type = extrapolated ? 'extrapolated-differences' : 'differences';
  const engines = grids.map(([steps, nodes, across]) => ({ type, ...settings, steps, nodes, across }));
  const stretch = maturityPower ? ` × T^${maturityPower}` : '';
  const describe = ({ steps, nodes, across }) =>
    `${steps}${extrapolated ? ` and ${2 * steps}` : ''} steps${stretch}, ${nodes}${across ? ` × ${across}` : ''} nodes`;
  return quantLibAtCheapest(`QuantLib FD, ${damping ? 'damped ' : ''}${scheme}`, engines, describe);
}

/** `schemes` lists the arguments of QdFpLegendreScheme. */
export function quantLibIntegralEquation(schemes) {
  const engines = schemes.map((legendre) => ({ type: 'integral-equation', legendre }));
  return quantLibAtCheapest('QuantLib QdFp', engines, ({ legendre }) => `Legendre ${legendre.join(', ')}`);
}

export function quantLibTree(stepCounts) {
  const engines = stepCounts.map((steps) => ({ type: 'convertible-tree', steps }));
  return quantLibAtCheapest('QuantLib binomial', engines, ({ steps }) => `${steps} steps`);
}

export const quantLibFormula = quantLibAtCheapest('QuantLib analytic', [{ type: 'formula' }], () => '');

/** `integrand` names a ComplexLogFormula of AnalyticHestonEngine. */
export function quantLibHestonFormula(integrand, orders) {
  const engines = orders.map((order) => ({ type: 'heston-formula', integrand, order }));
  return quantLibAtCheapest(`QuantLib analytic, ${integrand}`, engines, ({ order }) => `Laguerre ${order}`);
}

export function quantLibEuropeanVolatility(accuracies) {
  const engines = accuracies.map((accuracy) => ({ type: 'european-volatility', accuracy }));
  return quantLibAtCheapest('QuantLib Black', engines, ({ accuracy }) => `accuracy ${accuracy.toExponential()}`);
}

/** Secants over QdFp. They stop after a price within one of `accuracies` of the quote. */
export function quantLibAmericanVolatility(schemes, accuracies) {
  const engines = schemes.flatMap((legendre) =>
    accuracies.map((accuracy) => ({ type: 'american-volatility', legendre, accuracy })),
  );
  const describe = ({ legendre, accuracy }) => `Legendre ${legendre.join(', ')}; ${accuracy.toExponential()}`;
  return quantLibAtCheapest('QuantLib QdFp, secants', engines, describe);
}
