import { invalid } from '../request/invalid';
import { show } from '../request/wording';
import type { Outcome } from './adapt/adapt';
import { forEachNode } from './elements/basis';
import type { Mesh } from './mesh/mesh';
import type { MeshElement, ObstacleSolution } from './types';

const CONTACTS = ['lower', undefined, 'upper'] as const;

const contains = (mesh: Mesh, x: unknown, y: unknown): boolean =>
  typeof x === 'number' && typeof y === 'number' && mesh.cellAt(x, y) !== undefined;

/** `read`, for points of the domain alone. */
export const inside =
  <T>(mesh: Mesh, read: (x: number, y: number) => T) =>
  (x: number, y: number): T => {
    if (contains(mesh, x, y)) return read(x, y);
    throw invalid('point', `must be two numbers x and y in the domain; got ${show(x)} and ${show(y)}.`);
  };

function elementsOf({ minimum: { field, contact }, estimate }: Outcome): MeshElement[] {
  let unknown = 0;
  return field.mesh.cells.map((cell) => {
    const { x, y, width, height, degree, index } = cell;
    let [touching, area] = [0, 0];
    forEachNode(cell, (_x, _y, weight) => {
      touching += weight * Math.abs(contact[unknown++]);
      area += weight;
    });
    const place = { x: { min: x, max: x + width }, y: { min: y, max: y + height } };
    return { ...place, degree, error: estimate.indicators[index], contact: touching / area };
  });
}

/** What takes a pass over the mesh is computed when it is first read. */
export function solutionOf(outcome: Outcome, energy: number): ObstacleSolution {
  const { field, contact, iterations, rate } = outcome.minimum;
  const { mesh } = field;
  const { correction } = outcome.estimate;
  let elements: MeshElement[] | undefined;
  let integral: number | undefined;
  return {
    value: inside(mesh, (x, y) => field.value(x, y)),
    gradient: inside(mesh, (x, y) => field.gradient(x, y)),
    contact: inside(mesh, (x, y) => CONTACTS[contact[field.nearestUnknown(x, y)] + 1]),
    contains: (x, y) => contains(mesh, x, y),
    energy,
    get integral() {
      return (integral ??= field.integral());
    },
    get contactArea() {
      elements ??= elementsOf(outcome);
      return elements.reduce(
        (sum, { contact: share }, k) => sum + share * mesh.cells[k].width * mesh.cells[k].height,
        0,
      );
    },
    get mesh() {
      return (elements ??= elementsOf(outcome));
    },
    errorEstimate: outcome.error,
    converged: outcome.converged,
    diagnostics: { unknowns: mesh.unknowns, meshes: outcome.meshes, iterations, rate, correction },
  };
}
