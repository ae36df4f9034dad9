import { threeDigits } from '../../support/format.mjs';

/** As for counts, half as much again is allowed. */
const MOST_RATIO = 1.5;

/** For a paper that does not give its nodes, so that its digits cannot be repeated: each error against its own. */
export function noLarger(report, what, errors, published) {
  const ratios = errors.map((error, k) => Math.abs(error / published[k]));
  report.holds(
    what,
    ratios.length > 0 && ratios.every((ratio) => ratio <= MOST_RATIO),
    `${ratios.map(threeDigits).join(', ')} times as large, and at most ${MOST_RATIO}`,
  );
}
