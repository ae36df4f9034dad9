import {
  type AnyLengthKernels,
  isRealFourierPlane,
  realOfSpectrum,
  spectrumOfReal,
  spectrumWidth,
  transformPlane,
} from '../wasm/fourier/any-length';
import { toeplitzProduct } from '../wasm/fourier/convolution';
import { BACKWARD, type Direction, FORWARD, RealFourier } from '../wasm/fourier/transform';
import { Vector } from '../wasm/vector';
import { checkArray, checkCount, checkKeys, checkOut, copyInChecked, copyOutChecked, mustBe } from './checks';
import { withKernels, type Workspace } from './module';
import { Resident } from './resident';

/** How an array is laid out. */
export interface FourierShape {
  /** The rows of a row-major plane. The default is 1, for one dimension. */
  rows?: number;
  /** The length of a row before the transform. Only `inverseRealFft` needs it, and only if it is odd. */
  columns?: number;
}

/** A Toeplitz matrix, or for a plane a Toeplitz matrix of Toeplitz blocks. It lives in an ordinary array. */
export interface Toeplitz {
  readonly rows: number;
  readonly columns: number;
  /** The convolution of `rows * columns` values with the weights, in `out` or a new array. */
  multiply(values: Float64Array, out?: Float64Array): Float64Array;
}

type Space = Workspace<AnyLengthKernels>;

function rowsOf(shape: FourierShape): number {
  checkKeys(shape, 'shape', ['rows', 'columns']);
  const { rows = 1, columns } = shape;
  if (columns !== undefined) checkCount(columns, 'shape.columns');
  return checkCount(rows, 'shape.rows');
}

/** How many f64 a row of n columns takes, the reverse, and how to say it. */
type RowForm = readonly [widthOf: (columns: number) => number, columnsOf: (width: number) => number, words: string];

const COMPLEX: RowForm = [(n) => 2 * n, (width) => width / 2, '2n'];
const REAL: RowForm = [(n) => n, (width) => width, 'n'];
const SPECTRUM: RowForm = [spectrumWidth, (width) => width - 2, '2 (floor(n / 2) + 1)'];

function extentOf(values: Float64Array, shape: FourierShape, form: RowForm): [rows: number, columns: number] {
  const [widthOf, columnsOf, words] = form;
  const length = checkArray(values, 'values');
  const rows = rowsOf(shape);
  const { columns = columnsOf(length / rows) } = shape;
  if (Number.isInteger(columns) && columns > 0 && rows * widthOf(columns) === length) return [rows, columns];
  const free = form === SPECTRUM ? 'an even n from 2 up, or the n in shape.columns' : 'a whole number n from 1 up';
  const n = shape.columns === undefined ? free : `n = shape.columns (${columns})`;
  throw mustBe('values.length', `${rows > 1 ? `${rows} times ` : ''}${words}, for ${n}`, length);
}

const vectorOf = (space: Space, values: Float64Array, path = 'values'): Vector =>
  new Vector(space, values.length, copyInChecked(space, values, path));

function complex(direction: Direction, values: Float64Array, shape: FourierShape, out?: Float64Array): Float64Array {
  const [rows, columns] = extentOf(values, shape, COMPLEX);
  checkOut(out, values.length);
  return withKernels((space: Space) => {
    const data = vectorOf(space, values);
    if (direction === BACKWARD) data.combine(1 / (rows * columns), data, 0, data);
    transformPlane(space, data, rows, direction);
    return copyOutChecked(space, data.address, data.length, out);
  });
}

/** X[k] = the sum of x[j] exp(-2 pi i j k / n), for complex numbers as pairs with the real part first. */
export const fft = (values: Float64Array, shape: FourierShape = {}, out?: Float64Array): Float64Array =>
  complex(FORWARD, values, shape, out);

/** Undoes `fft`. */
export const inverseFft = (values: Float64Array, shape: FourierShape = {}, out?: Float64Array): Float64Array =>
  complex(BACKWARD, values, shape, out);

/** As `fft`, for rows of n real numbers. Each gives the complex numbers for k = 0 up to n / 2, rounded down. */
export function realFft(values: Float64Array, shape: FourierShape = {}, out?: Float64Array): Float64Array {
  const [rows, columns] = extentOf(values, shape, REAL);
  const length = rows * spectrumWidth(columns);
  checkOut(out, length);
  return withKernels((space: Space) => {
    const data = vectorOf(space, values);
    if (!isRealFourierPlane(rows, columns))
      return copyOutChecked(space, spectrumOfReal(space, data, rows).address, length, out);
    const fourier = new RealFourier(space, rows, columns);
    fourier.load(data);
    fourier.transform(FORWARD);
    return copyOutChecked(space, fourier.data.address, length, out);
  });
}

/** Undoes `realFft`. The rows are taken to have an even length, unless `shape.columns` says otherwise. */
export function inverseRealFft(values: Float64Array, shape: FourierShape = {}, out?: Float64Array): Float64Array {
  const [rows, columns] = extentOf(values, shape, SPECTRUM);
  const length = rows * columns;
  checkOut(out, length);
  return withKernels((space: Space) => {
    const data = vectorOf(space, values);
    data.combine(1 / length, data, 0, data);
    if (!isRealFourierPlane(rows, columns))
      return copyOutChecked(space, realOfSpectrum(space, data, rows, columns).address, length, out);
    const fourier = new RealFourier(space, rows, columns, data);
    const result = new Vector(space, length);
    fourier.transform(BACKWARD);
    fourier.unload(result);
    return copyOutChecked(space, result.address, length, out);
  });
}

/**
 * The product y[i] = the sum of weights[i - j + n - 1] x[j], for any n and 2n - 1 weights. For a plane of `rows` by
 * `columns` values the weights are a plane of 2 rows - 1 by 2 columns - 1, and both indices work so.
 */
export function toeplitz(weights: Float64Array, shape: FourierShape = {}): Toeplitz {
  const length = checkArray(weights, 'weights');
  const rows = rowsOf(shape);
  const width = length / (2 * rows - 1);
  if (width % 2 !== 1) throw mustBe('weights.length', `an odd multiple of 2 rows - 1 (${2 * rows - 1})`, length);
  const extent = { rows, columns: (width + 1) / 2 };
  if (shape.columns !== undefined && shape.columns !== extent.columns)
    throw mustBe('shape.columns', `${extent.columns}, to suit the weights`, shape.columns);
  const spectrum = withKernels((space: Space) => {
    copyInChecked(space, weights, 'weights');
    const { address, length: count } = toeplitzProduct(space, extent).setWeights((add) =>
      weights.forEach((weight, k) => add(Math.floor(k / width) - rows + 1, (k % width) - extent.columns + 1, weight)),
    ).spectrum;
    return copyOutChecked(space, address, count);
  });
  const resident = new Resident((space: Space) => {
    const product = toeplitzProduct(space, extent);
    product.spectrum.view().set(spectrum);
    return product;
  });
  function multiply(values: Float64Array, out?: Float64Array): Float64Array {
    checkOut(out, checkArray(values, 'values', rows * extent.columns));
    return resident.use((space, product) => {
      const vector = vectorOf(space, values);
      product.apply(vector, vector);
      return copyOutChecked(space, vector.address, vector.length, out);
    });
  }
  return { ...extent, multiply };
}
