// Linear elements with lumped mass on a tensor mesh that is cut into right triangles. Convection is by finite volumes on
// the median-dual cells, with the velocity frozen at the cell's node (Zvan, Forsyth and Vetzal 1998, equation 12).
import type { Faces } from '../../wasm/implicit';
import { assemble } from '../../wasm/sparse/entries';
import type { CompressedRows } from '../../wasm/sparse/layout';
import type { TensorMesh } from './mesh';
import type { Coefficients, Operator } from './operator';

/** The value on a face: the mean of its two nodes, that of the upstream one, or between the two by van Leer's limiter. */
export type FaceValues = 'central' | 'upstream' | 'van-leer';

export interface TriangleOptions {
  /** 1 cuts each rectangle from its lower left to its upper right, -1 the other way. */
  diagonal: 1 | -1;
  faces: FaceValues;
  /** The terms that this discretisation takes, of those of the operator in divergence form. Default: all. */
  part?: (terms: Coefficients) => Coefficients;
}

/** The steps to a node's six neighbours in turn, for the diagonal 1. */
const NEIGHBOURS = [
  [1, 0],
  [1, 1],
  [0, 1],
  [-1, 0],
  [-1, -1],
  [0, -1],
];

/**
 * The rows at the first and last x are zero. Those at the first and last y have three points along the edge, and a
 * one-sided difference for a drift from inside. With a limiter the rows are upstream, and the faces hold the rest.
 */
export function triangleRows(
  mesh: TensorMesh,
  operator: Operator,
  options: TriangleOptions,
): { rows: CompressedRows; faces: Faces } {
  const { x, y, ys } = mesh;
  const { diagonal, faces: faceValues, part = (terms) => terms } = options;
  const width = ys.length;
  const neighbours = NEIGHBOURS.map(([di, dj]) => di * width + diagonal * dj);
  const isInner = (node: number): boolean => node % width > 0 && node % width < width - 1;
  const whole = Array.from(x, (_, node) => operator(x[node], y[node]));
  const terms = whole.map((own, node) => part(isInner(node) ? withoutDivergence(mesh, operator, node, own) : own));
  const faces: Faces = { nodes: [], weights: [] };
  const weights = new Float64Array(6 * x.length);

  for (let node = width; node < x.length - width; node++) {
    const { conduction, flow } = isInner(node)
      ? innerCell(mesh, terms, node, neighbours)
      : edgeCell(mesh, terms[node], node, neighbours);
    flow.forEach((inflow, k) => {
      const limited =
        faceValues === 'van-leer' && inflow !== 0 && addFace(mesh, node, node + neighbours[k], inflow, faces);
      weights[6 * node + k] = conduction[k] + (limited || faceValues === 'upstream' ? Math.max(inflow, 0) : inflow / 2);
    });
  }
  const rows = assemble(x.length, (add) => {
    for (let node = 0; node < x.length; node++) {
      const hasEquation = node >= width && node < x.length - width;
      let sum = hasEquation ? terms[node].decay : 0;
      for (let k = 0; hasEquation && k < 6; k++) {
        const j = (node % width) + diagonal * NEIGHBOURS[k][1];
        if (j < 0 || j >= width) continue;
        add(node, node + neighbours[k], weights[6 * node + k]);
        sum += weights[6 * node + k];
      }
      add(node, node, -sum);
    }
  });
  return { rows, faces };
}

/** For each neighbour: the weight of its difference from the node, and the flow in through the face between them. */
interface Cell {
  conduction: number[];
  flow: number[];
}

/** The drift that remains when the diffusion is written as a divergence. */
function withoutDivergence(
  { x, y, xs, ys }: TensorMesh,
  operator: Operator,
  node: number,
  terms: Coefficients,
): Coefficients {
  const [i, j] = [Math.floor(node / ys.length), node % ys.length];
  const h = Math.min(xs[i] - xs[i - 1], xs[i + 1] - xs[i]) / 2;
  const k = Math.min(ys[j] - ys[j - 1], ys[j + 1] - ys[j]) / 2;
  if (Number.isNaN(h)) return terms;
  const [right, left] = [operator(x[node] + h, y[node]), operator(x[node] - h, y[node])];
  const [above, below] = [operator(x[node], y[node] + k), operator(x[node], y[node] - k)];
  return {
    ...terms,
    x: terms.x - (right.xx - left.xx) / (2 * h) - (above.xy - below.xy) / (4 * k),
    y: terms.y - (right.xy - left.xy) / (4 * h) - (above.yy - below.yy) / (2 * k),
  };
}

function innerCell({ x, y }: TensorMesh, terms: Coefficients[], node: number, neighbours: number[]): Cell {
  const conduction = [0, 0, 0, 0, 0, 0];
  const flow = [0, 0, 0, 0, 0, 0];
  const own = terms[node];
  let mass = 0;
  for (let k = 0; k < 6; k++) {
    const next = (k + 1) % 6;
    const p = node + neighbours[k];
    const q = node + neighbours[next];
    const signed = (x[p] - x[node]) * (y[q] - y[node]) - (x[q] - x[node]) * (y[p] - y[node]);
    const third = Math.abs(signed) / 6;
    // The gradients of the basis functions of the two neighbours, and the flux of the node's own.
    const px = (y[q] - y[node]) / signed;
    const py = (x[node] - x[q]) / signed;
    const qx = (y[node] - y[p]) / signed;
    const qy = (x[p] - x[node]) / signed;
    const xy = (own.xy + terms[p].xy + terms[q].xy) / 2;
    const fluxX = (own.xx + terms[p].xx + terms[q].xx) * (px + qx) + xy * (py + qy);
    const fluxY = xy * (px + qx) + (own.yy + terms[p].yy + terms[q].yy) * (py + qy);
    conduction[k] += third * (fluxX * px + fluxY * py);
    conduction[next] += third * (fluxX * qx + fluxY * qy);
    flow[k] += 2 * third * (own.x * px + own.y * py);
    flow[next] += 2 * third * (own.x * qx + own.y * qy);
    mass += third;
  }
  return { conduction: conduction.map((each) => each / mass), flow: flow.map((each) => each / mass) };
}

function edgeCell({ x, y, ys }: TensorMesh, terms: Coefficients, node: number, neighbours: number[]): Cell {
  const length = (x[node + neighbours[0]] - x[node + neighbours[3]]) / 2;
  const inwards = node % ys.length === 0 ? 1 : -1;
  const conduction = neighbours.map((step, k) => {
    if (k % 3 === 0) return terms.xx / (length * Math.abs(x[node + step] - x[node]));
    return step === inwards ? Math.max(terms.y / (y[node + step] - y[node]), 0) : 0;
  });
  return { conduction, flow: [terms.x / length, 0, 0, -terms.x / length, 0, 0] };
}

/**
 * The second upstream point is where the line through the face's two nodes leaves the next rectangle upstream.
 * Returns false if there is none. That face must be central: an upstream one would make its cell inconsistent, and where
 * paths gather at an edge, as they do at zero variance, refinement would not mend that.
 */
function addFace({ xs, ys }: TensorMesh, cell: number, neighbour: number, inflow: number, faces: Faces): boolean {
  const width = ys.length;
  const up = inflow > 0 ? neighbour : cell;
  const down = cell + neighbour - up;
  const i = Math.floor(up / width);
  const j = up % width;
  const di = i - Math.floor(down / width);
  const dj = j - (down % width);
  // How far the next grid lines are, in lengths of the face's own edge.
  const reachX = di === 0 ? Infinity : (xs[i + di] - xs[i]) / (xs[i] - xs[i - di]);
  const reachY = dj === 0 ? Infinity : (ys[j + dj] - ys[j]) / (ys[j] - ys[j - dj]);
  const reach = Math.min(reachX, reachY);
  if (Number.isNaN(reach)) return false;
  const cornerWeight = 1 / Math.max(reachX, reachY);
  faces.nodes.push(cell, up, down, up + di * width + dj, up + (reachX < reachY ? di * width : dj));
  faces.weights.push(inflow, cornerWeight, 1 / reach - cornerWeight);
  return true;
}
