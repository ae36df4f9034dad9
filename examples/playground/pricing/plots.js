// The four plots, by the stage of the worker that fills them.
import { significant } from '../page/format.js';
import { Chart } from '../page/chart.js';

/** Branches cannot be matched up where their number changes, so new lines start there. */
function linesOf(points) {
  const lines = [];
  points.forEach(({ spots }, i) => {
    if (spots.length !== points[i - 1]?.spots.length) lines.push(...spots.map(() => points.map(() => null)));
    spots.forEach((spot, branch) => (lines.at(branch - spots.length)[i] = spot));
  });
  return lines;
}

export class Plots {
  #charts;

  constructor(parent) {
    const chart = (title) => new Chart(parent, title);
    this.#charts = { curves: ['Value', 'Delta', 'Gamma'].map(chart), boundary: [chart('Exercise boundary')] };
  }

  /** Dims what is drawn until it is replaced. */
  markStale() {
    for (const { figure } of Object.values(this.#charts).flat()) figure.setAttribute('aria-busy', true);
  }

  /** Puts a sentence in the place of a stage's plots, and those of any later stage. */
  say(sentence, stage = 'curves') {
    const { curves, boundary } = this.#charts;
    for (const chart of stage === 'boundary' ? boundary : [...curves, ...boundary]) {
      chart.say(sentence);
      chart.figure.setAttribute('aria-busy', false);
    }
  }

  show(stage, result, isStale) {
    if (stage === 'curves') this.#showCurves(result);
    else this.#showBoundary(result);
    for (const { figure } of this.#charts[stage]) figure.setAttribute('aria-busy', isStale);
  }

  #showCurves({ axis, spot, spots, value, delta, gamma, converged, errorEstimate }) {
    const remark = converged ? '' : `Not converged: value ± ${significant(errorEstimate, 2)}`;
    [value, delta, gamma].forEach((line, i) =>
      this.#charts.curves[i].draw({ xName: axis, xs: spots, lines: [line], marker: spot, remark }),
    );
  }

  #showBoundary({ absence, x, y, view, spot, marker, points }) {
    const [chart] = this.#charts.boundary;
    if (absence) return chart.say(absence);
    const [xs, bands] = [points.map(({ at }) => at), points.map((point) => point.bands)];
    const remark = bands.slice(0, -1).some(({ length }) => length) ? 'Shaded: exercise' : 'Line: exercise';
    chart.draw({ xName: x, yName: y, xs, lines: linesOf(points), bands, view, marker, level: spot, remark });
  }
}
