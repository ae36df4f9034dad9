import assert from 'node:assert/strict';
import { price, priceMany } from 'freebound';
import { createRandom } from '../accuracy/random.mjs';
import { drawRequest } from './requests.mjs';

const OPTIONS = { relativeTolerance: 1e-2, maxWork: 1e6, greeks: ['vega'] };

const isNumbers = (value) => Array.isArray(value) && value.every((item) => typeof item === 'number');

/** A copy whose curves and surfaces hold typed arrays. */
function withTypedArrays(value, isSeries = false) {
  if (typeof value !== 'object') return value;
  if (isSeries && isNumbers(value)) return Float64Array.from(value);
  if (Array.isArray(value)) return value.map((item) => withTypedArrays(item, isSeries));
  const holdsSeries = 'times' in value && ('values' in value || 'discountFactors' in value);
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, withTypedArrays(item, holdsSeries)]));
}

function alone(request) {
  try {
    return price(request, OPTIONS);
  } catch (error) {
    return error;
  }
}

/** Books whose requests share parts, hold equal copies of them, or hold them as typed arrays. Each gets its own result. */
export const books = {
  name: 'books',
  cases: 200,
  draw(seed, number) {
    const random = createRandom('books', seed, number);
    const [first, second] = [number, random.integer(0, 1000)].map((each) => drawRequest(seed, each));
    const rate = { times: [2, 0.25, 1], values: [0.04, 0.02, 0.03] };
    const variants = [
      (request) => request,
      (request) => structuredClone(request),
      (request) => ({ ...request, market: { ...request.market, rate }, model: { ...request.model } }),
      (request) => ({ ...request, market: { ...request.market, valuationDate: `2027-0${random.integer(1, 9)}-04` } }),
    ];
    const book = Array.from({ length: 6 }, () => random.pick(variants)(random.pick([first, first, second])));
    return { book, typed: book.map(() => random.chance(0.4)) };
  },
  attempt({ book, typed }) {
    const written = book.map((request, i) => (typed[i] ? withTypedArrays(request) : request));
    const before = structuredClone(written);
    assert.deepEqual(priceMany(written, OPTIONS), book.map(alone), 'a request has not its own result');
    assert.deepEqual(written, before, 'the book was changed');
    return 'answered';
  },
};
