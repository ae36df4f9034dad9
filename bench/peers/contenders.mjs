// A contender has a `label` and `measure(book, quantLib)`, which gives its worst error over the book and its best
// time, or undefined when it cannot run here. A book holds `requests`, their `truth` and the `tolerance` to meet.
import { timeBest } from '../support/timing.mjs';

const RUNS = 3;

const worstError = (prices, truth) => Math.max(...truth.map((exact, i) => Math.abs(prices[i] - exact)));

/** `valuationsOf(requests, options)` is timed whole: validation, Greeks and error estimate included. */
export function freebound(label, valuationsOf) {
  function measure({ requests, truth, tolerance }) {
    const { result, milliseconds } = timeBest(() => valuationsOf(requests, { tolerance }), RUNS);
    const failure = result.find((valuation) => valuation instanceof Error);
    if (failure) throw failure;
    const prices = result.map(({ price }) => price);
    const unconverged = result.filter(({ converged }) => !converged).length;
    return { error: worstError(prices, truth), milliseconds, setting: unconverged ? `${unconverged} unconverged` : '' };
  }
  return { label, measure };
}

/** QuantLib with the first of `engines`, which are listed cheapest first, that meets the tolerance; else the last. */
function quantLibAtCheapest(label, engines, describe) {
  function measure({ requests, truth, tolerance }, quantLib) {
    if (!quantLib) return undefined;
    const suffices = (engine) => worstError(quantLib.run({ requests, engine, runs: 0 }).prices, truth) <= tolerance;
    const engine = engines.slice(0, -1).find(suffices) ?? engines.at(-1);
    const { prices, milliseconds } = quantLib.run({ requests, engine, runs: RUNS });
    return { error: worstError(prices, truth), milliseconds, setting: describe(engine) };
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
