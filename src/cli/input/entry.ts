import { PricingError } from '../../errors/pricing-error';
import { show } from '../../request/wording';
import { hasBadBytes } from './decode';
import { repeatedKey, syntaxMessage } from './json-faults';

/** Where a request stands in the input. */
export interface Place {
  /** The line on which it starts, from 1. */
  line: number;
  /** Its position from 0, if it is in an array. */
  index?: number;
}

/** A request as read and not yet validated, or why it could not be read. */
export interface Entry {
  place: Place;
  request?: unknown;
  error?: PricingError;
}

/** Cuts text into entries, wherever the pieces that it is fed happen to end. */
export interface Splitter {
  /** Returns the entries that `text` completes. */
  push(text: string): Entry[];
  /** Returns what is left at the end of the input. */
  end(): Entry[];
}

export function unreadable(place: Place, message: string): Entry {
  return { place, error: new PricingError('invalid-input', message) };
}

export function parseEntry(text: string, place: Place): Entry {
  // Going on would echo a damaged id.
  if (hasBadBytes(text)) return unreadable(place, 'Holds bytes that are not valid text. Save the file as UTF-8.');
  // Trimming also drops the byte-order marks that joining files leaves at the start of a line.
  const json = text.trim();
  try {
    const request: unknown = JSON.parse(json);
    const repeated = repeatedKey(json);
    if (repeated === undefined) return { place, request };
    return unreadable(place, `The key ${show(repeated)} stands twice in one object. Keep one of the two.`);
  } catch (error) {
    return unreadable(place, syntaxMessage(error as SyntaxError, json, place.line));
  }
}
