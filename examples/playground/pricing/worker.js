// Answers a job in stages, quickest first, so that the price does not wait for the plots.
import { price } from 'freebound';
import { boundaryOf } from './boundary.js';
import { curvesOf, solveForPlots } from './curves.js';

self.onmessage = ({ data: { request, options } }) => {
  let stage = 'valuation';
  try {
    const start = performance.now();
    const valuation = price(request, options);
    self.postMessage({ stage, result: { valuation, milliseconds: performance.now() - start } });

    stage = 'curves';
    const solution = solveForPlots(request, options);
    self.postMessage({ stage, result: curvesOf(request, solution) });

    stage = 'boundary';
    self.postMessage({ stage, result: boundaryOf(request, solution), isLast: true });
  } catch ({ message, path }) {
    self.postMessage({ stage, error: { message, path }, isLast: true });
  }
};
