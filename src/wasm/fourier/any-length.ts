// Transforms of any length. L. I. Bluestein, IEEE Trans. Audio Electroacoust. 18 (1970), makes one a convolution.
import type { Arena, Kernel } from '../arena';
import { Vector } from '../vector';
import { fourierLength, isFourierLength, rootsOfUnity } from './plan';
import { BACKWARD, type Direction, FORWARD, Fourier, type FourierKernels } from './transform';

/** What a module must export from assembly/fourier. */
export type AnyLengthKernels = FourierKernels & Record<'writeChirp' | 'copySpaced', Kernel>;

type AnyLengthArena = Arena<AnyLengthKernels>;

/** Makes the function that transforms, in place, `length` complex numbers that lie `step` bytes apart. */
function lineTransform(
  arena: AnyLengthArena,
  length: number,
  direction: Direction,
): (at: number, step: number) => void {
  const { copySpaced, multiplyComplex } = arena.kernels;
  const isDirect = isFourierLength(length);
  const fourier = new Fourier(arena, 1, isDirect ? length : fourierLength(2 * length - 1));
  const { data, columns } = fourier;
  const copy = (target: number, targetStep: number, source: number, sourceStep: number, count = length): void => {
    for (const part of [0, 8]) copySpaced(target + part, targetStep, source + part, sourceStep, count);
  };
  let transform = (): void => fourier.transform(direction);
  if (!isDirect) {
    const [chirp, spectrum] = [arena.reserve(2 * length), new Vector(arena, data.length)];
    arena.briefly(() => {
      const roots = arena.copyIn(rootsOfUnity(2 * length));
      arena.kernels.writeChirp(roots, length, direction, chirp);
      arena.kernels.writeChirp(roots, length, -direction, data.address);
    });
    copy(data.address + 16 * (columns - 1), -16, data.address + 16, 16, length - 1);
    fourier.transform(FORWARD);
    spectrum.combine(1 / columns, data, 0, data);
    transform = () => {
      data.view().fill(0, 2 * length);
      multiplyComplex(data.address, chirp, length);
      fourier.transform(FORWARD);
      multiplyComplex(data.address, spectrum.address, columns);
      fourier.transform(BACKWARD);
      multiplyComplex(data.address, chirp, length);
    };
  }
  return (at, step) => {
    copy(data.address, 16, at, step);
    transform();
    copy(at, step, data.address, 16);
  };
}

/** Transforms a row-major plane of complex numbers in place, as `Fourier` does. */
export function transformPlane(arena: AnyLengthArena, data: Vector, rows: number, direction: Direction): void {
  const columns = data.length / (2 * rows);
  if (isFourierLength(rows * columns)) return new Fourier(arena, rows, columns, data).transform(direction);
  const alongAll = (length: number, step: number, lines: number, lineStep: number): void => {
    const transform = lineTransform(arena, length, direction);
    for (let line = 0; line < lines; line++) transform(data.address + line * lineStep, step);
  };
  if (columns > 1) arena.briefly(() => alongAll(columns, 16, rows, 16 * columns));
  if (rows > 1) arena.briefly(() => alongAll(rows, 16 * columns, columns, 16));
}

/** The f64 in a row of the spectrum of `columns` real numbers. */
export const spectrumWidth = (columns: number): number => 2 * Math.floor(columns / 2) + 2;

/** Whether `RealFourier` takes a plane. */
export const isRealFourierPlane = (rows: number, columns: number): boolean =>
  columns % 2 === 0 && isFourierLength(rows * columns);

/** The spectrum of any real plane, laid out as that of `RealFourier`. */
export function spectrumOfReal(arena: AnyLengthArena, values: Vector, rows: number): Vector {
  const columns = values.length / rows;
  const width = spectrumWidth(columns);
  const [whole, half] = [new Vector(arena, 2 * values.length), new Vector(arena, rows * width)];
  arena.kernels.copySpaced(whole.address, 16, values.address, 8, values.length);
  transformPlane(arena, whole, rows, FORWARD);
  for (let row = 0; row < rows; row++) half.part(row * width, width).copy(whole.part(2 * row * columns, width));
  return half;
}

/** Undoes `spectrumOfReal`, but for the factor `rows * columns`. */
export function realOfSpectrum(arena: AnyLengthArena, half: Vector, rows: number, columns: number): Vector {
  const width = spectrumWidth(columns);
  const [whole, values] = [new Vector(arena, 2 * rows * columns), new Vector(arena, rows * columns)];
  for (let row = 0; row < rows; row++) {
    const own = whole.part(2 * row * columns, width);
    own.copy(half.part(row * width, width));
    // In the real part, each of these stands for its conjugate too.
    const mirrored = own.part(2, 2 * Math.floor((columns - 1) / 2));
    mirrored.add(1, mirrored);
  }
  transformPlane(arena, whole, rows, BACKWARD);
  arena.kernels.copySpaced(values.address, 8, whole.address, 16, values.length);
  return values;
}
