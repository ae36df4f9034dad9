import { expect, it } from 'vitest';
import { refusalOf } from './helpers';

it.each([
  ['2027-06-18 16:00:00 UTC', 'zone as Z or an offset'],
  ['2027-06-18T16:00 -04:00', 'no space'],
  ['2027-06-18T9:30', 'HH:MM'],
  ['2027-06-18T24:00', 'runs from 00:00'],
  ['2027-06-18T16:61', 'runs from 00:00'],
  ['2027-01-04T09:30', 'has expired'],
  ['2027-01-04', 'A date alone'],
])('says what is wrong with the maturity %s', (maturity, words) => {
  const market = { valuationDate: '2027-01-04T12:00' };
  expect(refusalOf({ contract: { maturity }, market }).message).toContain(words);
});

it('says that the zone of a close has a field of its own', () => {
  expect(refusalOf({ market: { closeTime: '16:00:00 UTC' } }).message).toContain('the zone is market.timeZone');
});

it('does not ask for the time of day of a past fixing that has one', () => {
  const contract = { type: 'asian', right: 'put', strike: 100, fixings: ['2027-01-04T09:30', 1] };
  expect(refusalOf({ contract, market: { valuationDate: '2027-01-04T12:00' } }).message).not.toContain('date alone');
});
