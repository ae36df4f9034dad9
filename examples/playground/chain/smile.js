// One expiry's smile, and the fit that is drawn through it.
import { Chart } from '../page/chart.js';
import { byId, setText } from '../page/dom.js';
import { duration, significant } from '../page/format.js';
import { Remote } from './remote.js';

const percent = (value) => (Number.isFinite(value) ? 100 * value : null);

function describeFit({ model: { type, ...parameters }, rms, converged, leftOut, used, inside, milliseconds }) {
  const reasons = Object.entries(leftOut)
    .filter(([, count]) => count)
    .map(([reason, count]) => `${count} ${reason === 'zeroBid' ? 'without a bid' : reason}`);
  const sentences = [
    `${converged ? 'Fitted' : 'Not converged'} in ${duration(milliseconds)}`,
    inside !== undefined && `${inside} of ${used} within bid and ask`,
    `Root mean square error: ${significant(100 * rms, 2)} points of volatility`,
    reasons.length && `Left out: ${reasons.join(', ')}`,
    type === 'heston' &&
      Object.entries(parameters)
        .map(([name, value]) => `${name} ${significant(value, 3)}`)
        .join(', '),
  ];
  return `${sentences.filter(Boolean).join('. ')}.`;
}

export class Smile {
  #chart = new Chart(byId('smile'), 'Smile');
  #fitter = new Remote();
  #inverted;
  #expiry;
  #fitted;

  constructor() {
    byId('fit-kind').addEventListener('change', () => this.#fit());
    byId('fit').addEventListener('click', () => (byId('fit-progress').hidden ? this.#fit() : this.#end('Stopped.')));
  }

  /** Takes the result of the worker's `invert`, and starts a fit. */
  show(inverted, expiry) {
    this.#inverted = inverted;
    this.#expiry = expiry;
    this.#fit();
  }

  select(expiry) {
    this.#expiry = expiry;
    this.#draw();
  }

  stop() {
    this.#end('');
  }

  async #fit() {
    const progress = byId('fit-progress');
    this.#fitted = undefined;
    this.#draw();
    this.#end('Fitting…');
    progress.removeAttribute('value');
    progress.hidden = false;
    setText(byId('fit'), 'Stop');
    const { market, smile } = this.#inverted;
    try {
      const input = { kind: byId('fit-kind').value, market, smile };
      this.#fitted = await this.#fitter.call('fit', input, ({ done, total }) => (progress.value = done / (total || 1)));
      this.#end(describeFit(this.#fitted));
      this.#draw();
    } catch ({ message }) {
      this.#end(`No fit: ${message}`);
    }
  }

  #end(sentence) {
    this.#fitter.stop();
    byId('fit-progress').hidden = true;
    setText(byId('fit'), 'Fit again');
    setText(byId('fit-status'), sentence);
  }

  #draw() {
    const { options, bid, ask } = this.#inverted.smile;
    const asked = options.maturity.flatMap((own, row) => (own === this.#expiry && ask[row] > 0 ? row : []));
    // Far wings that nobody bids for would fill the plot.
    const rows = asked.slice(
      asked.findIndex((row) => bid[row] > 0),
      asked.findLastIndex((row) => bid[row] > 0) + 1,
    );
    if (rows.length < 2)
      return this.#chart.say('Fewer than two strikes of this expiry have a bid and an ask with a volatility.');
    const line = (column) => rows.map((row) => percent(column[row]));
    const lines = this.#fitted ? [line(this.#fitted.volatility)] : [];
    this.#chart.draw({
      xName: 'strike',
      yName: 'volatility, %',
      xs: rows.map((row) => options.strike[row]),
      lines,
      spanGaps: true,
      bars: { lows: line(bid), highs: line(ask) },
      marker: this.#inverted.market.spot,
      remark: 'Bars run from bid to ask',
    });
  }
}
