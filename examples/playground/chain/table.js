// The table of Greeks. Only the rows in view are in the page.
import { byId, element, setText } from '../page/dom.js';

const ROW_HEIGHT = 24;
const SPARE_ROWS = 8;
const DECIMALS = { mid: 3, volatility: 4, price: 3, delta: 4, gamma: 4, theta: 3, vega: 3 };
const NAMES = ['expiry', 'strike', 'right', ...Object.keys(DECIMALS), 'note'];

function cellText(name, value) {
  if (!(name in DECIMALS)) return String(value);
  return Number.isFinite(value) ? value.toFixed(DECIMALS[name]).replace(/^-(?=[0.]+$)/, '') : '';
}

export class GreeksTable {
  #view = byId('greeks-view');
  #table = this.#view.querySelector('table');
  #columns = { strike: [] };

  constructor() {
    this.#table.tHead.rows[0].append(
      ...NAMES.map((name) => element('th', { scope: 'col' }, name === 'volatility' ? 'IV' : name)),
    );
    this.#view.addEventListener('scroll', () => this.#draw());
    new ResizeObserver(() => this.#draw()).observe(this.#view);
  }

  /** Takes the results of the worker's `read`, `invert` and `tick`. */
  show({ options, mid, lines }, { volatility, quoteNotes, statusNotes }, { status, ...greeks }) {
    const note = Array.from(status, (own, row) => statusNotes[own] || quoteNotes[row]);
    this.#columns = { ...options, ...greeks, expiry: options.maturity, line: lines, mid, volatility, note };
    this.#draw();
  }

  /** Brings an expiry's strikes around the spot into view. */
  scrollTo(expiry, spot) {
    const { maturity = [], strike } = this.#columns;
    const above = maturity.findIndex((own, row) => own === expiry && strike[row] >= spot);
    const row = above < 0 ? maturity.lastIndexOf(expiry) : above;
    this.#view.scrollTop = (row + 1) * ROW_HEIGHT - this.#view.clientHeight / 2;
    // On a phone the price comes next to the strike and the right, which stay in view.
    const [expiries, , , mids, volatilities] = this.#table.tHead.rows[0].cells;
    this.#view.scrollLeft = expiries.offsetWidth + mids.offsetWidth + volatilities.offsetWidth;
    this.#draw();
  }

  /** Every cell is a number, a date as it was parsed or a word of ours, so none needs quoting or can be a formula. */
  csv(spot) {
    const names = ['line', ...NAMES.slice(0, -1), 'errorEstimate', 'note'];
    const cell = (value) => (Number.isNaN(value) ? '' : value);
    const rows = this.#columns.strike.map((_, row) => [spot, ...names.map((name) => cell(this.#columns[name][row]))]);
    return [['spot', ...names], ...rows, []].join('\r\n');
  }

  #draw() {
    const count = this.#columns.strike.length;
    const shown = Math.min(count, Math.ceil(this.#view.clientHeight / ROW_HEIGHT) + 2 * SPARE_ROWS);
    const first = Math.max(0, Math.min(count - shown, Math.floor(this.#view.scrollTop / ROW_HEIGHT) - SPARE_ROWS));
    const body = this.#table.tBodies[0];
    while (body.rows.length > shown) body.deleteRow(-1);
    while (body.rows.length < shown) body.append(element('tr', {}, ...NAMES.map(() => element('td'))));
    [...body.rows].forEach((line, k) => {
      line.setAttribute('aria-rowindex', first + k + 2);
      NAMES.forEach((name, at) => setText(line.cells[at], cellText(name, this.#columns[name][first + k])));
    });
    this.#table.setAttribute('aria-rowcount', count + 1);
    const { style } = this.#table.parentElement;
    style.height = `${(count + 1) * ROW_HEIGHT}px`;
    style.paddingTop = `${first * ROW_HEIGHT}px`;
  }
}
