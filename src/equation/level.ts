import type { Contact } from '../wasm/batch';
import type { FactorNodes } from './factor-mesh';
import type { EquationPlan } from './plan';
import type { Tables } from './tables';

/** What the marches need of the run that they belong to. */
export interface EquationLevel {
  readonly plan: EquationPlan;
  readonly level: number;
  readonly factors: FactorNodes[];
  readonly tables: Tables;
  readonly nodes: Float64Array;
  readonly steps: number;
  readonly contacts: readonly Contact[];
  iterations: number;
  finish(values: Float64Array, obstacle: Float64Array | undefined, width: number, jumpTerm?: Float64Array): void;
}
