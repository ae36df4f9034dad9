import { relative, resolve } from 'node:path';
import { internalMembers, readProgram } from './internal-members.mjs';
import { privateMembers } from './private-members.mjs';

/** From the commonest in minified code down. */
const LETTERS = 'etnriaoscludfpmhgvybxwkjqzETNSIROAHLCUDFPMGBVYWXKJQZ';
/** So many of the shortest names go to the first private members of each class, and to nothing else. */
const PRIVATE_NAMES = 12;

/** Names of one letter, then of two. Those of commoner letters come first, as gzip spends fewer bits on them. */
function spellings() {
  const rarity = ([first, second]) => LETTERS.indexOf(first) + LETTERS.indexOf(second);
  const pairs = [...LETTERS].flatMap((first) => [...LETTERS].map((second) => first + second));
  return [...LETTERS, ...pairs.sort((a, b) => rarity(a) - rarity(b))];
}

const paired = (names, shorter) => new Map(names.slice(0, shorter.length).map((name, k) => [name, shorter[k]]));

function chooseNames() {
  const program = readProgram();
  const { names, taken } = internalMembers(program);
  const free = spellings().filter((name) => !taken.has(name));
  const reserved = free.splice(0, PRIVATE_NAMES);
  const byClass = new Map([...privateMembers(program)].map(([key, own]) => [key, paired(own, reserved)]));
  return { everywhere: paired(names, free), byClass };
}

let chosen;

/** The short names of the properties that are renamed `everywhere`, and those of private members `byClass`. */
export const shortNames = () => (chosen ??= chooseNames());

const isThis = (node) => node?.type === 'ThisExpression';

/** Each identifier in a module's syntax tree that names a property with a short name. */
function propertiesIn(tree, module) {
  const { everywhere, byClass } = shortNames();
  const found = [];
  // `own` has the private names of the class that `this` belongs to.
  function visit(node, own, parent, grandparent) {
    const isMember = parent?.type === 'ClassBody';
    if (node.type.startsWith('Class') && node.type !== 'ClassBody') own = byClass.get(`${module} ${node.id?.name}`);
    if (node.type.startsWith('Function') && parent.type !== 'MethodDefinition') own = undefined;
    const key = node.type === 'MemberExpression' ? node.property : node.key;
    if (key?.type === 'Identifier' && !node.computed) {
      const isOfThis = isMember || isThis(node.object) || (parent.type === 'ObjectPattern' && isThis(grandparent.init));
      const short = (isOfThis && own?.get(key.name)) || everywhere.get(key.name);
      if (short) found.push({ key, spelling: node.shorthand ? `${short}: ${key.name}` : short });
    }
    for (const child of Object.values(node).flat()) if (child?.type) visit(child, own, node, parent);
  }
  visit(tree);
  return found;
}

/** A rollup plugin that shortens the names of internal properties, alike in every build that it is given to. */
export function shortMembers(folder) {
  const done = new Map();
  function shorten(code, tree, id) {
    const properties = propertiesIn(tree, relative(folder, id).replace(/\.js$/, ''));
    // From the end, so that the places of the others hold.
    for (const { key, spelling } of properties.sort((a, b) => b.key.start - a.key.start))
      code = code.slice(0, key.start) + spelling + code.slice(key.end);
    return code;
  }
  return {
    name: 'short-members',
    transform(code, id) {
      if (!id.startsWith(resolve(folder))) return null;
      if (!done.has(code)) done.set(code, shorten(code, this.parse(code), id));
      return done.get(code);
    },
  };
}
