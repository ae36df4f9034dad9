import { describe, expect, it } from 'vitest';
import { type GreyImage, segment, type SegmentOptions } from '../../src/obstacle/index';
import { expectWithin } from '../support';

const { abs, cosh, floor, hypot, max, sqrt, tanh } = Math;

const imageOf = (width: number, height: number, greyAt: (x: number, y: number) => number): GreyImage => ({
  width,
  height,
  values: Array.from({ length: width * height }, (_, k) => greyAt((k % width) + 0.5, floor(k / width) + 0.5)),
});

function noisyDisc(side: number, radius: number): { image: GreyImage; distances: number[] } {
  let seed = 1;
  const noise = (): number => (seed = (seed * 16807) % 2147483647) / 2147483647 - 0.5;
  const distances = Array.from(imageOf(side, side, (x, y) => hypot(x - side / 2, y - side / 2) - radius).values);
  const values = Uint8ClampedArray.from(distances, (distance) => (distance < 0 ? 200 : 60) + 50 * noise());
  return { image: { width: side, height: side, values }, distances };
}

/** Minimises the sum of links[k] (v[k + 1] - v[k])² / 2 + masses[k] v[k]² / 2 - loads[k] v[k]. */
function chain(links: number[], masses: number[], loads: number[]): number[] {
  const pivots = masses.map((mass, k) => mass + (links[k - 1] ?? 0) + (links[k] ?? 0));
  const v = [...loads];
  for (let k = 1; k < v.length; k++) {
    pivots[k] -= links[k - 1] ** 2 / pivots[k - 1];
    v[k] += (links[k - 1] * v[k - 1]) / pivots[k - 1];
  }
  for (let k = v.length - 1; k >= 0; k--) v[k] = (v[k] + (links[k] ?? 0) * (v[k + 1] ?? 0)) / pivots[k];
  return v;
}

/** A unit step amid a line, by fine differences: u at the cells' centres, and z between them. */
function stepOnLine(length: number, { alpha, beta, epsilon, eta }: Record<string, number>) {
  const h = 1 / 200;
  const g = Array.from({ length: length / h }, (_, k) => +((k + 0.5) * h > length / 2));
  const pull = (h * alpha) / (4 * epsilon);
  let [u, z] = [g, g.slice(1).map(() => 1)];
  for (let round = 0; round < 60; round++) {
    u = chain(
      z.map((each) => (each ** 2 + eta) / h),
      g.map(() => beta * h),
      g.map((each) => beta * h * each),
    );
    const masses = z.map((_, k) => pull + (u[k + 1] - u[k]) ** 2 / h);
    z = chain(
      z.slice(1).map(() => (alpha * epsilon) / h),
      masses,
      z.map(() => pull),
    );
  }
  const terms = [
    ...u.map((each, k) => beta * h * (each - g[k]) ** 2),
    ...z.map((each, k) => ((each ** 2 + eta) * (u[k + 1] - u[k]) ** 2) / h + pull * (1 - each) ** 2),
    ...z.slice(1).map((each, k) => (alpha * epsilon * (each - z[k]) ** 2) / h),
  ];
  return {
    energy: terms.reduce((sum, each) => sum + each) / 2,
    smoothedAt: (x: number) => (u[Math.round(x / h) - 1] + u[Math.round(x / h)]) / 2,
    edgeAt: (x: number) => 1 - z[Math.round(x / h) - 1],
  };
}

describe('segment', () => {
  it('leaves a constant image as it is', () => {
    const result = segment(imageOf(37, 5, () => 7));
    expect(result).toMatchObject({ converged: true, diagnostics: { meshes: 1 } });
    expect(new Set(result.smoothed)).toEqual(new Set([7]));
    expectWithin(max(...result.edges), 0, 1e-12);
    expectWithin(result.energy, 0, 1e-12);
  });

  it.each([1e5, 1e50])('smooths a step by the closed form when edges cost %d', (alpha) => {
    const [beta, eta] = [0.2, 0.25];
    const rate = sqrt(beta / (1 + eta));
    const result = segment(
      imageOf(22, 3, (x) => (x < 11 ? 10 : 14)),
      { alpha, beta, eta, tolerance: 0.04 },
    );
    expect(result.converged).toBe(true);
    expectWithin(result.energy, (3 * 4 * beta * tanh(11 * rate)) / rate, 0.03);
    for (let i = 0; i < 11; i++)
      expectWithin(result.smoothed[22 + i], 10 + (2 * cosh(rate * (i + 0.5))) / cosh(11 * rate), 0.02);
  });

  it.each(['x', 'y'])('matches the profile and energy of a step along %s', (axis) => {
    const weights = { alpha: 0.02, beta: 0.3, epsilon: 0.85, eta: 0.01 };
    const line = stepOnLine(20, weights);
    const image = axis === 'x' ? imageOf(20, 2, (x) => +(x > 10)) : imageOf(2, 20, (_, y) => +(y > 10));
    const result = segment(image, { ...weights, tolerance: 0.1 });
    expect(result.converged).toBe(true);
    expectWithin(result.energy / 2 / line.energy, 1, 0.1 ** 2);
    for (const t of [2, 7, 9, 9.5, 9.75, 10, 10.5, 13]) {
      const [x, y] = axis === 'x' ? [t, 0.7] : [0.7, t];
      expectWithin(result.smoothedAt(x, y), line.smoothedAt(t), 0.005);
      expectWithin(result.edgeAt(x, y), line.edgeAt(t), 0.005);
    }
  });

  it('finds the rim of a noisy disc, and never raises the energy on a mesh', () => {
    const { image, distances } = noisyDisc(40, 11);
    const states: { alternation: number; energy: number }[] = [];
    const result = segment(image, { onAlternation: (state) => states.push(state) });
    expect(result.converged).toBe(true);
    for (let angle = 0; angle < 6.28; angle += 0.1)
      expect(result.edgeAt(20 + 11 * Math.cos(angle), 20 + 11 * Math.sin(angle))).toBeGreaterThan(0.75);
    distances.forEach((distance, k) => {
      if (abs(distance) < 4) return;
      expect(result.edges[k]).toBeLessThan(0.2);
      expectWithin(result.smoothed[k], distance < 0 ? 200 : 60, 8);
    });
    const savings = states.flatMap(({ alternation, energy }, k) =>
      alternation > 1 ? [states[k - 1].energy - energy] : [],
    );
    expect(savings.length).toBeGreaterThan(5);
    expect(Math.min(...savings)).toBeGreaterThanOrEqual(0);
    expect(states[states.length - 1].energy).toBe(result.energy);
  });

  it('finds a speck that is far smaller than the first elements', () => {
    const { edges, smoothed, converged } = segment(imageOf(512, 512, (x, y) => +(hypot(x - 301, y - 77) < 3)));
    expect(converged).toBe(true);
    expect(smoothed[301 + 512 * 77]).toBeGreaterThan(0.8);
    expect(edges[303 + 512 * 77]).toBeGreaterThan(0.75);
  });

  it('does not depend on the scale of the greys', () => {
    const [unit, scaled] = [1, -1e6].map((scale) => segment(imageOf(12, 4, (x) => 3 + scale * +(x > 5))));
    expectWithin(scaled.energy / unit.energy / 1e12, 1, 1e-3);
    unit.edges.forEach((edge, k) => expectWithin(scaled.edges[k], edge, 1e-3));
  });

  it('stops at the cap on unknowns, on a large image too', () => {
    const result = segment(noisyDisc(1024, 300).image, { maxUnknowns: 5000 });
    expect(result.converged).toBe(false);
    expect(result.diagnostics.unknowns).toBeLessThanOrEqual(5000);
    expect(result.mesh.reduce((area, { x, y }) => area + (x.max - x.min) * (y.max - y.min), 0)).toBe(1024 ** 2);
    expectWithin(result.smoothed[512 + 1024 * 512], 200, 2);
  });

  const small = { width: 2, height: 2, values: [0, 1, 2, 3] };
  it.each<[string, object, object?]>([
    ['image.width', { width: 1.5 }],
    ['image.height', { height: undefined }],
    ['image.values', { values: [1, 2, 3] }],
    ['image.values', { values: '0123' }],
    ['image.values[2]', { values: Float32Array.of(0, 1, NaN, 3) }],
    ['image.values[0]', { values: new BigInt64Array(4) }],
    ['image.data', { data: [] }],
    ['options.alpha', {}, { alpha: 1e-20 }],
    ['options.eta', {}, { eta: 0 }],
    ['options.degree', {}, { degree: 2 }],
    ['options.maxUnknowns', imageOf(8, 8, (x) => x), { maxUnknowns: 16 }],
  ])('refuses a bad %s', (path, changes, options) => {
    const run = () => segment({ ...small, ...changes }, options as SegmentOptions);
    expect(run).toThrow(expect.objectContaining({ name: 'PricingError', path }));
  });

  it('refuses a point outside the image', () => {
    expect(() => segment(small).edgeAt(2.1, 0)).toThrow(/in the domain/);
  });
});
