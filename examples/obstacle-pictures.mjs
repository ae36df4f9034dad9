// Draws the pictures of docs/obstacle.md. Run: node examples/obstacle-pictures.mjs [folder]
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { allenCahn, segment, solveObstacle } from 'freebound/obstacle';
import { encodePng } from './png.mjs';

const { abs, atan2, cos, floor, hypot, max, min, PI, round, sin } = Math;
const folder = process.argv[2] ?? fileURLToPath(new URL('../docs/pictures', import.meta.url));
const GAP = 12;
const WHITE = [255, 255, 255];
const INK = [40, 48, 66];
const BLUE = [52, 110, 178];
const DEGREE_COLOURS = { 2: [176, 210, 238], 3: [253, 222, 140], 4: [240, 142, 108] };

/** Few shades keep the files small. */
const blend = (from, to, share) => from.map((part, k) => round(part + ((to[k] - part) * round(24 * share)) / 24));
const square = (low, high) => ({ x: { min: low, max: high }, y: { min: low, max: high } });

/** A square of `side` dots that shows `view`, with y upwards. */
class Panel {
  constructor(side, view, colourAt = () => WHITE) {
    Object.assign(this, { side, view, scale: side / (view.x.max - view.x.min) });
    this.dots = Array.from({ length: side * side }, (_, k) =>
      colourAt(view.x.min + ((k % side) + 0.5) / this.scale, view.y.max - (floor(k / side) + 0.5) / this.scale),
    );
  }

  /** `paint` is given a dot's colour, whether it is on an element's outline, and the element. */
  drawMesh(mesh, paint) {
    const { side, view, scale, dots } = this;
    for (const element of mesh) {
      const [left, right] = [element.x.min, element.x.max].map((x) => round((x - view.x.min) * scale));
      const [top, bottom] = [element.y.max, element.y.min].map((y) => round((view.y.max - y) * scale));
      for (let row = top; row < bottom; row++) {
        for (let column = left; column < right; column++) {
          const isOutline = row === top || column === left || max(row, column) === side - 1;
          dots[column + side * row] = paint(dots[column + side * row], isOutline, element);
        }
      }
    }
    return this;
  }
}

const outlined = (colour, isOutline) => (isOutline ? blend(colour, INK, 0.4) : colour);

function save(name, panels) {
  const { side } = panels[0];
  const colourAt = (column, row) => {
    const within = column % (side + GAP);
    return within < side ? panels[floor(column / (side + GAP))].dots[within + side * row] : WHITE;
  };
  writeFileSync(join(folder, name), encodePng(panels.length * (side + GAP) - GAP, side, colourAt));
}

/** A loaded membrane over an L-shaped frame sags onto a floor. */
function drawMembrane() {
  const [view, depth] = [square(-1, 1), 0.06];
  const domain = [
    { x: { min: -1, max: 1 }, y: { min: 0, max: 1 } },
    { x: { min: -1, max: 0 }, y: { min: -1, max: 0 } },
  ];
  const solution = solveObstacle({ domain, source: -1, lower: -depth }, { tolerance: 3e-4 });
  const shadeAt = (x, y) => {
    if (!solution.contains(x, y)) return WHITE;
    if (solution.contact(x, y)) return INK;
    return blend([236, 243, 250], BLUE, floor(min(max(-solution.value(x, y) / depth, 0), 0.99) * 8) / 8);
  };
  const byDegree = (_, isOutline, { degree }) => outlined(DEGREE_COLOURS[degree], isOutline);
  save('obstacle-mesh.png', [new Panel(512, view).drawMesh(solution.mesh, byDegree), new Panel(512, view, shadeAt)]);
}

/** A flower loses its petals and shrinks, as its front moves by its curvature. */
function drawFront() {
  const [domain, epsilon] = [square(-1, 1), 0.04];
  const initial = (x, y) => {
    const depth = 0.6 + 0.2 * cos(5 * atan2(y, x)) - hypot(x, y);
    return sin(max(-PI / 2, min(depth / epsilon, PI / 2)));
  };
  const panels = [];
  let step = 0;
  const onStep = ({ value, mesh }) => {
    if (![1, 20, 120].includes(++step)) return;
    panels.push(new Panel(320, domain, (x, y) => blend(WHITE, BLUE, (1 + value(x, y)) / 2)).drawMesh(mesh, outlined));
  };
  allenCahn({ domain, epsilon, initial, timeStep: 6e-4, steps: 120 }, { tolerance: 1, cells: 10, onStep });
  save('obstacle-front.png', panels);
}

/** A ring, a triangle and a bar on a slope, under noise. */
function drawEdges() {
  const side = 128;
  let seed = 1;
  const noise = () => (seed = (seed * 16807) % 2147483647) / 2147483647 - 0.5;
  const greyAt = (x, y) => {
    if (abs(hypot(x - 42, y - 86) - 20) < 9) return 225;
    if (y > 16 && y < 76 - 2 * abs(x - 88)) return 235;
    return abs(x - 30) < 16 && abs(y - 27) < 9 ? 190 : 30 + 0.5 * x;
  };
  const values = Uint8ClampedArray.from(
    { length: side * side },
    (_, k) => greyAt((k % side) + 0.5, floor(k / side) + 0.5) + 60 * noise(),
  );
  const { smoothedAt, edgeAt } = segment({ width: side, height: side, values });
  const grey = (level) => Array(3).fill(4 * floor(level / 4));
  const views = [
    (x, y) => grey(values[floor(x) + side * floor(y)]),
    (x, y) => grey(smoothedAt(x, y)),
    (x, y) => blend(WHITE, INK, edgeAt(x, y)),
  ];
  save(
    'obstacle-edges.png',
    views.map((colourAt) => new Panel(2 * side, square(0, side), colourAt)),
  );
}

mkdirSync(folder, { recursive: true });
drawMembrane();
drawFront();
drawEdges();
