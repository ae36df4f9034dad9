/** What people and their tools write that JSON does not allow, as it shows outside strings. The first match counts. */
const SLIPS: [RegExp, string][] = [
  [/^```/, 'Remove the Markdown fence.'],
  [/\/[/*]|#/, 'JSON has no comments.'],
  [/['\u2018\u2019\u201C-\u201E]/, 'JSON needs straight double quotes (") around keys and texts.'],
  [/\b(NaN|nan|Infinity|inf)\b/, 'JSON has no NaN or Infinity. Did the calculation that produced it fail?'],
  [/[^\S \t\n]|[\u200B-\u200D\u2060]/, 'It holds a no-break or invisible space. Type a plain one.'],
  [/\u2212|\u2013/, 'Write a minus sign as a plain hyphen (-).'],
  [/:\s*-?\d+,\d/, 'Write a number with a decimal point, and without separators of thousands.'],
  [/\d ?%/, 'Write a percentage as a decimal: 0.2 for 20%.'],
  [/:\s*\d{4}-\d\d-\d\d/, 'Put a date in double quotes.'],
  [/,\s*[}\]]/, 'Remove the comma before a closing bracket.'],
  [/^\{.*\},$/s, 'JSON Lines has no comma after a request, and an array needs its square brackets.'],
  [/^[^{[]*[,;\t]/, 'Is it CSV? Only JSON and JSON Lines are read.'],
];

/** The index after the string that opens at `start`, or the text's length if it never closes. */
function endOfString(json: string, start: number): number {
  let at = start + 1;
  while (at < json.length && json[at] !== '"') at += json[at] === '\\' ? 2 : 1;
  return Math.min(at + 1, json.length);
}

function withEmptyStrings(json: string): string {
  let [rest, from] = ['', 0];
  for (let quote; (quote = json.indexOf('"', from)) >= 0; from = endOfString(json, quote)) {
    rest += `${json.slice(from, quote)}""`;
  }
  return rest + json.slice(from);
}

/** The parser's complaint with its offset as a line of the input, where the request has several, and the likely slip. */
export function syntaxMessage({ message }: SyntaxError, json: string, firstLine: number): string {
  const located = message.replace(/(?: in JSON)? at position (\d+).*/, (_, offset: string) => {
    const lines = json.slice(0, Number(offset)).split('\n');
    return lines.length > 1 ? ` on line ${firstLine + lines.length - 1}` : ` at character ${Number(offset) + 1}`;
  });
  const structure = withEmptyStrings(json);
  const slip = SLIPS.find(([pattern]) => pattern.test(structure))?.[1];
  return `Not valid JSON: ${located.replace(/ is not valid JSON$/, '').replace(/\s+/g, ' ')}${slip ? `. ${slip}` : ''}`;
}

/** A key that one object of valid JSON has twice, however escaped. `JSON.parse` would drop the first value unseen. */
export function repeatedKey(json: string): string | undefined {
  const objects: Set<string>[] = [];
  let [start, end] = [0, 0];
  for (let at = 0; at < json.length; at++) {
    const char = json[at];
    if (char === '"') {
      start = at;
      end = endOfString(json, at);
      at = end - 1;
    } else if (char === '{') objects.push(new Set());
    else if (char === '}') objects.pop();
    else if (char === ':') {
      const keys = objects[objects.length - 1];
      const written = json.slice(start + 1, end - 1);
      const key = written.includes('\\') ? (JSON.parse(`"${written}"`) as string) : written;
      if (keys.has(key)) return key;
      keys.add(key);
    }
  }
  return undefined;
}
