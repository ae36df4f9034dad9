import { createHash } from 'node:crypto';

/** Rounds to a few digits, so that a printed request is short and yet exactly the one that was priced. */
export const rounded = (value, digits = 6) => Number(value.toPrecision(digits));

/** A stream of draws that depends on its keys alone, so that any one case can be drawn without those before it. */
export function createRandom(...keys) {
  let draws = 0;
  const unit = () => createHash('sha256').update(`${keys}:${draws++}`).digest().readUIntBE(0, 6) / 2 ** 48;
  const uniform = (min, max) => min + (max - min) * unit();
  const integer = (min, max) => Math.floor(uniform(min, max + 1));
  return {
    uniform,
    integer,
    logUniform: (min, max) => min * (max / min) ** unit(),
    chance: (probability) => unit() < probability,
    pick: (choices) => choices[integer(0, choices.length - 1)],
  };
}
