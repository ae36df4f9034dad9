// One pass of policy iteration on a tensor mesh: the best control at each node, and the row that it gives.
import { entry } from '../sparse/layout';
import { linkTips, resetArms, wideDiffusion } from './arms';
import {
  Control,
  fixedDiffusion,
  isInside,
  isMonotone,
  linkDrift,
  linkFixed,
  measureCurvatures,
  mostTaken,
  searchPerimeter,
} from './fixed';
import { isNarrow, linkLattice } from './lattice';
import { openRow, row, stencilNode, Terms, visit } from './stencil-node';

const enum Stencil {
  Hybrid,
  Wide,
  Fixed,
  Lattice,
}

const CONTROL_BYTES = 24;
/** A weight this small beside the diagonal is rounding, where a cross term cancels it exactly. */
const ROUNDING = 1e-12;
const chosen = changetype<Control>(memory.data(CONTROL_BYTES, 8));

/** Sets `chosen` to a listed control, whose a and b are shares of their ranges. */
@inline
function choose(terms: Terms, controls: usize, k: i32): void {
  const shares = changetype<Control>(controls + k * CONTROL_BYTES);
  chosen.a = terms.leastA + shares.a * (terms.mostA - terms.leastA);
  chosen.b = terms.leastB + shares.b * (terms.mostB - terms.leastB);
  chosen.rho = shares.rho;
}

/** Turns the row of L into that of 1 - length L, and returns how many of its weights were negative. */
function closeRow(length: f64, decay: f64): i32 {
  let sum: f64 = 0;
  let negative = 0;
  for (let p = row.first + 1; p < row.end; p++) sum += load<f64>(entry(row.entries, p));
  for (let p = row.first + 1; p < row.end; p++) {
    const weight = load<f64>(entry(row.entries, p));
    if (weight < -ROUNDING * abs(sum)) negative++;
    store<f64>(entry(row.entries, p), -length * weight);
  }
  store<f64>(entry(row.entries, row.first), 1 + length * (sum + decay));
  return negative;
}

/**
 * Writes the equations u - length L u = known, under the controls that make `sense` L `values` greatest. Their rows are
 * compressed, unsorted, and have up to 19 entries. stencil-node.ts has the layouts of the axes and of `allTerms`.
 * `known` has an f64 for each node or, if `byControl`, for each node and control, and then counts in the search.
 * `policy` gets each node's control, or -1 where none of the list is taken. `counts` gets the number of nodes with the
 * fixed stencil and that of negative weights. All three are f64. `slots` is an i32 of scratch for each node.
 * The lattice has its own `frame`, terms and codes of controls, which lattice.ts describes, and needs its edges held.
 */
export function bestRows(
  xs: usize,
  countX: i32,
  ys: usize,
  countY: i32,
  allTerms: usize,
  controls: usize,
  controlCount: i32,
  sense: f64,
  stencil: i32,
  arm: f64,
  factored: bool,
  frame: usize,
  starts: usize,
  columns: usize,
  entries: usize,
  slots: usize,
  policy: usize,
  counts: usize,
  values: usize,
  known: usize,
  byControl: bool,
  length: f64,
  rhs: usize,
): void {
  stencilNode.xs = xs;
  stencilNode.ys = ys;
  stencilNode.lastI = countX - 1;
  stencilNode.lastJ = countY - 1;
  stencilNode.width = countY;
  stencilNode.values = values;
  row.columns = columns;
  row.entries = entries;
  row.slots = slots;
  row.end = 0;
  memory.fill(slots, 0, 4 * countX * countY);
  resetArms();
  let leastRho: f64 = 1;
  let mostRho: f64 = -1;
  for (let k = 0; k < controlCount; k++) {
    const rho = changetype<Control>(controls + k * CONTROL_BYTES).rho;
    leastRho = min(leastRho, rho);
    mostRho = max(mostRho, rho);
  }

  let fixedNodes = 0;
  let negative = 0;
  for (let node = 0; node < countX * countY; node++) {
    const terms = changetype<Terms>(allTerms + <usize>node * offsetof<Terms>());
    const own = entry(known, byControl ? node * controlCount : node);
    let pick = -1;
    let code: f64 = -1;
    visit(node / countY, node % countY);
    openRow();
    if (terms.held == 0 && stencil == Stencil.Lattice) {
      code = linkLattice(terms, frame, load<f64>(entry(policy, node)), leastRho, mostRho, sense);
      if (isNarrow) fixedNodes++;
    } else if (terms.held == 0) {
      let taken = mostTaken(leastRho, mostRho);
      const monotone = isMonotone(terms, taken);
      const isWide = isInside() && (stencil == Stencil.Wide || (stencil == Stencil.Hybrid && !monotone));
      if (!isWide) measureCurvatures();
      if (isWide || byControl) {
        let best: f64 = -Infinity;
        pick = 0;
        for (let k = 0; k < controlCount && controlCount > 1; k++) {
          choose(terms, controls, k);
          const diffusion = isWide
            ? wideDiffusion(chosen.a, chosen.b, chosen.rho, arm, factored)
            : fixedDiffusion(chosen.a, chosen.b, chosen.rho);
          const value = sense * (length * diffusion + (byControl ? load<f64>(entry(own, k)) : 0));
          if (value > best) {
            best = value;
            pick = k;
          }
        }
        choose(terms, controls, pick);
        code = pick;
      } else searchPerimeter(terms, leastRho, mostRho, sense, chosen);

      if (isWide) {
        wideDiffusion(chosen.a, chosen.b, chosen.rho, arm, factored);
        linkTips();
      } else {
        linkFixed(chosen);
        fixedNodes++;
      }
      // The drift's stencil suits the worst control, so that it plays no part in the search.
      if (isWide) taken = Infinity;
      else if (!monotone) taken = 0;
      const a = terms.leastA;
      const b = terms.leastB;
      linkDrift(terms.driftX, countY, stencilNode.left, stencilNode.right, a * a, taken * a * terms.mostB);
      linkDrift(terms.driftY, 1, stencilNode.down, stencilNode.up, b * b, taken * b * terms.mostA);
    }
    negative += closeRow(length, terms.held == 0 ? terms.decay : 0);
    const source = terms.held != 0 ? entry(values, node) : byControl ? entry(own, pick) : own;
    store<f64>(entry(rhs, node), load<f64>(source));
    store<f64>(entry(policy, node), code);
    store<i32>(starts + 4 * <usize>(node + 1), row.end);
  }
  store<f64>(counts, fixedNodes);
  store<f64>(counts, negative, 8);
}
