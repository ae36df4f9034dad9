import type { JumpLaw } from '../../numerics/jump-laws/jump-law';
import { NormalLaw } from '../../numerics/jump-laws/normal';

/** For a scheme that has accepted no other law. */
export function asNormal(law: JumpLaw): NormalLaw {
  if (law instanceof NormalLaw) return law;
  throw new TypeError(`A scheme for normal jumps was given ${law.feature}.`);
}
