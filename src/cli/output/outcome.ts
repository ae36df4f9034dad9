import type { PricingError, Valuation } from '../../index';
import type { Place } from '../input/entry';

/** What became of one request. */
export interface Outcome {
  place: Place;
  result: Valuation | PricingError;
}

/** Controls, line and paragraph separators, marks of direction and of annotation, and halves of surrogate pairs. */
const UNPRINTABLE = /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}\u206A-\u206F\uFFF9-\uFFFB\p{Cs}]/gu;

const escaped = (char: string): string => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** Escapes what in text from the input would break a row, reorder it or drive the terminal. */
export function printable(text: string): string {
  // Piece by piece, as one replacement holds all its matches at once.
  return text.replace(/.{1,4096}/gsu, (piece) => piece.replace(UNPRINTABLE, escaped));
}

/** Printable, and at most `width` characters long. Long labels often differ only at the end, so the middle goes. */
export function clipped(text: string, width: number): string {
  const shown = printable(text.length > 2 * width ? text.slice(0, width + 1) + text.slice(-width) : text);
  if (shown.length <= width) return shown;
  const end = (width - 3) >> 1;
  return `${shown.slice(0, width - 3 - end)}...${shown.slice(-end)}`.replace(/\p{Cs}/gu, '');
}

/** Likewise, but keeps the line ends. */
export const printableLines = (text: string): string => text.replace(/[^\n]+/g, printable);
