import { expect, it } from 'vitest';
import { parsePriceArguments } from '../../src/cli/price-arguments';

const parse = (line) => parsePriceArguments(line.split(' ').filter(Boolean));

it('turns flags into options, before or after the file', () => {
  expect(parse('--tolerance 1e-4 book.json --greeks vega,rho --max-work=1e6 --format table')).toEqual({
    file: 'book.json',
    format: 'table',
    options: { tolerance: 1e-4, greeks: ['vega', 'rho'], maxWork: 1e6 },
  });
});

it('collects repeated Greeks, and lets the last of any other flag win', () => {
  const { options } = parse('- --greeks rho --greeks vega,rho --relative-tolerance 1 --relative-tolerance 1e-6');
  expect(options).toEqual({ greeks: ['rho', 'vega'], relativeTolerance: 1e-6 });
});

it('takes a file that looks like a flag after --', () => {
  expect(parse('-- --odd.json').file).toBe('--odd.json');
});

it.each([
  ['', 'name a file'],
  ['a b', 'one file, but was given 2: a, b'],
  ['a --tolerence 1', 'unknown option --tolerence. The options are --tolerance,'],
  ['a --tolerance', '--tolerance needs a value'],
  ['a --greeks --format json', '--greeks needs a value'],
  ['a --tolerance -1', '--tolerance takes a positive number such as 1e-4, not "-1"'],
  ['a --tolerance 0,001', 'not "0,001"'],
  ['a --time-limit 2s', '--time-limit takes a positive number'],
  ['a --max-work Infinity', '--max-work takes a positive number'],
  ['a --tolerance 1 --relative-tolerance 1', 'not both'],
  ['a --greeks vega,speed', 'or charm, not "speed"'],
  ['a --format xml', '--format takes table or json or csv, not "xml"'],
])('refuses "%s"', (line, message) => {
  expect(() => parse(line)).toThrow(message);
});

it('reads the further Greeks and their tolerance', () => {
  expect(parse('- --greeks yieldRho,vanna,volga,charm --greek-tolerance 1e-3').options).toEqual({
    greeks: ['yieldRho', 'vanna', 'volga', 'charm'],
    greekTolerance: 1e-3,
  });
  expect(() => parse('- --greek-tolerance 0')).toThrow('--greek-tolerance takes a positive number');
});
