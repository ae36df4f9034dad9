import { type Entry, parseEntry, type Splitter } from './entry';

/** JSON Lines: each line that is not blank is one entry, so a broken line never affects its neighbours. */
export class LineSplitter implements Splitter {
  private linesRead = 0;
  private unfinished = '';

  push(text: string): Entry[] {
    const lines = text.split('\n');
    lines[0] = this.unfinished + lines[0];
    this.unfinished = lines.pop() ?? '';
    return lines.flatMap((content) => {
      const line = ++this.linesRead;
      return content.trim() === '' ? [] : [parseEntry(content, { line })];
    });
  }

  end(): Entry[] {
    return this.push('\n');
  }
}
