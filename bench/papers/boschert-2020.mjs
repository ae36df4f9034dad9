import { american } from './boschert-2020/american.mjs';
import { heston } from './boschert-2020/heston.mjs';
import { stationary } from './boschert-2020/stationary.mjs';
import { uncertain } from './boschert-2020/uncertain.mjs';

export const title = 'Boschert (2020), B-spline Galerkin methods with monotone multigrid, and for uncertain volatility';

export function run(report, options) {
  stationary(report);
  american(report, options);
  heston(report, options);
  uncertain(report, options);
}
