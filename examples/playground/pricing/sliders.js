// The editor with a control for each field of the request.
import { element, setText } from '../page/dom.js';
import { tidy } from '../page/format.js';
import { getField, groupsOf, isWithin, rangeOf } from './fields.js';
import { withField } from './linked-fields.js';

/** A browser must not fill in what a control held before Back, as the request would not follow. */
const control = (tag, attributes, ...children) => element(tag, { autocomplete: 'off', ...attributes }, ...children);

function choiceControls({ choices }, id, onInput) {
  const select = control('select', { id }, ...choices.map((choice) => element('option', {}, choice)));
  select.addEventListener('change', () => onInput(select.value));
  return { controls: [select], show: (value) => (select.value = value) };
}

function numberControls({ keys }, id, onInput) {
  const slider = control('input', { type: 'range', 'aria-labelledby': `${id}-label` });
  const box = control('input', { type: 'number', id, step: 'any' });
  function placeSlider(value) {
    const { min, max, step } = rangeOf(keys, value);
    Object.assign(slider, { min, max, step }, value !== null && { value });
  }
  function readBox() {
    const value = box.value === '' ? null : box.valueAsNumber;
    placeSlider(value);
    onInput(value);
  }
  slider.addEventListener('input', () => {
    box.value = slider.value;
    onInput(slider.valueAsNumber);
  });
  box.addEventListener('input', readBox);
  // A box that takes any number would step by 1.
  box.addEventListener('keydown', (event) => {
    const direction = { ArrowUp: 1, ArrowDown: -1 }[event.key];
    if (!direction) return;
    event.preventDefault();
    box.value = box.value === '' ? slider.value : tidy(box.valueAsNumber + direction * slider.step);
    onInput(box.valueAsNumber);
    if (box.valueAsNumber < slider.min || box.valueAsNumber > slider.max) placeSlider(box.valueAsNumber);
    else slider.value = box.value;
  });
  function show(value) {
    box.value = value ?? '';
    placeSlider(value);
  }
  return { controls: [slider, box], show };
}

export class Sliders {
  #root;
  #onEdit;
  /** Where an error can be shown: `{ path, message, controls }`, each field ahead of its group. */
  #places = [];
  #fields = [];
  #request;
  /** The field last edited, and the request before that began. Moving it back so brings back those that it moved. */
  #edit;

  /** `onEdit` gets the request after each change by the user. */
  constructor(root, onEdit) {
    this.#root = root;
    this.#onEdit = onEdit;
  }

  show({ request }) {
    [this.#places, this.#fields, this.#request, this.#edit] = [[], [], request, undefined];
    const groups = groupsOf(request).map((group) => this.#group(group));
    const absence = element('p', { class: 'note' }, 'No sliders until the request is mended. Its text is under JSON.');
    this.#root.replaceChildren(...(groups.length ? groups : [absence]));
  }

  /** Shows an error at its field, or clears the last. */
  showError(error) {
    const found = error?.path && this.#places.find(({ path }) => isWithin(error.path, path));
    for (const place of this.#places) {
      setText(place.message, place === found ? error.message : '');
      for (const control of place.controls) control.setAttribute('aria-invalid', place === found);
    }
  }

  #place(path, controls) {
    const message = element('p', { class: 'error', id: `error-${this.#places.length}` });
    for (const control of controls) control.setAttribute('aria-describedby', message.id);
    this.#places.push({ path, message, controls });
    return message;
  }

  #field(field) {
    const id = `field-${this.#places.length}`;
    const onInput = (value) => this.#change(field, value);
    const { controls, show } = (field.choices ? choiceControls : numberControls)(field, id, onInput);
    const label = element('label', { for: id, id: `${id}-label` }, field.label);
    const note = element('p', { class: 'note', role: 'status' });
    this.#fields.push(Object.assign(field, { show, note }));
    show(field.value);
    return element('div', { class: 'field' }, label, ...controls, note, this.#place(field.path, controls));
  }

  #change(field, value) {
    if (this.#edit?.field !== field) this.#edit = { field, start: this.#request };
    const [previous, { start }] = [this.#request, this.#edit];
    this.#request = withField(start, field.keys, value);
    const differs = (request) => (other) =>
      other !== field && getField(request, other.keys) !== getField(this.#request, other.keys);
    for (const other of this.#fields.filter(differs(previous))) other.show(getField(this.#request, other.keys));
    const moved = this.#fields.filter(differs(start)).map(({ label }) => label);
    const names = moved.length > 2 ? `${moved[0]} and ${moved.length - 1} more` : moved.join(' and ');
    for (const other of this.#fields) setText(other.note, other === field && names ? `${names} moved with it.` : '');
    this.#onEdit(this.#request);
  }

  #group({ path, label, type, fields, omitted }) {
    const rows = fields.map((field) => this.#field(field));
    if (omitted) rows.push(element('p', { class: 'note' }, `${omitted} more can be edited as JSON.`));
    const legend = element('legend', {}, `${label} `, element('span', {}, type));
    return element('fieldset', {}, legend, this.#place(path, []), ...rows);
  }
}
