import { invalid } from '../../request/invalid';
import { fields, isRecord, optional } from '../../request/shapes/fields';
import { list } from '../../request/shapes/lists';
import { oneOf } from '../../request/shapes/scalars';
import { pick, variant } from '../../request/shapes/unions';
import { between, wholeNumber } from '../../request/shapes/settings';
import { bdf2Steps, inParts, thetaSteps } from './multistep';
import { rungeKuttaSteps, type Tableau, TABLEAUS } from './runge-kutta';
import type { Advance, SemiDiscrete } from './system';

/** How one time step is taken. */
export type Stepper =
  | {
      /** The jump term is implicit, by a fixed-point iteration that also updates the constraint. */
      type: 'theta';
      /** The weight of the new time: 0.5, the default, is Crank-Nicolson, and 1 is fully implicit. */
      weight?: number;
      /** Rannacher's fully implicit steps after each date. Default: 2. */
      implicitSteps?: number;
      /** Each of the implicit steps is taken in so many equal parts. Default: 1. */
      implicitParts?: number;
    }
  /** The jump term is extrapolated from the last two steps. */
  | { type: 'bdf2' }
  | {
      /** The jump term is extrapolated from the last step's stages. Takes no American exercise. */
      type: 'runge-kutta';
      /** Two-stage Radau IIA (the default), Gauss or Lobatto IIIC, or any other of at least second order. */
      tableau?: 'radau' | 'gauss' | 'lobatto' | Tableau;
      /** The first step after each date. Default: 'midpoint'. */
      starter?: 'euler' | 'midpoint';
    };

type Of<Type> = Extract<Stepper, { type: Type }>;

const MOST_STAGES = 6;
const row = list(between(-100, 100), `a list of 1 to ${MOST_STAGES} numbers`, 1, MOST_STAGES);
const ownTableau = fields<Tableau>({ a: list(row, 'a list of rows', 1, MOST_STAGES), b: row, c: row });
const namedTableau = oneOf(['radau', 'gauss', 'lobatto'], '"radau", "gauss", "lobatto" or an object { a, b, c }');

export const stepper = variant<Stepper>({
  theta: fields<Of<'theta'>>({
    type: oneOf(['theta']),
    weight: optional(between(0.5, 1)),
    implicitSteps: optional(wholeNumber(0)),
    implicitParts: optional(wholeNumber(1, 16)),
  }),
  bdf2: fields({ type: oneOf(['bdf2']) }),
  'runge-kutta': fields<Of<'runge-kutta'>>({
    type: oneOf(['runge-kutta']),
    tableau: optional(pick<keyof typeof TABLEAUS | Tableau>((input) => (isRecord(input) ? ownTableau : namedTableau))),
    starter: optional(oneOf(['euler', 'midpoint'])),
  }),
});

/** Iterations within a step stop at this relative change. */
export const ITERATION_TOLERANCE = 1e-9;

export interface Integrator {
  /** The order of convergence, when combined with a space discretisation of second order. */
  order: number;
  /** Whether it can step under an obstacle or a control. */
  takesConstraints: boolean;
  /** Whether ripples from a kink are left to live on. */
  isUndamped?: boolean;
  /** Whether the step is monotone at any length. */
  isMonotone?: boolean;
  /** Whether the jump term is explicit. Steps must then be short beside the time between jumps. */
  hasExplicitJumps: boolean;
  /** Coupled solutions in a linear system, and about how many such systems a step solves. */
  stages: number;
  solves: number;
  /**
   * Where the volatility follows gamma, ripples do not cancel. A theta scheme's implicit start then lasts as long as on
   * uniform steps, since the short first steps of other time grids damp too little.
   */
  start(system: SemiDiscrete, followsGamma?: boolean): Advance;
}

/** The integrator that a `stepper` option names. Errors name the option by `path`. */
export function integratorOf(choice: Stepper, path: string): Integrator {
  const usual = { order: 2, takesConstraints: true, hasExplicitJumps: true, stages: 1, solves: 2 };
  if (choice.type === 'bdf2') return { ...usual, start: (system) => bdf2Steps(system, ITERATION_TOLERANCE) };
  if (choice.type === 'theta') {
    const { weight = 0.5, implicitSteps = 2, implicitParts = 1 } = choice;
    const start: Integrator['start'] = (system, followsGamma) =>
      inParts(
        thetaSteps(system, weight, implicitSteps, ITERATION_TOLERANCE, followsGamma ? 'covered' : 'index'),
        implicitSteps,
        implicitParts,
      );
    const isUndamped = weight === 0.5 && implicitSteps === 0;
    return {
      ...usual,
      isUndamped,
      isMonotone: weight === 1,
      order: weight === 0.5 ? 2 : 1,
      hasExplicitJumps: false,
      solves: 4,
      start,
    };
  }
  const { tableau: given = 'radau', starter = 'midpoint' } = choice;
  const tableau = typeof given === 'string' ? TABLEAUS[given] : checked(given, `${path}.tableau`);
  const start = (system: SemiDiscrete): Advance => rungeKuttaSteps(system, tableau, starter);
  return { ...usual, takesConstraints: false, stages: tableau.c.length, start };
}

function checked(tableau: Tableau, path: string): Tableau {
  const { a, b, c } = tableau;
  const sumIs = (terms: readonly number[], total: number): boolean =>
    Math.abs(terms.reduce((sum, term) => sum + term) - total) < 1e-12;
  if ([a, b, ...a].some(({ length }) => length !== c.length))
    throw invalid(path, `must have a square a, and a b, of the length of its c (${c.length}).`);
  if (new Set(c).size < c.length) throw invalid(`${path}.c`, 'must hold no number twice.');
  if (!a.every((weights, i) => sumIs(weights, c[i]))) throw invalid(`${path}.a`, 'must have rows that sum to c.');
  if (
    !sumIs(b, 1) ||
    !sumIs(
      b.map((weight, i) => weight * c[i]),
      0.5,
    )
  )
    throw invalid(`${path}.b`, 'must be of second order: its sum must be 1, and that of its products with c 0.5.');
  return tableau;
}
