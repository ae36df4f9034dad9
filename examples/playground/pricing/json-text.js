// A request as text, and the place of a field in it.
import { isWithin, pathOf } from './fields.js';

const TOKEN = /"(?:[^"\\]|\\.)*"|[{}[\],:]|[^\s{}[\],:]+/g;

/** Indented, with each list of numbers on one line. */
export const textOf = (request) =>
  JSON.stringify(request, null, 2).replace(/\[\n[\s\d.,e+-]+\]/g, (list) => `[${JSON.parse(list).join(', ')}]`);

/** How deeply valid JSON nests. */
export function depthOf(text) {
  let [depth, deepest] = [0, 0];
  for (const [token] of text.matchAll(TOKEN)) {
    if (token === '{' || token === '[') deepest = Math.max(deepest, ++depth);
    else if (token === '}' || token === ']') depth--;
  }
  return deepest;
}

/** The offset in valid JSON of the value at `path`, or of the nearest that encloses it if it is missing. */
export function offsetOf(text, path) {
  const keys = [];
  let offset;
  let previous;
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    const inList = typeof keys.at(-1) === 'number';
    if (token === '}' || token === ']') keys.pop();
    else if (token === ',') keys.push(inList ? keys.pop() + 1 : keys.pop());
    else if (keys.length && !inList && token !== ':' && previous !== ':') keys[keys.length - 1] = JSON.parse(token);
    else if (token !== ':') {
      if (keys.length && isWithin(path, pathOf(keys))) offset = index;
      if (token === '{' || token === '[') keys.push(token === '[' ? 0 : '');
    }
    previous = token;
  }
  return offset;
}
