import { resolve } from 'node:path';
import { internalMembers } from './internal-members.mjs';

const LETTERS = 'etnsiroahlcudfpmgbvywxkjqzETNSIROAHLCUDFPMGBVYWXKJQZ';

const spell = (number) =>
  (number < LETTERS.length ? '' : spell(Math.floor(number / LETTERS.length) - 1)) + LETTERS[number % LETTERS.length];

let short;

/** The short name of each internal property. */
export function shortNames() {
  if (short) return short;
  const { names, taken } = internalMembers();
  short = new Map();
  let count = 0;
  for (const name of names) {
    while (taken.has(spell(count))) count++;
    short.set(name, spell(count++));
  }
  return short;
}

/** Each identifier that names a property, in a syntax tree. */
function propertiesIn(node, found = []) {
  const key = node.type === 'MemberExpression' ? node.property : node.key;
  if (key?.type === 'Identifier' && !node.computed) found.push({ key, shorthand: node.shorthand });
  for (const child of Object.values(node).flat()) if (child?.type) propertiesIn(child, found);
  return found;
}

/** A rollup plugin that shortens the names of internal properties, alike in every build that it is given to. */
export function shortMembers(folder) {
  const done = new Map();
  function shorten(code, tree) {
    const short = shortNames();
    const properties = propertiesIn(tree).filter(({ key }) => short.has(key.name));
    // From the end, so that the places of the others hold.
    for (const { key, shorthand } of properties.sort((a, b) => b.key.start - a.key.start)) {
      const spelling = short.get(key.name) + (shorthand ? `: ${key.name}` : '');
      code = code.slice(0, key.start) + spelling + code.slice(key.end);
    }
    return code;
  }
  return {
    name: 'short-members',
    transform(code, id) {
      if (!id.startsWith(resolve(folder))) return null;
      if (!done.has(code)) done.set(code, shorten(code, this.parse(code)));
      return done.get(code);
    },
  };
}
