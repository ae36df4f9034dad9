import { bonds } from './li-2007/bonds.mjs';
import { options } from './li-2007/options.mjs';

export const title = 'Li (2007), finite differences for convertible bonds';

export function run(report, settings) {
  options(report, settings);
  bonds(report, settings);
}
