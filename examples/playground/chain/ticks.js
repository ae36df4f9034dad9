// The spot's slider, and the table that follows it.
import { byId, element, setText } from '../page/dom.js';
import { counted, duration, significant, tidy } from '../page/format.js';
import { GreeksTable } from './table.js';

export class Ticks {
  table = new GreeksTable();
  #slider = byId('moved-spot');
  #remote;
  #book;
  #isPricing = false;
  #shownSpot;
  #wantsDownload = false;

  /** `remote` holds the chain. */
  constructor(remote, onFailure) {
    this.#remote = remote;
    this.#slider.addEventListener('input', () => {
      this.#showSpot();
      byId('greeks-view').dataset.behind = true;
      if (this.#book && !this.#isPricing) this.#catchUp().catch(onFailure);
    });
    byId('download').addEventListener('click', () => {
      // A table that is behind the market or the slider is saved once it has caught up.
      if (this.#book && this.#spot() === this.#shownSpot) this.#download();
      else this.#wantsDownload = true;
    });
  }

  /** Takes the results of the worker's `read` and `invert`. */
  start(listing, inverted) {
    this.#book = { listing, inverted };
    this.#shownSpot = undefined;
    this.#slider.value = 0;
    this.#showSpot();
    return this.#catchUp();
  }

  /** Spends the slow ticks before the user's first drag. */
  async prepare() {
    this.#isPricing = true;
    byId('preparing').hidden = false;
    await this.#remote.call('prepare', this.#shownSpot);
    byId('preparing').hidden = true;
    await this.#catchUp();
  }

  stop() {
    this.#book = undefined;
    this.#wantsDownload = false;
    byId('preparing').hidden = true;
  }

  #spot() {
    return tidy(this.#book.inverted.market.spot * (1 + this.#slider.value / 100));
  }

  #showSpot() {
    if (!this.#book) return;
    const move = this.#slider.valueAsNumber;
    const text = `${significant(this.#spot(), 6)} (${move < 0 ? '' : '+'}${move.toFixed(2)}%)`;
    setText(byId('moved-spot-text'), text);
    this.#slider.setAttribute('aria-valuetext', text);
  }

  /** Spots that the slider passes during a tick are skipped. */
  async #catchUp() {
    const { listing, inverted } = this.#book;
    this.#setPricing(true);
    while (this.#book && this.#spot() !== this.#shownSpot) {
      const spot = this.#spot();
      const { milliseconds, ...greeks } = await this.#remote.call('tick', spot);
      this.#shownSpot = spot;
      this.table.show(listing, inverted, greeks);
      const count = counted(greeks.price.length, 'option');
      setText(byId('tick-time'), `${count} at ${significant(spot, 6)} in ${duration(milliseconds)}`);
    }
    this.#setPricing(false);
    if (this.#wantsDownload) this.#download();
  }

  #setPricing(isPricing) {
    this.#isPricing = isPricing;
    byId('greeks-view').dataset.behind = isPricing;
  }

  #download() {
    this.#wantsDownload = false;
    const href = URL.createObjectURL(new Blob([this.table.csv(this.#shownSpot)], { type: 'text/csv' }));
    element('a', { href, download: 'greeks.csv' }).click();
    URL.revokeObjectURL(href);
  }
}
