// Alternating minimisation and its adaptive loop: Hinrichsen-Bischoff (2022), Algorithms 5 and 6.
import { endOfImprovements, unlessLate } from '../../errors/time-limit';
import type { ObstacleArena } from '../../wasm/obstacle';
import { fits, within } from '../adapt/adapt';
import { type Estimate, estimate } from '../adapt/estimate';
import { minimise } from '../adapt/minimise';
import { refined } from '../adapt/refine';
import type { Equation } from '../elements/equation';
import { Field } from '../elements/field';
import type { Mesh } from '../mesh/mesh';
import { Functional, type Pair, type Weights } from './functional';
import type { UnitImage } from './image';
import type { SegmentOptions } from './types';

/** The last alternation's change may be this share of the tolerance, and a solver's error this share of that. */
const SHARE = 0.1;
const MOST_ALTERNATIONS = 100;
const MOST_MESHES = 100;
/** Splitting alone does not ask where the bounds are met. */
const NO_CONTACT = new Int8Array(0);

export interface Settings extends Weights, Pick<SegmentOptions, 'onAlternation'> {
  readonly tolerance: number;
  readonly maxUnknowns: number;
}

export interface Segmented {
  readonly fields: Pair<Field>;
  readonly energy: number;
  readonly error: number;
  readonly converged: boolean;
  readonly meshes: number;
  readonly alternations: number;
}

const sumOf = ({ u, z }: Pair<number>): number => u + z;

export class Alternation {
  private fields: Pair<Field>;
  private functional: Functional;
  private energy: Pair<number>;
  private alternations = 0;

  constructor(
    private readonly arena: ObstacleArena,
    private readonly image: UnitImage,
    mesh: Mesh,
    private readonly settings: Settings,
  ) {
    this.fields = { u: Field.of(mesh, () => 0), z: Field.of(mesh, () => 1) };
    this.functional = new Functional(image, mesh, settings);
    this.energy = this.functional.energyOf(this.fields);
  }

  run(): Segmented {
    const { tolerance, maxUnknowns } = this.settings;
    // The result must yet be read at every pixel.
    const end = endOfImprovements(1);
    const solve = (meshes: number): [Segmented, Omit<Estimate, 'correction'>] => {
      const isSettled = this.settle(SHARE * tolerance);
      const local = this.estimate();
      const { fields, alternations } = this;
      const converged = isSettled && local.error <= tolerance;
      return [{ fields, energy: sumOf(this.energy), error: local.error, converged, meshes, alternations }, local];
    };
    for (let last = solve(1); ;) {
      const [result, local] = last;
      const { fields, meshes } = result;
      const improved = unlessLate(() => {
        const next = local.error > tolerance && meshes < MOST_MESHES && refined(fields.u.mesh, NO_CONTACT, local, 'h');
        if (!next || !fits(next, maxUnknowns)) return undefined;
        this.fields = { u: fields.u.on(next), z: fields.z.on(next) };
        this.functional = new Functional(this.image, next, this.settings);
        this.energy = this.functional.energyOf(this.fields);
        return solve(meshes + 1);
      }, end);
      if (!improved) return result;
      last = improved;
    }
  }

  /**
   * What errors are relative to. Noise can hold most of the energy, so z goes by the edges' cost alone.
   * A blank image has no energy, so u's includes the cost of a stray pixel, and z's that of an edge across the image.
   */
  private get norms(): Pair<number> {
    const { alpha, beta } = this.settings;
    const across = (this.image.width + this.image.height) / 2;
    return {
      u: Math.sqrt(2 * sumOf(this.energy) + Math.min(alpha, beta)),
      z: Math.sqrt(2 * this.energy.z + alpha * across),
    };
  }

  /** Returns whether the relative changes fell within `goal`. */
  private settle(goal: number): boolean {
    const { functional, arena } = this;
    for (let alternation = 1; alternation <= MOST_ALTERNATIONS; alternation++) {
      let change = 0;
      const improve = (name: keyof Pair<Field>, equation: Equation): void => {
        const [before, norm] = [sumOf(this.energy), this.norms[name]];
        const { field } = within(arena, () => minimise(arena, equation, this.fields[name], SHARE * goal * norm, {}));
        this.fields = { ...this.fields, [name]: field };
        this.energy = functional.energyOf(this.fields);
        // A step to a convex problem's minimum saves at least half the square of its length in the energy norm.
        change = Math.max(change, Math.sqrt(2 * Math.abs(before - sumOf(this.energy))) / norm);
      };
      improve('u', functional.forImage(this.fields.z));
      improve('z', functional.forEdges(this.fields.u));
      this.alternations++;
      const { unknowns } = this.fields.u.mesh;
      this.settings.onAlternation?.({ unknowns, alternation, energy: sumOf(this.energy) });
      if (change <= goal) return true;
    }
    return false;
  }

  /** Relative. The indicators are those of the fields that miss the tolerance, so that one refinement serves both. */
  private estimate(): Omit<Estimate, 'correction'> {
    const { arena, functional, norms } = this;
    const { u, z } = this.fields;
    const ofImage = within(arena, () => estimate(arena, functional.forImage(z), u));
    const ofEdges = within(arena, () => estimate(arena, functional.forEdges(u), z));
    const parts = [
      ofImage.indicators.map((each, k) => Math.hypot(each, functional.unseenIn(z, u.mesh.cells[k])) / norms.u),
      ofEdges.indicators.map((each) => each / norms.z),
    ];
    const errors = parts.map((part) => Math.sqrt(part.reduce((sum, each) => sum + each * each, 0)));
    const missing = parts.filter((_, k) => errors[k] > this.settings.tolerance);
    const indicators = parts[0].map((_, k) => Math.hypot(...missing.map((part) => part[k])));
    return { indicators, error: Math.max(...errors), enriched: ofImage.enriched };
  }
}
