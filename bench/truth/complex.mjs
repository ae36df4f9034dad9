// A complex number is a pair, or a real number.
const parts = (a) => (typeof a === 'number' ? [a, 0] : a);
const binary = (rule) => (a, b) => rule(parts(a), parts(b));
export const add = binary(([a, b], [c, d]) => [a + c, b + d]);
export const sub = binary(([a, b], [c, d]) => [a - c, b - d]);
export const mul = binary(([a, b], [c, d]) => [a * c - b * d, a * d + b * c]);
export const div = binary((a, [c, d]) => mul(a, [c / (c * c + d * d), -d / (c * c + d * d)]));
export const exp = ([a, b]) => [Math.exp(a) * Math.cos(b), Math.exp(a) * Math.sin(b)];
export const log = ([a, b]) => [Math.log(Math.hypot(a, b)), Math.atan2(b, a)];
