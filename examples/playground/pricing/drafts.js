// A draft is `{ example, text, tolerance, work }`: a request as text, the example that it came from, and its options.
// The user's own also have a `number`, and are kept for the life of the browser's tab.
import { Address, readAddress } from './address.js';
import { EXAMPLES, exampleOf } from './examples.js';
import { textOf } from './json-text.js';

const STORE = 'freebound-requests';
const MOST_KEPT = 20;
const FIRST = EXAMPLES[0].request.id;

function draftOf(example) {
  const { request, tolerance } = exampleOf(example);
  return { example, text: textOf(request), tolerance, work: 0 };
}

function restore() {
  try {
    return JSON.parse(sessionStorage.getItem(STORE)).filter(({ example }) => exampleOf(example));
  } catch {
    return [];
  }
}

export class Drafts {
  /** The one that was changed longest ago comes first. */
  own = restore();
  current;
  /** Why the address could not be opened, until the user moves on. */
  fault;
  address;

  /** `onMove` is called when the address has brought another draft. */
  constructor(onMove) {
    this.address = new Address(() => {
      this.#follow();
      onMove();
    });
    this.#follow();
  }

  /** `key` is an example's id, or the number of one of the user's own. */
  open(key) {
    this.fault = undefined;
    this.current = this.#numbered(Number(key)) ?? draftOf(key);
    this.address.push(this.current);
  }

  /** An example whose text changes becomes a new draft of the user's own, so that no earlier one is lost. */
  change(changes) {
    const isNew = !this.current.number && 'text' in changes;
    this.fault = undefined;
    this.current = { ...this.current, ...changes };
    if (isNew || this.current.number) this.#keep();
    if (isNew) this.address.push(this.current);
    else this.address.replace(this.current);
    if (!this.current.number) this.address.flush();
  }

  #numbered(number) {
    return this.own.find((draft) => draft.number === number);
  }

  /** A kept draft counts ahead of the address, which may lag behind it or be too short for it. */
  #follow() {
    const kept = this.#numbered(history.state?.number);
    const { fault, ...linked } = kept ?? readAddress();
    this.fault = fault;
    this.current = { ...draftOf(linked.example ?? FIRST), ...linked };
    if (linked.text === undefined) return;
    this.current.number ??= this.own.find(({ text }) => text === linked.text)?.number;
    this.#keep();
    this.address.replace(this.current);
  }

  #keep() {
    this.current.number ??= Math.max(0, ...this.own.map(({ number }) => number)) + 1;
    this.own = [...this.own.filter(({ number }) => number !== this.current.number), this.current].slice(-MOST_KEPT);
    try {
      sessionStorage.setItem(STORE, JSON.stringify(this.own));
    } catch {
      // Storage is off or full. The list then lasts as long as the page, and a reload goes by the address.
      forget();
    }
  }
}

/** An older copy must not count ahead of the address. */
function forget() {
  try {
    sessionStorage.removeItem(STORE);
  } catch {
    // There is no storage, and so no copy.
  }
}
