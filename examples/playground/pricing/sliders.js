// The editor with a control for each field of the request.
import { element, setText } from '../page/dom.js';
import { groupsOf, isWithin } from './fields.js';

function choiceControls({ choices, value }, id, onInput) {
  const select = element('select', { id }, ...choices.map((choice) => element('option', {}, choice)));
  select.value = value;
  select.addEventListener('change', () => onInput(select.value));
  return [select];
}

function numberControls({ range: { min, max, step }, value }, id, onInput) {
  const slider = element('input', { type: 'range', min, max, step, value, 'aria-labelledby': `${id}-label` });
  const box = element('input', { type: 'number', id, step: 'any', value });
  slider.addEventListener('input', () => {
    box.value = slider.value;
    onInput(slider.valueAsNumber);
  });
  box.addEventListener('input', () => {
    if (box.value !== '') slider.value = box.value;
    // An empty box gives NaN, which the library refuses by name as it does any other bad value.
    onInput(box.valueAsNumber);
  });
  return [slider, box];
}

export class Sliders {
  #root;
  #onEdit;
  /** Where an error can be shown: `{ path, message, controls }`, each field ahead of its group. */
  #places = [];

  constructor(root, onEdit) {
    this.#root = root;
    this.#onEdit = onEdit;
  }

  show(request) {
    this.#places = [];
    this.#root.replaceChildren(...groupsOf(request).map((group) => this.#group(group)));
  }

  /** Shows an error at its field, or clears the last. Returns whether it has a place here. */
  showError(error) {
    const found = error?.path && this.#places.find(({ path }) => isWithin(error.path, path));
    for (const place of this.#places) {
      setText(place.message, place === found ? error.message : '');
      for (const control of place.controls) control.setAttribute('aria-invalid', place === found);
    }
    return Boolean(found);
  }

  #place(path, controls) {
    const message = element('p', { class: 'error', role: 'alert', id: `error-${this.#places.length}` });
    for (const control of controls) control.setAttribute('aria-describedby', message.id);
    this.#places.push({ path, message, controls });
    return message;
  }

  #field(field) {
    const id = `field-${this.#places.length}`;
    const onInput = (value) => this.#onEdit(field.keys, value);
    const controls = (field.choices ? choiceControls : numberControls)(field, id, onInput);
    const label = element('label', { for: id, id: `${id}-label` }, field.label);
    return element('div', { class: 'field' }, label, ...controls, this.#place(field.path, controls));
  }

  #group({ path, label, type, fields, omitted }) {
    const rows = fields.map((field) => this.#field(field));
    if (omitted) rows.push(element('p', { class: 'note' }, `${omitted} more can be edited as JSON.`));
    const legend = element('legend', {}, `${label} `, element('span', {}, type));
    return element('fieldset', {}, legend, this.#place(path, []), ...rows);
  }
}
