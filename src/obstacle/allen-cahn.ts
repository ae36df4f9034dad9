// Euler steps of the Allen-Cahn equation, each an obstacle problem: Hinrichsen-Bischoff (2022), (3.1) and (3.2).
import { endOfImprovements, timed, unconverge, unlessLate } from '../errors/time-limit';
import { between, callable, wholeNumber } from '../request/shapes/settings';
import { invalid } from '../request/invalid';
import { fields, optional } from '../request/shapes/fields';
import { oneOf } from '../request/shapes/scalars';
import { read } from '../request/shapes/shape';
import { variant } from '../request/shapes/unions';
import { rounded } from '../request/wording';
import { adapt, DEFAULTS, type Outcome } from './adapt/adapt';
import { coarsened } from './adapt/refine';
import { DEFAULT_PENALTY, type Equation, INSULATED, type Tensor } from './elements/equation';
import { Field, type TwoFactorFunction } from './elements/field';
import { anyNumber, checked, coefficient, domain, firstMesh, meshOptions } from './shapes';
import { solutionOf } from './solution';
import type { AllenCahnOptions, AllenCahnProblem, PhaseField, PhasePotential } from './types';

const MOST_STEPS = 1e6;
const IDENTITY: Tensor = [1, 0, 1];
const positive = between(1e-30, 1e30);

const problemShape = fields<AllenCahnProblem>({
  domain,
  epsilon: positive,
  initial: coefficient(anyNumber),
  timeStep: positive,
  steps: wholeNumber(1, MOST_STEPS),
  potential: optional(
    variant<PhasePotential>({
      obstacle: fields<{ type: 'obstacle' }>({ type: oneOf(['obstacle']) }),
      logarithmic: fields<Extract<PhasePotential, { type: 'logarithmic' }>>({
        type: oneOf(['logarithmic']),
        theta: positive,
        thetaC: optional(positive),
      }),
    }),
  ),
  scheme: optional(oneOf(['implicit', 'semi-implicit'])),
});

const optionsShape = fields<AllenCahnOptions>({ ...meshOptions, onStep: callable() });

/**
 * Moves a phase field by the Allen-Cahn equation, on a mesh that follows its fronts.
 * @throws {PricingError} if the problem is invalid, or an implicit step is too long to be stable.
 */
export function allenCahn(problem: AllenCahnProblem, options: AllenCahnOptions = {}): PhaseField {
  const valid = read(problemShape, problem, 'problem');
  const settings = read(optionsShape, options, 'options');
  return timed(settings.timeLimit, () => march(valid, settings), unconverge);
}

function march(
  { epsilon, timeStep, steps, initial, potential, scheme, ...valid }: AllenCahnProblem,
  { onStep, ...meshing }: AllenCahnOptions,
): PhaseField {
  const { tolerance = DEFAULTS.tolerance, degree = DEFAULTS.degree, maxUnknowns = DEFAULTS.maxUnknowns } = meshing;
  const { theta = 0, thetaC = 1 } = potential?.type === 'logarithmic' ? potential : {};
  const concavity = thetaC / epsilon ** 2;
  const isImplicit = scheme !== 'semi-implicit';
  // Rounding must not let the limit itself pass.
  if (isImplicit && timeStep * concavity > 1 - 1e-12) {
    const limit = `epsilon² / thetaC, ${rounded(1 / concavity)}`;
    throw invalid(
      'problem.timeStep',
      `must be under ${limit}, or the implicit step is unstable. Or take the semi-implicit scheme.`,
    );
  }
  const [reaction, memory] = isImplicit
    ? [1 / timeStep - concavity, 1 / timeStep]
    : [1 / timeStep, 1 / timeStep + concavity];
  const stepFrom = (previous: TwoFactorFunction): Equation => ({
    diffusion: () => IDENTITY,
    reaction: () => reaction,
    source: (x, y) => memory * previous(x, y),
    boundary: INSULATED,
    lower: () => -1,
    upper: () => 1,
    logarithm: theta / epsilon ** 2,
    penalty: DEFAULT_PENALTY,
  });

  let previous = checked(initial, 'problem.initial', 'a number from -1 to 1', -1, 1);
  let start = Field.of(firstMesh(valid.domain, meshing), previous);
  const end = endOfImprovements();
  let lastState: (() => PhaseField) | undefined;
  for (let step = 1, error = 0; ; step++) {
    const solve = (): Outcome => adapt(stepFrom(previous), start, meshing);
    const outcome = lastState ? unlessLate(solve, end) : solve();
    if (!outcome) return (lastState as () => PhaseField)();
    const { field, innerEnergy } = outcome.minimum;
    error = Math.max(error, outcome.error);
    const stateOf = (): PhaseField => {
      // The step's own energy has the reaction in place of the concave part.
      const rest = field.integral((u) => (concavity * (1 - u * u) - reaction * u * u) / 2);
      const solution = solutionOf({ ...outcome, error, converged: error <= tolerance }, epsilon * (innerEnergy + rest));
      const value = (x: number, y: number): number => Math.max(-1, Math.min(solution.value(x, y), 1));
      return { ...solution, value, time: step * timeStep };
    };
    onStep?.(stateOf());
    if (step === steps) return stateOf();
    lastState = stateOf;
    previous = (x, y) => field.value(x, y);
    // A mesh that the cap has stopped must also give way, or it could not follow the front.
    const room = Math.max(tolerance, outcome.error);
    const next =
      meshing.refinement === 'none' || meshing.refinement === 'uniform'
        ? field.mesh
        : coarsened(field.mesh, outcome.estimate.indicators, room, degree);
    start = next.unknowns <= maxUnknowns ? field.on(next) : field;
  }
}
