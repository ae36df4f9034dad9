import { Piece, Profile } from '../../src/numerics/profile';
import { Axis, Reading, Samples } from '../../src/numerics/samples';

export const axisOf = (cells: number, place: (share: number) => number) =>
  new Axis(Float64Array.from({ length: cells + 1 }, (_, i) => place(i / cells)));

export const lines = (...pieces: [start: number, slope: number, intercept: number, tag?: number][]) =>
  new Profile(pieces.map(([start, slope, intercept, tag = 0]) => new Piece(start, slope, intercept, undefined, tag)));

export function sampled(axis: Axis, f: (x: number) => number): Profile {
  return new Profile([new Piece(0, 1, 0, new Samples(axis, axis.nodes.map(f), 0, axis.nodes.length - 1), 0)]);
}

export function readAt(profile: Profile, x: number): Reading {
  const reading = new Reading();
  profile.read(x, reading);
  return reading;
}

export const valuesAt = (profile: Profile, xs: number[]) => xs.map((x) => readAt(profile, x).value);
