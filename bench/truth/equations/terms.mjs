// The terms of an equation are plain data in the shape of a request, with more models and contracts:
//   market.spot   the start of the factor, or a list for two
//   contract.on   a `power` of the factor, or `multiple` × exp(`exponent` × factor), on which the payoff is struck
//   contract.flow a payoff that is paid per year, `from` one time `to` another
//   deviations    how far each factor moves by maturity
//   scale         the size of the payoff
import { cashPiece, piecesOf } from '../payoff.mjs';

export function linearPiecesOf(contract) {
  if (contract.type === 'bond') return [cashPiece(1, -Infinity)];
  return contract.type === 'range' ? [cashPiece(1, ...contract.strikes)] : piecesOf(contract, -Infinity);
}

/** The map from the factor to what the payoff is struck on, and its inverse. */
export function mapsOf({ power = 1, multiple, exponent } = {}) {
  if (exponent) return [(x) => multiple * Math.exp(exponent * x), (level) => Math.log(level / multiple) / exponent];
  return [(x) => x ** power, (level) => level ** (1 / power)];
}

/** What the contract `pays` for each value of the factor, and the `kinks` at which that bends or jumps. */
export function payoffOf(contract) {
  const [pieces, [levelOf, factorOf]] = [linearPiecesOf(contract), mapsOf(contract.on)];
  const ends = new Set(pieces.flatMap(({ from, to }) => [from, to]).filter(Number.isFinite));
  function pays(x) {
    const level = levelOf(x);
    const paid = ({ from, to, constant, slope }) => (from <= level && level < to ? constant + slope * level : 0);
    return pieces.reduce((sum, piece) => sum + paid(piece), 0);
  }
  return { pays, kinks: [...ends].map(factorOf).filter(Number.isFinite) };
}
