// Zvan, Forsyth and Vetzal (1998), equations 10 to 13, 22 and 23: finite volumes along one axis, with faces midway
// between the nodes. Both faces of a cell take the coefficients of its node.
import type { Faces } from '../../wasm/implicit';
import { type AddEntry, assemble } from '../../wasm/sparse/entries';
import type { CompressedRows } from '../../wasm/sparse/layout';
import type { FaceValues } from '../../numerics/two-factor/triangles';

/** The terms diffusion u'' + velocity u' - decay u along one axis of a grid, whose next node is `stride` further on. */
export interface AxisTerms {
  nodes: Float64Array;
  stride: number;
  at(node: number): { diffusion: number; velocity: number; decay: number };
}

/** For each axis, rows over `size` nodes and their limited faces. All have one pattern. */
export function volumeRows(
  size: number,
  axes: readonly AxisTerms[],
  faceValues: FaceValues,
): { rows: CompressedRows; faces: Faces }[] {
  return axes.map((own) => {
    const faces: Faces = { nodes: [], weights: [] };
    const rows = assemble(size, (add) => {
      faces.nodes.length = faces.weights.length = 0;
      const placeOnly: AddEntry = (row, column) => add(row, column, 0);
      for (let node = 0; node < size; node++) {
        for (const axis of axes)
          addCell(axis, node, faceValues, axis === own ? add : placeOnly, axis === own ? faces : undefined);
      }
    });
    return { rows, faces };
  });
}

function addCell(axis: AxisTerms, node: number, faceValues: FaceValues, add: AddEntry, faces: Faces | undefined): void {
  const { nodes, stride } = axis;
  const { diffusion, velocity, decay } = axis.at(node);
  const i = Math.floor(node / stride) % nodes.length;
  const has = (step: number): boolean => i + step >= 0 && i + step < nodes.length;
  const gap = (from: number, to: number): number => Math.abs(nodes[i + to] - nodes[i + from]);
  const link = (step: number, weight: number): void => {
    add(node, node + step * stride, weight);
    add(node, node, -weight);
  };
  const upwards = velocity > 0 ? 1 : -1;
  add(node, node, -decay);
  if (!has(-1) || !has(1)) {
    // An edge keeps only a flow from inside.
    if (has(upwards)) link(upwards, Math.abs(velocity) / gap(0, upwards));
    return;
  }
  const length = gap(-1, 1) / 2;
  for (const step of [-1, 1]) link(step, diffusion / (length * gap(0, step)));
  if (velocity === 0) return;

  for (const up of [upwards, 0]) {
    const [down, far] = [up - upwards, up + upwards];
    const weight = ((up === 0 ? -1 : 1) * Math.abs(velocity)) / length;
    // An upstream face beside a limited one would make the cell inconsistent, so one that lacks a node is central.
    const isCentral = faceValues === 'central' || (faceValues === 'van-leer' && !has(far));
    link(up, isCentral ? weight / 2 : weight);
    link(down, isCentral ? weight / 2 : 0);
    if (isCentral || faceValues === 'upstream') continue;
    link(far, 0);
    faces?.nodes.push(node, node + up * stride, node + down * stride, node + far * stride, node + far * stride);
    faces?.weights.push(weight, gap(up, down) / gap(up, far), 0);
  }
}
