/**
 * Plain data laid flat, to cross between threads. `structuredClone` and JSON each take about as long over a request and
 * its result as an American price does, and JSON loses the sign of zero.
 */
export interface Tape {
  /** A tag (the kind, and above it any key) and a payload for each value. Members follow their list or record. */
  cells: Float64Array;
  /** Each key and string once. */
  words: string[];
}

const NUMBER = 0;
const WORD = 1;
const BOOLEAN = 2;
const LIST = 3;
const RECORD = 4;
const KIND_BITS = 3;

/** Takes a tree of numbers, strings, booleans, arrays and plain objects. Keys set to `undefined` are left out. */
export function toTape(root: unknown): Tape {
  const writer = new Writer();
  writer.putValue(root);
  return { cells: writer.cells.slice(0, writer.length), words: writer.words };
}

export function fromTape({ cells, words }: Tape): unknown {
  return new Reader(cells, words).takeValue();
}

class Writer {
  cells = new Float64Array(1024);
  length = 0;
  readonly words = [''];
  private readonly indices = new Map([['', 0]]);
  /** The word that last followed each word. Requests are alike, so this spares most look-ups. */
  private readonly followers = [0];
  private lastWord = 0;

  putValue(value: unknown): void {
    if (typeof value === 'number') this.put(NUMBER, value);
    else if (typeof value === 'string') this.put(WORD, this.indexOf(value));
    else if (typeof value === 'boolean') this.put(BOOLEAN, Number(value));
    else if (Array.isArray(value)) {
      this.put(LIST, value.length);
      for (let i = 0; i < value.length; i++) this.putValue(value[i]);
    } else this.putRecord(value as Record<string, unknown>);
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
    if (this.length === this.cells.length) {
      const full = this.cells;
      this.cells = new Float64Array(4 * full.length);
      this.cells.set(full);
    }
    this.cells[this.length++] = kind;
    this.cells[this.length++] = payload;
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
