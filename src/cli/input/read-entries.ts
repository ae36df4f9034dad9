import { isRecord } from '../../request/shapes/fields';
import { CommandError } from '../command';
import { decodeText } from './decode';
import { DocumentSplitter } from './document-splitter';
import type { Entry, Splitter } from './entry';
import { LineSplitter } from './line-splitter';
import type { Source } from './source';

/** How many lines may be broken at the top of a JSON Lines file before it is taken for one indented document. */
const LINES_TO_INSPECT = 10;

const LINES_TO_SEARCH_FOR_CELLS = 100;

/** In characters. A request is held in memory whole, and this leaves room for the largest surface, indented. */
const LONGEST_REQUEST = 50e6;

/** What a file holds. */
export interface Content {
  /** A part of an indented entry can be valid JSON too, but only a whole one has any of these keys. */
  keys: readonly string[];
  /** Ends the message for a file in CSV. */
  notCsv: string;
}

const REQUESTS: Content = {
  keys: ['contract'],
  notCsv: 'price reads JSON or JSON Lines. For a table of quotes, use freebound chain.',
};

/** Whether the top of the text has rows of cells, and no line that opens an object or holds a key. */
function looksLikeCsv(text: string): boolean {
  const lines = text.split('\n', LINES_TO_SEARCH_FOR_CELLS).map((line) => line.trim());
  if (lines.some((line) => /^(\[\s*)?\{|^"\w*"\s*:/.test(line))) return false;
  return lines.some((line) => !/^(\/[/*]|[#*])/.test(line) && /[,;\t|]./.test(line));
}

/** Holds text back until its first lines show whether it is JSON Lines, then hands it to the right splitter. */
class DetectingSplitter implements Splitter {
  private chosen?: Splitter;
  private held = '';
  private opening = '';
  private readonly asLines = new LineSplitter();
  private firstLines: Entry[] = [];

  constructor(
    private readonly sourceName: string,
    private readonly content: Content,
  ) {}

  push(text: string): Entry[] {
    if (this.chosen) return this.chosen.push(text);
    this.opening ||= text.trimStart().charAt(0);
    this.held += text;
    if (this.opening === '[') return this.chooseDocument();
    this.firstLines = this.firstLines.concat(this.asLines.push(text));
    if (this.looksLikeLines()) {
      this.chosen = this.asLines;
      return this.firstLines;
    }
    return this.firstLines.length < LINES_TO_INSPECT ? [] : this.chooseDocument();
  }

  end(): Entry[] {
    if (this.chosen) return this.chosen.end();
    this.firstLines.push(...this.asLines.end());
    return this.looksLikeLines() ? this.firstLines : [...this.chooseDocument(), ...this.end()];
  }

  private looksLikeLines(): boolean {
    const lines = this.firstLines.slice(0, LINES_TO_INSPECT);
    const isWhole = ({ request }: Entry) => isRecord(request) && this.content.keys.some((key) => key in request);
    return lines[0]?.request !== undefined || lines.some(isWhole);
  }

  private chooseDocument(): Entry[] {
    if (this.opening !== '[' && this.opening !== '{' && looksLikeCsv(this.held)) {
      throw new CommandError(`${this.sourceName} looks like CSV, and ${this.content.notCsv}`);
    }
    this.chosen = new DocumentSplitter();
    return this.chosen.push(this.held);
  }
}

/** Reads JSON or JSON Lines, and yields the entries that each read completes. */
export async function* readEntries(source: Source, content = REQUESTS): AsyncGenerator<Entry[]> {
  const splitter = new DetectingSplitter(source.name, content);
  let [unfinished, lastLine] = [0, 0];
  for await (const text of decodeText(source)) {
    const entries = splitter.push(text);
    unfinished = entries.length > 0 ? 0 : unfinished + text.length;
    lastLine = entries.at(-1)?.place.line ?? lastLine;
    if (unfinished > LONGEST_REQUEST) {
      const which = lastLine === 0 ? 'first request' : `request after that of line ${lastLine}`;
      throw new CommandError(
        `${source.name}: the ${which} is over ${LONGEST_REQUEST / 1e6} million characters long. Is a bracket left open?`,
      );
    }
    yield entries;
  }
  yield splitter.end();
}
