// The card with the price, its error bar and the other figures.
import { byId, element, setText } from '../page/dom.js';
import { duration, significant, withErrorBar } from '../page/format.js';

/** A slider's every step is not worth reading aloud. */
const ANNOUNCE_AFTER_MILLISECONDS = 500;

const FIGURES = {
  delta: 'Delta',
  gamma: 'Gamma',
  theta: 'Theta',
  exerciseBoundary: 'Boundary',
  xva: 'XVA',
  cleanPrice: 'Clean',
  bondPart: 'Bond part',
};

let announcement;

/** Of a matrix, the diagonal. */
function shown(value) {
  if (Array.isArray(value)) return value.map((each, i) => shown(Array.isArray(each) ? each[i] : each)).join(', ');
  return significant(value);
}

const figuresOf = (valuation) =>
  Object.entries(FIGURES)
    .filter(([name]) => valuation[name] !== undefined)
    .map(([name, label]) => element('div', {}, element('dt', {}, label), element('dd', {}, shown(valuation[name]))));

function budgetText(share) {
  if (share > 1) return `${significant(share, 3)} times the tolerance`;
  return `${share < 0.01 ? 'Under 1' : Math.round(100 * share)}% of the tolerance`;
}

export function showValuation({ valuation, milliseconds }, tolerance) {
  const { price, errorEstimate, converged, diagnostics } = valuation;
  const [rounded, estimate] = withErrorBar(price, errorEstimate);
  const flag = converged ? 'Converged' : 'Not converged';
  byId('result').dataset.state = converged ? 'converged' : 'unconverged';
  setText(byId('failure'), '');
  setText(byId('price'), rounded);
  byId('price').title = price;
  setText(byId('estimate'), `± ${estimate}`);
  setText(byId('flag'), flag);
  setText(byId('timing'), `in ${duration(milliseconds)}, by ${diagnostics.method}`);
  byId('spent').value = Math.min(1, errorEstimate / tolerance);
  setText(byId('spent-text'), budgetText(errorEstimate / tolerance));
  byId('figures').replaceChildren(...figuresOf(valuation));

  clearTimeout(announcement);
  const sentence = `Price ${rounded}, plus or minus ${estimate}. ${flag}.`;
  announcement = setTimeout(() => setText(byId('announcement'), sentence), ANNOUNCE_AFTER_MILLISECONDS);
}

/** Takes the price away, so that an old one is not read as that of a new request. */
export function showNoValuation(reason = '') {
  clearTimeout(announcement);
  byId('result').dataset.state = 'none';
  setText(byId('failure'), reason);
  for (const id of ['price', 'announcement']) setText(byId(id), '');
}
