import { varianceJumps } from './clift-2007/variance-jumps.mjs';

export const title = 'Clift (2007), monotone methods for two-factor jump diffusions';

export function run(report, options) {
  varianceJumps(report, options);
}
