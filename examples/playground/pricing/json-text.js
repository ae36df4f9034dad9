// A request as text, its first fault, and the place of a field in it. The parser is a library's, as each browser's own
// has other messages, some without a place.
import { parseTree, printParseErrorCode, visit } from 'jsonc-parser';
import { isWithin, pathOf } from './fields.js';

/** Beyond any request, and well short of what overflows the stack on its way to a worker. */
const MAX_DEPTH = 100;
const MOST_QUOTED = 30;

const CAUSES = {
  PropertyNameExpected: 'a name in double quotes is missing.',
  ValueExpected: 'a value is missing.',
  ColonExpected: 'a colon is missing after the name.',
  CloseBraceExpected: 'a closing } is missing.',
  CloseBracketExpected: 'a closing ] is missing.',
  EndOfFileExpected: 'there is more text after the end of the request.',
  InvalidCommentToken: 'JSON has no comments.',
  UnexpectedEndOfString: 'the closing double quote is missing.',
  UnexpectedEndOfNumber: 'a number must end with a digit.',
  InvalidUnicode: '\\u needs four hexadecimal digits.',
  InvalidEscapeCharacter: 'a backslash must be written twice.',
  InvalidCharacter: 'a string cannot hold a tab or another control character.',
};

/** For a word that is no part of JSON, the first that matches. */
const WORD_CAUSES = [
  [/[“”„‘’]/, 'has curly quotes. Use straight double quotes (").'],
  [/['`]/, 'has single quotes. Use double quotes (").'],
  [/^-?\.\d/, 'needs a digit before its point, as in 0.2.'],
  [/^-$/, 'must be followed by a digit, as in -0.2.'],
  [/^\+/, 'cannot start with a plus sign.'],
  [/^[−–]/, 'has a dash. Use a plain minus sign (-).'],
  [/^%/, 'cannot follow a number. Write 0.05 for 5%.'],
  [/^(True|False|None|NaN|-?Infinity|undefined)$/, 'is not JSON, whose only bare words are true, false and null.'],
  [/^\p{L}/u, 'needs double quotes around it.'],
  [/^/, 'does not belong here.'],
];

/** Indented, with each list of numbers on one line. */
export const textOf = (request) =>
  JSON.stringify(request, null, 2).replace(/\[\n[\s\d.,e+-]+\]/g, (list) => `[${JSON.parse(list).join(', ')}]`);

export const lineAt = (text, offset) => text.slice(0, offset).split(/\r\n?|\n/).length;

/** The parser names what it expected at a token. The slip is often at the end of the token before. */
function explain(text, code, from, to) {
  const word = text.slice(from, to);
  const end = text.slice(0, from).trimEnd().length;
  const here = (cause) => ({ from, to, cause });
  const before = (cause) => ({ from: Math.max(0, end - 1), to: end, cause });
  if (code === 'InvalidSymbol') {
    if (/[\s\p{C}]/u.test(word)) return here('there is an invisible character, such as a no-break space.');
    return here(`${word.slice(0, MOST_QUOTED)} ${WORD_CAUSES.find(([pattern]) => pattern.test(word))[1]}`);
  }
  if (!text.trim()) return here('there is no request yet.');
  if (text[end - 1] === ',' && /^[\]}]/.test(word)) return before(`remove the trailing comma before ${word}.`);
  if (text[end - 1] === ',' && word === ',') return here('there is one comma too many.');
  if (text[from - 1] === '0' && /^\d/.test(word)) return before('a number cannot have a leading zero.');
  if (code !== 'CommaExpected') return (word ? here : before)(CAUSES[code]);
  if (/^[\]}]/.test(word)) return here(`a closing ${word === ']' ? '}' : ']'} is missing before ${word}.`);
  return word === ':' ? here('a colon does not belong here. Is a ] missing?') : before('a comma is missing.');
}

/** `{ request }`, or `{ error }` with a `message` and the `place` in the text. */
export function read(text) {
  let depth = 0;
  function refuse({ from, to, cause }) {
    throw Object.assign(new SyntaxError(`Line ${lineAt(text, from)}: ${cause}`), { place: { from, to } });
  }
  function enter(from) {
    if (++depth > MAX_DEPTH) refuse({ from, to: from + 1, cause: `this is nested more than ${MAX_DEPTH} deep.` });
  }
  const leave = () => depth--;
  const onError = (code, from, length) => refuse(explain(text, printParseErrorCode(code), from, from + length));
  const visitor = { onObjectBegin: enter, onArrayBegin: enter, onObjectEnd: leave, onArrayEnd: leave, onError };
  try {
    visit(text, visitor, { disallowComments: true });
    return { request: JSON.parse(text) };
  } catch ({ message, place }) {
    return { error: { message, place } };
  }
}

/** Where valid JSON has the field at `path`, or the nearest that encloses it if it is missing. */
export function placeOf(text, path) {
  function search(node, keys) {
    const entries = (node.children ?? []).map((child, index) =>
      node.type === 'object' ? [child.children[0].value, child.children[1], child] : [index, child, child],
    );
    const found = entries.findLast(([key]) => isWithin(path, pathOf([...keys, key])));
    if (!found) return undefined;
    const [key, value, { offset }] = found;
    return search(value, [...keys, key]) ?? { from: offset, to: value.offset + (value.children ? 1 : value.length) };
  }
  return search(parseTree(text), []);
}
