import { STATUS } from '../../chain/index';
import type { Market } from '../../index';
import type { QuoteTable } from '../../quotes/index';
import { hasTimeOfDay } from '../../request/resolve/terms';
import type { Analysis } from './analysis';
import { listRoots } from './morning';

/** Whether the roots are those of one asset, as SPX and SPXW are. */
function areOfOneAsset(roots: readonly string[]): boolean {
  const [shortest = '', ...others] = [...new Set(roots)].filter(Boolean).sort((a, b) => a.length - b.length);
  return others.every((root) => root.startsWith(shortest));
}

/** Warnings of the slips that would leave every number plausible and wrong. */
export function warnings(
  { options, root, timeZone, columns, rows }: QuoteTable,
  market: Market<number>,
  hasBadBytes: boolean,
): string[] {
  const hasPlainDates = options.maturity.some((time) => typeof time === 'string' && !hasTimeOfDay(time));
  const hasTimes = hasTimeOfDay(market.valuationDate) || options.maturity.some(hasTimeOfDay);
  const isDamaged = (text: string) => text.includes('\uFFFD');
  return [
    options.exercise === undefined &&
      timeZone !== undefined &&
      'the options are taken as European. Those on US shares and funds need --exercise american.',
    hasPlainDates &&
      hasTimes &&
      market.closeTime === undefined &&
      'an expiry without a time of day is taken as the midnight that starts it. Give --close-time and --time-zone.',
    !areOfOneAsset(root) && `the file has the roots ${listRoots(root)}, and all are priced on one spot.`,
    hasBadBytes &&
      (columns.some(isDamaged) || rows.some((row) => Object.values(row).some(isDamaged))) &&
      'some text came through damaged. Save the file as UTF-8.',
  ].filter((text) => text !== false);
}

export function countOf({ status }: Analysis, name: (typeof STATUS)[number]): number {
  return status.reduce((count, code) => count + Number(STATUS[code] === name), 0);
}

/** The closing counts. Empty when all went well. */
export function summary({ problems }: QuoteTable, analysis: Analysis): string[] {
  const { length } = analysis.status;
  const lines = new Set(problems.map(({ line }) => line)).size;
  const [failed, unconverged] = [countOf(analysis, 'failed'), countOf(analysis, 'not-converged')];
  return [
    lines > 0 && `${lines} ${lines === 1 ? 'row' : 'rows'} could not be read in full.`,
    failed > 0 && `${failed} of ${length} options could not be solved.`,
    unconverged > 0 && `${unconverged} of ${length} options did not reach the tolerance.`,
    countOf(analysis, 'expired') === length && 'every option has expired. Is the valuation date right?',
  ].filter((text) => text !== false);
}
