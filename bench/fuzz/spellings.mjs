import assert from 'node:assert/strict';
import { createRandom } from '../accuracy/random.mjs';
import { spawnCommand } from './command.mjs';
import { drawRequest } from './requests.mjs';

const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');
const ID_SCRAPS = [...' \n\t\x1b\x9b\u2028\u202e\u2066\u200f\ufffd\ud800😀=;"', 'Put', '0.05', 'x'.repeat(100_000)];
const UNPRINTABLE = /[^\P{Cc}\n]|[\p{Bidi_Control}\p{Zl}\p{Zp}]/u;

function dateSpellings(date) {
  const [year, month, day] = date.split('-');
  const name = MONTHS[month - 1];
  // Days from the 13th on cannot be taken for months.
  const yearLast = day > 12 ? [`${day}.${month}.${year}`, `${+month}/${day}/${year} 0:00`] : [];
  return [
    `${year}/${month}/${day}`,
    `${day} ${name} ${year}`,
    `${name} ${day}, ${year}`,
    year + month + day,
    ...yearLast,
  ];
}

/** The same request as a person or a spreadsheet might write it, with one decimal mark throughout. */
function respelt(random, value, mark) {
  if (Array.isArray(value)) return value.map((item) => respelt(random, item, mark));
  if (typeof value === 'object')
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, respelt(random, item, mark)]));
  const padded = (text) => random.pick(['', '', ' ', '\u00a0']) + text + random.pick(['', '', ' ', '\t']);
  // Exactly three decimals could be thousands.
  if (typeof value === 'number')
    return padded(
      String(value)
        .replace(/\.\d{3}$/, '$&0')
        .replace('.', mark),
    );
  if (typeof value === 'boolean') return padded(random.pick([String(value), String(value).toUpperCase()]));
  // A time of day or a zone.
  if (/:|^[A-Z]/.test(value)) return padded(value);
  if (/^\d{4}-\d\d-\d\d$/.test(value)) return padded(random.pick(dateSpellings(value)));
  return padded(
    random.pick([value.toUpperCase(), value[0].toUpperCase() + value.slice(1), value.replaceAll('-', ' ')]),
  );
}

/** Requests of every family in other spellings, under awkward ids. Each has the clean request's result. */
export const spellings = {
  name: 'spellings',
  cases: 100,
  draw(seed, number) {
    const random = createRandom('spellings', seed, number);
    const { contract, market, model, credit } = drawRequest(seed, number);
    const valuationDate = `2027-0${random.integer(1, 9)}-${random.integer(13, 28)}`;
    const clean = JSON.parse(JSON.stringify({ contract, market: { valuationDate, ...market }, model, credit }));
    const id = Array.from({ length: random.integer(1, 5) }, () => random.pick(ID_SCRAPS)).join('');
    const written = respelt(random, clean, random.pick(['.', ',']));
    return { clean: { id, ...clean }, written: { id, ...written }, format: random.pick(['json', 'csv', 'table']) };
  },
  async attempt({ clean, written, format }, run = spawnCommand) {
    const args = ['price', '-', '--relative-tolerance', '1e-2', '--max-work', '1e6', '--format', format];
    const expected = await run(args, Buffer.from(JSON.stringify(clean)));
    const { status, stdout, stderr } = await run(args, Buffer.from(JSON.stringify(written)));
    assert.equal(stdout + stderr, expected.stdout + expected.stderr, 'the spelling changed the result');
    assert.doesNotMatch(stdout + stderr, UNPRINTABLE, 'a control character came through');
    if (format === 'json') assert.equal(JSON.parse(stdout).id, clean.id, 'the id changed');
    if (format === 'table') assert.ok(stdout.length < 2000, 'the table is too wide');
    return `status ${status}`;
  },
};
