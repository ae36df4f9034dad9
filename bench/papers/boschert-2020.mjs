import { american } from './boschert-2020/american.mjs';
import { heston } from './boschert-2020/heston.mjs';
import { stationary } from './boschert-2020/stationary.mjs';

export const title = 'Boschert (2020), B-spline Galerkin methods with monotone multigrid';

export function run(report, options) {
  stationary(report);
  american(report, options);
  heston(report, options);
}
