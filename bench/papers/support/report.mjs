import { formatTable, threeDigits } from '../../support/format.mjs';

const ORDER_SLACK = 0.3;
const COUNT_SLACK = 0.5;

const listed = (values, show) => [values].flat().map(show).join(', ');

/** Prints tables, and judges figures against the published ones. Where a check takes a number, it takes a list too. */
export class Report {
  met = 0;
  missed = 0;
  /** The comparisons that fail for a known cause, each as `{ claim, cause }`. */
  differences = [];
  #cause;

  table(caption, headings, rows, textColumns = 0) {
    const cells = rows.map((row) => row.map((cell) => cell ?? ''));
    console.log(`\n${caption}\n${formatTable([headings, ...cells], textColumns)}`);
  }

  note(text) {
    console.log(`  ${text}`);
  }

  holds(claim, isTrue, evidence) {
    const cause = isTrue ? undefined : this.#cause;
    if (cause) this.differences.push({ claim, cause });
    else this[isTrue ? 'met' : 'missed']++;
    const verdict = isTrue ? 'met' : cause ? 'differs' : 'MISSED';
    console.log(`  ${verdict.padEnd(7)} ${claim}${evidence ? `: ${evidence}` : ''}`);
    if (cause) console.log(`          Cause: ${cause}`);
  }

  /**
   * Makes comparisons that are known to fail, and lists them with their cause. They guard nothing, so an ordinary check
   * beside them should hold our figure to something independent, or show the cause.
   */
  differs(cause, compare) {
    this.#cause = cause;
    try {
      compare();
    } finally {
      this.#cause = undefined;
    }
  }

  /** Digits: within an absolute tolerance. */
  near(what, ours, published, tolerance) {
    const decimals = Math.max(0, Math.ceil(-Math.log10(tolerance)) + 1);
    const show = (value) => value.toFixed(decimals);
    this.#compare(what, ours, published, () => tolerance, tolerance.toExponential(0), show);
  }

  /** Within a share of the published figure. */
  relative(what, ours, published, share) {
    this.#compare(what, ours, published, (each) => share * Math.abs(each), `${threeDigits(100 * share)}%`, threeDigits);
  }

  order(what, ours, published) {
    const show = (value) => value.toFixed(2);
    this.#compare(what, ours, published, () => ORDER_SLACK, ORDER_SLACK, show);
  }

  /** Of iterations or steps. */
  count(what, ours, published) {
    this.relative(what, ours, published, COUNT_SLACK);
  }

  /** One published figure may stand for all of ours. */
  #compare(what, ours, published, allowed, words, show) {
    const figures = [ours].flat();
    const targets = Array.isArray(published) ? published : figures.map(() => published);
    const close = (figure, k) => Math.abs(figure - targets[k]) <= allowed(targets[k]);
    const isTrue = figures.length > 0 && figures.length === targets.length && figures.every(close);
    this.holds(what, isTrue, `${listed(ours, show)} against ${listed(published, show)}, to ${words}`);
  }
}
