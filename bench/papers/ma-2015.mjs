import { allocation } from './ma-2015/allocation.mjs';
import { hedging } from './ma-2015/hedging.mjs';
import { uncertainVolatility } from './ma-2015/uncertain-volatility.mjs';

export const title = 'Ma (2015), monotone schemes for two-factor HJB equations';

export function run(report, options) {
  uncertainVolatility(report, options);
  allocation(report, options);
  hedging(report);
}
