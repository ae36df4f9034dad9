/**
 * Plain data laid flat, to cross between threads. `structuredClone` and JSON each take about as long over a request and
 * its result as an American price does, and JSON loses the sign of zero.
 */
export interface Tape {
  /**
   * A tag (the kind, and above it any key) and a payload for each value. Members follow their list or record,
   * with no tags if all are numbers.
   */
  cells: Float64Array;
  /** Each key and string once. */
  words: string[];
}

const NUMBER = 0;
const WORD = 1;
const BOOLEAN = 2;
const LIST = 3;
const RECORD = 4;
const NUMBERS = 5;
/** Its payload numbers a shared value. The value itself follows the first time. */
const SHARED = 6;
const KIND_BITS = 3;

const MOST_SPARE_CELLS = 2 ** 21;
/** The last writer's room. A caller's thread collects garbage so seldom that new room for each chunk would pile up. */
let spare = new Float64Array(1024);

/**
 * Takes a tree of numbers, strings, booleans, arrays and plain objects. Keys set to `undefined` are left out, and a
 * typed array comes back as a plain one. A frozen object is written once, and comes back as one object.
 */
export function toTape(root: unknown): Tape {
  const writer = new Writer();
  writer.putValue(root);
  if (writer.cells.length <= MOST_SPARE_CELLS) spare = writer.cells;
  return { cells: writer.cells.slice(0, writer.length), words: writer.words };
}

export function fromTape({ cells, words }: Tape): unknown {
  return new Reader(cells, words).takeValue();
}

class Writer {
  cells = spare;
  length = 0;
  readonly words = [''];
  private readonly indices = new Map([['', 0]]);
  /** The word that last followed each word. Requests are alike, so this spares most look-ups. */
  private readonly followers = [0];
  private lastWord = 0;
  private readonly written = new Map<unknown, number>();

  putValue(value: unknown): void {
    if (typeof value === 'number') this.put(NUMBER, value);
    else if (typeof value === 'string') this.put(WORD, this.indexOf(value));
    else if (typeof value === 'boolean') this.put(BOOLEAN, Number(value));
    else if (Object.isFrozen(value)) this.putShared(value);
    else this.putObject(value);
  }

  private putShared(value: unknown): void {
    const { written } = this;
    const isNew = !written.has(value);
    if (isNew) written.set(value, written.size);
    this.put(SHARED, written.get(value)!);
    if (isNew) this.putObject(value);
  }

  private putObject(value: unknown): void {
    if (ArrayBuffer.isView(value)) this.putNumbers(value as Float64Array);
    else if (!Array.isArray(value)) this.putRecord(value as Record<string, unknown>);
    else if (value.every((item) => typeof item === 'number')) this.putNumbers(value);
    else {
      this.put(LIST, value.length);
      for (let i = 0; i < value.length; i++) this.putValue(value[i]);
    }
  }

  private putNumbers(numbers: ArrayLike<number>): void {
    this.put(NUMBERS, numbers.length);
    this.reserve(numbers.length);
    this.cells.set(numbers, this.length);
    this.length += numbers.length;
  }

  private putRecord(record: Record<string, unknown>): void {
    const start = this.length;
    this.put(RECORD, 0);
    for (const key in record) {
      const value = record[key];
      if (value === undefined) continue;
      const tagAt = this.length;
      const keyIndex = this.indexOf(key);
      this.putValue(value);
      this.cells[tagAt] += keyIndex << KIND_BITS;
      this.cells[start + 1]++;
    }
  }

  private put(kind: number, payload: number): void {
    this.reserve(2);
    this.cells[this.length++] = kind;
    this.cells[this.length++] = payload;
  }

  private reserve(count: number): void {
    if (this.length + count <= this.cells.length) return;
    const full = this.cells;
    this.cells = new Float64Array(Math.max(4 * full.length, this.length + count));
    this.cells.set(full);
  }

  private indexOf(word: string): number {
    const guess = this.followers[this.lastWord];
    if (this.words[guess] === word) return (this.lastWord = guess);
    let index = this.indices.get(word);
    if (index === undefined) {
      this.indices.set(word, (index = this.words.push(word) - 1));
      this.followers.push(0);
    }
    this.followers[this.lastWord] = index;
    return (this.lastWord = index);
  }
}

class Reader {
  private at = 0;
  private readonly shared = new Map<number, unknown>();

  constructor(
    private readonly cells: Float64Array,
    private readonly words: string[],
  ) {}

  takeValue(): unknown {
    const { cells, words } = this;
    if (this.at >= cells.length) throw new Error('The message is damaged.');
    const kind = cells[this.at++] & ((1 << KIND_BITS) - 1);
    const payload = cells[this.at++];
    if (kind === NUMBER) return payload;
    const whole = payload | 0;
    if (kind === WORD) return words[whole];
    if (kind === BOOLEAN) return whole === 1;
    if (kind === SHARED) {
      if (!this.shared.has(whole)) this.shared.set(whole, this.takeValue());
      return this.shared.get(whole);
    }
    if (kind === NUMBERS) {
      const numbers = new Array<number>(whole);
      for (let i = 0; i < whole; i++) numbers[i] = cells[this.at++];
      return numbers;
    }
    if (kind === LIST) {
      const items = new Array<unknown>(whole);
      for (let i = 0; i < whole; i++) items[i] = this.takeValue();
      return items;
    }
    const record: Record<string, unknown> = {};
    for (let i = 0; i < whole; i++) record[words[cells[this.at] >> KIND_BITS]] = this.takeValue();
    return record;
  }
}
