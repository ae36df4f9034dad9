import { twoAssets } from './clift-2007/two-assets.mjs';
import { uncertainJumps } from './clift-2007/uncertain-jumps.mjs';
import { varianceJumps } from './clift-2007/variance-jumps.mjs';

export const title = 'Clift (2007), monotone methods for two-factor jump diffusions';

export function run(report, options) {
  twoAssets(report, options);
  varianceJumps(report, options);
  uncertainJumps(report, options);
}
