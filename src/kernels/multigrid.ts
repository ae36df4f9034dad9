import type { MultigridChoice } from '../numerics/complementarity/choices';
import { MonotoneCycles } from '../numerics/complementarity/multigrid';
import { read } from '../request/shapes/shape';
import { constraint as constraintShape } from '../solver/options/constraint-shape';
import { clip } from '../wasm/relaxation/rows';
import { checkKeys, checkOut, copyOutChecked } from './checks';
import { boundsOf, fillChecked, keptBounds, MODERATE } from './operands';
import { chainOf } from './prolongation-chain';
import { Resident } from './resident';
import type { Multigrid, MultigridOptions } from './sparse-types';
import { checkDiagonal, type StoredMatrix } from './stored-matrix';

export function multigridOf(stored: StoredMatrix, options: MultigridOptions): Multigrid {
  checkKeys(options, 'options', ['prolongations', 'lower', 'upper', 'smoothing', 'truncated', 'coarseObstacle']);
  const { size } = stored;
  const { smoothing, truncated, coarseObstacle } = options;
  const prolongations = chainOf(options.prolongations, size);
  const choice = read(constraintShape, { type: 'multigrid', smoothing, truncated, coarseObstacle }, 'options');
  const kept = keptBounds(options, size);
  const resident = new Resident((space) => {
    const bounds = boundsOf(space, kept, size);
    const problem = { matrix: checkDiagonal(space, stored.resident.borrow()), ...bounds, prolongations };
    const cycles = new MonotoneCycles(space, problem, choice as MultigridChoice);
    cycles.refresh();
    cycles.begin();
    return { cycles, bounds };
  });
  resident.prepare();
  return {
    cycle: (values, x, out) =>
      resident.use((space, { cycles, bounds }) => {
        const { finest } = cycles;
        checkOut(out, size);
        fillChecked(space, finest.rhs, values, 'values', MODERATE);
        fillChecked(space, finest.x, x, 'x', MODERATE);
        clip(space, finest.x, bounds);
        cycles.cycle();
        // Without a last sweep, rounding can leave a correction just beyond a bound.
        if (smoothing?.[1] === 0) clip(space, finest.x, bounds);
        return copyOutChecked(space, finest.x.address, size, out);
      }),
  };
}
