// A payoff is a sum of pieces, each paying `constant + slope × spot` for from <= spot < to.
import { normalMass } from './normal.mjs';

export const cashPiece = (constant, from = 0, to = Infinity) => ({ from, to, constant, slope: 0 });

const calls = (strike, count = 1) => ({ from: strike, to: Infinity, constant: -count * strike, slope: count });
const put = (strike, lowest) => ({ from: lowest, to: strike, constant: strike, slope: -1 });

function segments({ spots, payoffs }, lowest) {
  return spots.slice(1).map((end, i) => {
    const slope = (payoffs[i + 1] - payoffs[i]) / (end - spots[i]);
    const [from, to] = [i === 0 ? lowest : spots[i], i === spots.length - 2 ? Infinity : end];
    return { from, to, constant: payoffs[i] - slope * spots[i], slope };
  });
}

const PIECES = {
  vanilla: ({ right, strike }, lowest) => [right === 'call' ? calls(strike) : put(strike, lowest)],
  digital: ({ right, strike, pays, cash = 1 }, lowest) => [
    {
      ...(right === 'call' ? cashPiece(cash, strike) : cashPiece(cash, lowest, strike)),
      ...(pays === 'asset' && { constant: 0, slope: 1 }),
    },
  ],
  butterfly: ({ strikes: [low, middle, high] }) => [calls(low), calls(middle, -2), calls(high)],
  straddle: ({ strike }, lowest) => [calls(strike), put(strike, lowest)],
  forward: ({ strike }, lowest) => [{ ...calls(strike), from: lowest }],
  'piecewise-linear': segments,
};

/** Undefined for a contract whose payoff is no function of the final spot alone. A spread goes below zero. */
export const piecesOf = (contract, lowest = 0) => PIECES[contract.type]?.(contract, lowest);

/** The payoff set to zero outside the corridor. */
export function confine(pieces, { lower = 0, upper = Infinity }) {
  return pieces
    .map((piece) => ({ ...piece, from: Math.max(piece.from, lower), to: Math.min(piece.to, upper) }))
    .filter(({ from, to }) => from < to);
}

function expectedPiece({ from, to, constant, slope }, forward, variance) {
  if (variance === 0 || forward === 0) return from <= forward && forward < to ? constant + slope * forward : 0;
  const deviation = Math.sqrt(variance);
  const [low, high] = [from, to].map((level) => (Math.log(level / forward) + variance / 2) / deviation);
  return constant * normalMass(low, high) + slope * forward * normalMass(low - deviation, high - deviation);
}

/** The discounted expectation of the payoff under a law from `lawBetween`. */
export function presentValue(pieces, spot, { discount, growth, variance }) {
  return discount * pieces.reduce((sum, piece) => sum + expectedPiece(piece, spot * growth, variance), 0);
}
