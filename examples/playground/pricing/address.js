// What the page shows, in the address's fragment, which a browser sends to no server:
// `#example=ID` or `#length=N&request=BASE64URL`, with `tolerance` and `work`.
import { TOLERANCES, WORK_LIMITS } from './choice.js';
import { EXAMPLES, exampleOf } from './examples.js';

/** The most characters of a request in an address. */
export const MAX_LENGTH = 50_000;
/** A character takes at most three bytes, and so four letters. The rest is for the options. */
const MAX_FRAGMENT = 4 * MAX_LENGTH + 100;
/** Safari refuses more than 100 changes of address in 30 seconds. */
const PAUSE_MILLISECONDS = 350;

function encode(text) {
  const bytes = Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte));
  return btoa(bytes.join('')).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

function decode(letters) {
  try {
    const bytes = Uint8Array.from(atob(letters.replaceAll('-', '+').replaceAll('_', '/')), (c) => c.charCodeAt(0));
    return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** The request comes last and after its length, so that a link that was cut short is known as such. */
function fragmentOf({ number, example, text, tolerance, work }) {
  const fields = { tolerance, ...(work && { work }) };
  if (!number) return new URLSearchParams({ example, ...fields });
  const request = text.length <= MAX_LENGTH && { request: encode(text) };
  return new URLSearchParams({ ...fields, length: text.length, ...request });
}

/** `{ example }` or `{ text }`, with the options. `{ fault }` if the address cannot be read. */
export function readAddress() {
  const fields = new URLSearchParams(location.hash.slice(1));
  const [id, length, letters] = ['example', 'length', 'request'].map((name) => fields.get(name));
  const example = location.hash ? exampleOf(id) : EXAMPLES[0];
  const tolerance = Number(fields.get('tolerance') ?? (example ?? EXAMPLES[0]).tolerance);
  const work = Number(fields.get('work'));
  const damaged = { fault: 'This link is damaged or was cut short.' };
  if (location.hash.length > MAX_FRAGMENT || Number(length) > MAX_LENGTH) {
    return { fault: 'The request is too long for a link.' };
  }
  if (!TOLERANCES.includes(tolerance) || ![0, ...WORK_LIMITS].includes(work)) return damaged;
  if (example) return { example: example.request.id, tolerance, work };
  const text = letters === null ? undefined : decode(letters);
  if (text === undefined || String(text.length) !== length) return damaged;
  // The editor counts a line break as one character.
  return { text: text.replace(/\r\n?/g, '\n'), tolerance, work };
}

/** Returns whether the browser allowed it. */
function write(method, draft) {
  try {
    history[method]({ number: draft.number }, '', `#${fragmentOf(draft)}`);
    return true;
  } catch {
    return false;
  }
}

/** Writes the address. Each entry of the history also has the `number` of the user's own request, if it shows one. */
export class Address {
  #waiting;
  #pause;

  /** `onMove` is called when Back, Forward or a pasted link changes the address. */
  constructor(onMove) {
    addEventListener('popstate', () => {
      this.#waiting = undefined;
      onMove();
    });
  }

  /** Adds an entry to the history. */
  push(draft) {
    this.flush();
    this.#waiting = undefined;
    if (!write('pushState', draft)) this.replace(draft);
  }

  /** Rewrites the present entry, at once unless that was just done. */
  replace(draft) {
    this.#waiting = draft;
    if (this.#pause) return;
    this.flush();
    this.#pause = setTimeout(() => {
      this.#pause = undefined;
      if (this.#waiting) this.replace(this.#waiting);
    }, PAUSE_MILLISECONDS);
  }

  flush() {
    if (this.#waiting && write('replaceState', this.#waiting)) this.#waiting = undefined;
  }
}
