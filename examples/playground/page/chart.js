// One figure: a uPlot chart that follows its box and the colour scheme, or a sentence in its place.
import uPlot from 'uplot';
import { element } from './dom.js';
import { significant } from './format.js';

const FONT = '12px system-ui, sans-serif';
const colour = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);

const axis = (more) => ({
  font: FONT,
  labelFont: FONT,
  stroke: colour('muted'),
  grid: { stroke: colour('grid'), width: 1 },
  ticks: { show: false },
  values: (_, ticks) => ticks.map((tick) => significant(tick, 6)),
  ...more,
});

/** A line of one point, such as a Bermudan date's, is drawn as a dot. */
const seriesOf = (line) => ({
  stroke: colour('accent'),
  width: 2,
  // Points snapped to pixels would make a smooth curve wobble.
  pxAlign: 0,
  points: { show: line.filter((y) => y !== null).length === 1, size: 8, fill: colour('accent') },
});

/** Padded, and never so narrow that rounding noise would fill the plot. */
function paddedRange(_, min, max) {
  const padding = Math.max(0.06 * (max - min), 1e-3 * Math.abs(max), 1e-6);
  return [min - padding, max + padding];
}

/** Dashed lines through `marker` on x and `level` on y. */
function drawMarkers(plot, { marker, level }) {
  const { ctx, bbox } = plot;
  const upright = marker === undefined ? '' : `M${plot.valToPos(marker, 'x', true)} ${bbox.top}v${bbox.height}`;
  const flat = level === undefined ? '' : `M${bbox.left} ${plot.valToPos(level, 'y', true)}h${bbox.width}`;
  ctx.save();
  ctx.strokeStyle = colour('muted');
  ctx.lineWidth = devicePixelRatio;
  ctx.setLineDash([4 * devicePixelRatio, 4 * devicePixelRatio]);
  ctx.stroke(new Path2D(upright + flat));
  ctx.restore();
}

/** A bar from each low to its high, or from the foot of the plot if it has no low. */
function drawBars(plot, xs, { lows, highs }) {
  const { ctx, bbox } = plot;
  const path = new Path2D();
  xs.forEach((x, i) => {
    if (highs[i] === null) return;
    const top = plot.valToPos(highs[i], 'y', true);
    const foot = lows[i] === null ? bbox.top + bbox.height : plot.valToPos(lows[i], 'y', true);
    path.moveTo(plot.valToPos(x, 'x', true), top - 2 * devicePixelRatio);
    path.lineTo(plot.valToPos(x, 'x', true), foot + 2 * devicePixelRatio);
  });
  ctx.save();
  ctx.strokeStyle = colour('quote');
  ctx.lineWidth = devicePixelRatio * (xs.length > 60 ? 1.5 : 3);
  ctx.globalAlpha = 0.75;
  ctx.stroke(path);
  ctx.restore();
}

/** Each band is joined to its like at the next x. One that stands alone, such as a Bermudan date's, is a strip. */
function drawBands(plot, xs, bands) {
  const { ctx } = plot;
  const [x, y] = ['x', 'y'].map((scale) => (value) => plot.valToPos(value, scale, true));
  const shapes = bands.flatMap((own, i) => {
    const next = bands[i + 1] ?? [];
    const spread = next.length || bands[i - 1]?.length ? 0 : 5 * devicePixelRatio;
    const [left, right] = [x(xs[i]) - spread, x(xs[next.length ? i + 1 : i]) + spread];
    return own.map(([low, high], k) => {
      const [nextLow, nextHigh] = next.length === own.length ? next[k] : [low, high];
      return `M${left} ${y(low)}V${y(high)}L${right} ${y(nextHigh)}V${y(nextLow)}z`;
    });
  });
  ctx.save();
  ctx.fillStyle = colour('accent');
  ctx.globalAlpha = 0.22;
  ctx.fill(new Path2D(shapes.join('')));
  ctx.restore();
}

/** For those who cannot see the plot. */
function describe(title, { xName, xs, lines, bars = {}, bands = [], view }) {
  const ys = [...lines, ...Object.values(bars)].flat().filter((y) => y !== null);
  const span = (values) => `from ${significant(Math.min(...values))} to ${significant(Math.max(...values))}`;
  const first = bands.findIndex(({ length }) => length);
  const scale = view ? `, on a scale ${span([view.min, view.max])}` : '';
  const shade = first < 0 ? '' : `, shaded ${bands[first].map(span).join(' and ')} at ${significant(xs[first])}`;
  return `${title}: ${span(ys)}, against ${xName} ${span(xs)}${scale}${shade}`;
}

export class Chart {
  #title;
  #readout = element('span', { class: 'readout' });
  #box = element('div', { class: 'chart' });
  #content;
  #plot;

  constructor(parent, title) {
    this.#title = title;
    const caption = element('figcaption', {}, element('h2', {}, title), this.#readout);
    this.figure = parent.appendChild(element('figure', { class: 'card' }, caption, this.#box));
    new ResizeObserver(() => this.#box.clientWidth && this.#plot?.setSize(this.#size())).observe(this.#box);
    matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => this.#plot && this.draw(this.#content));
  }

  say(sentence) {
    this.#clear();
    this.#box.append(element('p', { class: 'note' }, sentence));
  }

  /**
   * `lines` have a value or null for each of `xs`, and `spanGaps` joins them across nulls. `bars` has such `lows` and
   * `highs`, and `bands` a list of `[low, high]` to shade for each. `view` is the `{ min, max }` of y. `marker` is an x to
   * point out and `level` a y. `remark` goes by the title.
   */
  draw(content) {
    const { xName, yName, xs, lines, spanGaps, bars, bands, view, remark = '' } = (this.#content = content);
    this.#clear();
    this.#readout.textContent = remark;
    const ends = Object.values(bars ?? {});
    const readOut = ({ cursor: { idx } }) => {
      const ys = lines.flatMap((line) => line[idx] ?? []).map((y) => significant(y));
      if (bars?.highs[idx]) ys.push(`quoted ${ends.map((end) => significant(end[idx] ?? 0)).join(' to ')}`);
      this.#readout.textContent = ys.length ? `${ys.join(' and ')} at ${significant(xs[idx])}` : remark;
    };
    const options = {
      ...this.#size(),
      padding: [8, 14, 0, 0],
      legend: { show: false },
      cursor: { y: false, drag: { x: false } },
      scales: { x: { time: false }, y: { range: view ? [view.min, view.max] : paddedRange } },
      axes: [axis({ label: xName, size: 24, labelSize: 18 }), axis({ label: yName, size: 54, labelSize: 16 })],
      series: [
        {},
        ...lines.map((line) => ({ ...seriesOf(line), spanGaps })),
        ...ends.map(() => ({ paths: () => null, points: { show: false } })),
      ],
      hooks: {
        setCursor: [readOut],
        drawAxes: [(plot) => bands && drawBands(plot, xs, bands), (plot) => bars && drawBars(plot, xs, bars)],
        draw: [(plot) => drawMarkers(plot, content)],
      },
    };
    this.#plot = new uPlot(options, [xs, ...lines, ...ends], this.#box);
    this.#plot.root.setAttribute('role', 'img');
    this.#plot.root.setAttribute('aria-label', describe(this.#title, content));
  }

  #size() {
    return { width: this.#box.clientWidth, height: this.#box.clientHeight };
  }

  #clear() {
    this.#plot?.destroy();
    this.#plot = undefined;
    this.#box.replaceChildren();
    this.#readout.textContent = '';
  }
}
