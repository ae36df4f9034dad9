import { type Entry, parseEntry, type Place, type Splitter, unreadable } from './entry';

const BLANKS = ' \t\n\uFEFF';
/** Deeper than any request. Searching them all would take quadratic time on a run of unmatched brackets. */
const BRACKETS_TO_SEARCH = 64;

/**
 * JSON in any layout: an array of requests, one request, or several of either in a row.
 * It only finds where each request ends and leaves the rest to `JSON.parse`. An array of any length therefore
 * streams, and a syntax error costs one request, where a streaming parser would give up on the document.
 */
export class DocumentSplitter implements Splitter {
  private entries: Entry[] = [];
  private line = 1;
  private column = 0;
  private lineIsBlank = true;
  /** The index of the next element, while inside a top-level array. */
  private nextIndex?: number;

  /** The request being read. `text` holds its part from earlier pieces. */
  private current?: { place: Place; column: number; text: string };
  private openBrackets: string[] = [];
  private inString = false;
  private escaped = false;
  private lastToken = '';

  push(text: string): Entry[] {
    let start = 0;
    for (let at = 0; at < text.length; at++) {
      const char = text[at];
      if (this.current && this.endsRequest(char, this.current.column)) this.finishRequest(text.slice(start, at));
      if (!this.current) {
        start = at;
        this.readBetweenRequests(char);
      }
      if (this.current) this.readInRequest(char);
      this.advance(char);
    }
    if (this.current) this.current.text += text.slice(start);
    return this.entries.splice(0);
  }

  end(): Entry[] {
    this.finishRequest('');
    if (this.nextIndex !== undefined && !this.entries.at(-1)?.error) {
      const message = 'The array has no closing "]". Was the input cut short?';
      this.entries.push(unreadable({ line: this.line, index: this.nextIndex }, message));
    }
    return this.entries.splice(0);
  }

  private endsRequest(char: string, startColumn: number): boolean {
    if (this.inString) return false;
    const { openBrackets } = this;
    if (char === '{') {
      // Recovers from an unclosed request: this brace is indented like its first, and no value may stand here.
      const valueMayFollow = this.lastToken === ':' || openBrackets.at(-1) === '[';
      return this.lineIsBlank && this.column <= startColumn && !valueMayFollow;
    }
    if (this.nextIndex === undefined) return char === '\n' && openBrackets.length === 0;
    return char === ',' ? openBrackets.length === 0 : char === ']' && this.depthOf('[') < 0;
  }

  private finishRequest(tail: string): void {
    if (this.current) this.entries.push(parseEntry(this.current.text + tail, this.current.place));
    this.current = undefined;
    this.openBrackets.length = 0;
  }

  private readBetweenRequests(char: string): void {
    if (BLANKS.includes(char)) return;
    if (this.nextIndex === undefined) {
      if (char === '[') this.nextIndex = 0;
      else this.startRequest({ line: this.line });
    } else if (char === ']') {
      this.nextIndex = undefined;
    } else if (char !== ',') {
      this.startRequest({ line: this.line, index: this.nextIndex++ });
    }
  }

  private startRequest(place: Place): void {
    this.current = { place, column: this.column, text: '' };
  }

  private readInRequest(char: string): void {
    if (this.inString) {
      // No JSON string spans lines, so a missing quote stops mattering at the line's end.
      this.inString = char !== '\n' && (this.escaped || char !== '"');
      this.escaped = this.inString && !this.escaped && char === '\\';
      return;
    }
    if (char === '"') this.inString = true;
    else if (char === '{' || char === '[') this.openBrackets.push(char);
    else if (char === '}' || char === ']') this.close(char === '}' ? '{' : '[');
    if (!BLANKS.includes(char)) this.lastToken = char;
  }

  /** Also closes whatever was left open inside the bracket. */
  private close(bracket: string): void {
    const depth = this.depthOf(bracket);
    if (depth >= 0) this.openBrackets.length = depth;
  }

  /** Of the innermost open bracket of this kind, or -1. */
  private depthOf(bracket: string): number {
    const { openBrackets } = this;
    const outermost = Math.max(openBrackets.length - BRACKETS_TO_SEARCH, 0);
    for (let depth = openBrackets.length - 1; depth >= outermost; depth--)
      if (openBrackets[depth] === bracket) return depth;
    return -1;
  }

  private advance(char: string): void {
    if (char === '\n') {
      this.line++;
      this.column = 0;
      this.lineIsBlank = true;
    } else {
      this.column++;
      this.lineIsBlank &&= BLANKS.includes(char);
    }
  }
}
