// The boundary's integral equation is driven from TypeScript, so it is timed through `price` alone.
import { price } from 'freebound';

const request = {
  contract: { type: 'vanilla', right: 'put', strike: 100, maturity: 1, exercise: 'american' },
  market: { spot: 100, rate: 0.05 },
  model: { type: 'black-scholes', volatility: 0.2 },
};
const tolerance = 1e-4;

export const americanPut = {
  name: 'american-put',
  title: `the exercise boundary and premium of a one-year put, through price at ${tolerance}`,
  item: 'option',
  items: 1,
  entry: () => () => [price(request, { tolerance }).price],
  // From QuantLib's QdFpAmericanEngine at high precision.
  expected: [6.0903706065],
  tolerance: tolerance / 6.0903706065,
};
