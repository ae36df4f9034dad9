// The lists of requests, tolerances and work limits.
import { byId, element } from '../page/dom.js';
import { FAMILIES } from './examples.js';

export const TOLERANCES = [1e-2, 1e-3, 1e-4, 1e-5, 1e-6];
export const WORK_LIMITS = [1e8, 1e6, 1e4];
const MOST_LETTERS = 24;

const option = (value, text) => element('option', { value }, text);
const power = (value) => option(value, value.toExponential().replace('+', ''));
const ownGroup = element('optgroup', { label: 'Your own' });

/** "My request 2: vanilla put, heston", or as much of that as the text gives. */
function titleOf({ number, text }) {
  const words = (...parts) => parts.filter((part) => typeof part === 'string' && part.length <= MOST_LETTERS).join(' ');
  try {
    const { contract, model } = JSON.parse(text);
    const summary = [words(contract.type, contract.right), words(model.type)].filter(Boolean).join(', ');
    return `My request ${number}${summary && `: ${summary}`}`;
  } catch {
    return `My request ${number}: unfinished`;
  }
}

export function startChoice({ onPick, onOptions }) {
  const [examples, tolerance, work] = ['example', 'tolerance', 'work'].map(byId);
  for (const [label, family] of Object.entries(FAMILIES)) {
    examples.append(element('optgroup', { label }, ...family.map(({ request, title }) => option(request.id, title))));
  }
  tolerance.append(...TOLERANCES.map(power));
  work.append(option(0, 'Default'), ...WORK_LIMITS.map(power));
  examples.addEventListener('change', () => onPick(examples.value));
  for (const select of [tolerance, work]) {
    select.addEventListener('change', () =>
      onOptions({ tolerance: Number(tolerance.value), work: Number(work.value) }),
    );
  }
}

export function showChoice({ own, current }) {
  const listed = [...own].sort((a, b) => a.number - b.number);
  ownGroup.replaceChildren(...listed.map((draft) => option(draft.number, titleOf(draft))));
  if (own.length) byId('example').prepend(ownGroup);
  byId('example').value = current.number ?? current.example;
  byId('tolerance').value = current.tolerance;
  byId('work').value = current.work;
}
