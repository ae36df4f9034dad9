// The editor with the whole request as text.
import { byId, setText } from '../page/dom.js';
import { depthOf, offsetOf, textOf } from './json-text.js';

/** Beyond any request, and well short of what overflows the stack on its way to a worker. */
const MAX_DEPTH = 100;

export class JsonEditor {
  #area = byId('json');
  #locate = byId('json-locate');

  /** `onEdit` gets `{ request }`, or `{ error }` if the text is not JSON. */
  constructor(onEdit) {
    this.#area.addEventListener('input', () => onEdit(this.#read()));
  }

  show(request) {
    this.#area.value = textOf(request);
  }

  /** Shows an error, or clears the last. Returns whether it lies in the text. */
  showError(error) {
    const offset = error?.path ? offsetOf(this.#area.value, error.path) : error?.offset;
    const isHere = Boolean(error?.isSyntax) || offset !== undefined;
    setText(byId('json-error'), isHere ? error.message : '');
    this.#area.setAttribute('aria-invalid', isHere);
    this.#locate.hidden = offset === undefined;
    if (offset !== undefined) this.#offerLine(this.#area.value.slice(0, offset).split('\n').length);
    return isHere;
  }

  #offerLine(line) {
    this.#locate.textContent = `Go to line ${line}`;
    this.#locate.onclick = () => {
      const area = this.#area;
      const lines = area.value.split('\n');
      const end = lines.slice(0, line).join('\n').length;
      area.focus();
      area.setSelectionRange(end - lines[line - 1].trimStart().length, end);
      area.scrollTop = (area.scrollHeight * line) / lines.length - area.clientHeight / 2;
    };
  }

  #read() {
    try {
      const request = JSON.parse(this.#area.value);
      if (depthOf(this.#area.value) <= MAX_DEPTH) return { request };
      return { error: { message: `This is nested more than ${MAX_DEPTH} deep.`, isSyntax: true } };
    } catch ({ message }) {
      // Not every engine's message has a position.
      const position = /position (\d+)/.exec(message);
      const offset = position ? Number(position[1]) : undefined;
      return { error: { message: `This is not JSON: ${message}`, isSyntax: true, offset } };
    }
  }
}
