// The checked axes of a tensor grid.
import type { GridAxis } from '../numerics/complementarity/linear-prolongations';
import { checkArray, checkCount, checkFlag, checkKeys, isList, mustBe } from './checks';
import { MODERATE, MOST_ROWS } from './operands';

/** Returns the number of nodes. */
export function checkGrid(axes: readonly GridAxis[], path: string): number {
  if (!isList(axes) || axes.length === 0) throw mustBe(path, 'an array that is not empty', axes);
  let size = 1;
  for (const [a, axis] of axes.entries()) size *= checkAxis(axis, `${path}[${a}]`);
  return checkCount(size, path, MOST_ROWS);
}

function checkAxis(axis: GridAxis, path: string): number {
  checkKeys(axis, path, ['nodes', 'hasHeldEnds', 'delay']);
  const { nodes, hasHeldEnds = false, delay = 0 } = axis;
  if (checkArray(nodes, `${path}.nodes`) < 2) throw mustBe(`${path}.nodes.length`, 'at least 2', nodes.length);
  const index = nodes.findIndex((node, i) => !(Math.abs(node) <= MODERATE.most) || node <= nodes[i - 1]);
  if (index >= 0) throw mustBe(`${path}.nodes[${index}]`, `above the one before and ${MODERATE.words}`, nodes[index]);
  checkFlag(hasHeldEnds, `${path}.hasHeldEnds`);
  if (delay !== 0) checkCount(delay, `${path}.delay`, 8);
  return nodes.length;
}
