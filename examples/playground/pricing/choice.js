// The lists of examples, tolerances and work limits.
import { byId, element } from '../page/dom.js';
import { EXAMPLES, FAMILIES } from './examples.js';

const TOLERANCES = [1e-2, 1e-3, 1e-4, 1e-5, 1e-6];
const WORK_LIMITS = [1e8, 1e6, 1e4];

const option = (value, text) => element('option', { value }, text);
const power = (value) => option(value, value.toExponential().replace('+', ''));

export function startChoice({ onExample, onOptions }) {
  const [examples, tolerance, work] = ['example', 'tolerance', 'work'].map(byId);
  for (const [label, family] of Object.entries(FAMILIES)) {
    examples.append(element('optgroup', { label }, ...family.map(({ request, title }) => option(request.id, title))));
  }
  tolerance.append(...TOLERANCES.map(power));
  work.append(option('', 'Default'), ...WORK_LIMITS.map(power));

  function load() {
    const example = EXAMPLES[examples.selectedIndex];
    tolerance.value = example.tolerance;
    work.value = '';
    onExample(structuredClone(example.request));
  }
  examples.addEventListener('change', load);
  byId('reset').addEventListener('click', load);
  for (const select of [tolerance, work]) select.addEventListener('change', onOptions);
  load();
}

export const chosenOptions = () => ({
  tolerance: Number(byId('tolerance').value),
  maxWork: Number(byId('work').value) || undefined,
});
