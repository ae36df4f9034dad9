// A complex number is one v128, real part first. `turn` is (-s, s), where s is the sign of the transform's exponent.

@inline
export function turnOf(sign: f64): v128 {
  return f64x2.replace_lane(f64x2.splat(sign), 0, -sign);
}


@inline
export function swapped(z: v128): v128 {
  return v128.shuffle<f64>(z, z, 1, 0);
}

/** z times s i. */
@inline
export function turned(z: v128, turn: v128): v128 {
  return f64x2.mul(swapped(z), turn);
}

/** The two halves of a factor, as `times` takes them. With s = -1 they are those of its conjugate. */
@inline
export function realOf(at: usize): v128 {
  return v128.load_splat<f64>(at);
}


@inline
export function imaginaryOf(at: usize, turn: v128): v128 {
  return f64x2.mul(v128.load_splat<f64>(at, 8), turn);
}


@inline
export function times(z: v128, real: v128, imaginary: v128): v128 {
  return f64x2.add(f64x2.mul(z, real), f64x2.mul(swapped(z), imaginary));
}

/** Multiplies `count` complex numbers by as many others. */
export function multiplyComplex(target: usize, factors: usize, count: i32): void {
  const turn = turnOf(1);
  for (; count > 0; count--, target += 16, factors += 16) {
    v128.store(target, times(v128.load(target), realOf(factors), imaginaryOf(factors, turn)));
  }
}
