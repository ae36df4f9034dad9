// Small charts on logarithmic axes, two to a row, as one SVG that a documentation page can show without a script.
const WIDTH = 420;
const HEIGHT = 280;
const FRAME = { left: 50, right: WIDTH - 25, top: 35, bottom: HEIGHT - 35 };
const COLOURS = ['#0b62c4', '#c2570c'];

const tag = (name, attributes, content = '') => {
  const written = Object.entries(attributes).map(
    ([key, value]) => `${key}="${typeof value === 'number' ? Number(value.toFixed(1)) : value}"`,
  );
  return `<${name} ${written.join(' ')}>${content}</${name}>`;
};

/** Whole decades that hold `values`, laid from pixel `start` to pixel `end`. */
function logAxis(values, start, end) {
  const first = Math.floor(Math.log10(Math.min(...values)));
  const decades = Math.max(Math.ceil(Math.log10(Math.max(...values))) - first, 1);
  return {
    ticks: Array.from({ length: decades + 1 }, (_, i) => 10 ** (first + i)),
    pixel: (value) => start + ((Math.log10(value) - first) / decades) * (end - start),
  };
}

function panel({ title, lines }, labels) {
  const { left, right, top, bottom } = FRAME;
  const coordinates = (index) => Object.values(lines).flatMap((points) => points.map((point) => point[index]));
  const across = logAxis(coordinates(0), left, right);
  const up = logAxis(coordinates(1), bottom, top);
  const rule = (x1, y1, x2, y2) => tag('line', { x1, y1, x2, y2, stroke: '#ddd' });
  const grid = [
    ...across.ticks.flatMap((tick) => {
      const x = across.pixel(tick);
      return [rule(x, top, x, bottom), tag('text', { x, y: bottom + 17, 'text-anchor': 'middle' }, labels.x(tick))];
    }),
    ...up.ticks.flatMap((tick) => {
      const y = up.pixel(tick);
      return [rule(left, y, right, y), tag('text', { x: left - 6, y: y + 4, 'text-anchor': 'end' }, labels.y(tick))];
    }),
  ];
  const curves = Object.entries(lines).flatMap(([name, points], i) => {
    const fill = COLOURS[i];
    const pixels = points.map(([x, y]) => [Math.round(across.pixel(x)), Math.round(up.pixel(y))]);
    return [
      tag('polyline', { points: pixels.join(' '), fill: 'none', stroke: fill, 'stroke-width': 2 }),
      ...pixels.map(([cx, cy]) => tag('circle', { cx, cy, r: 3.5, fill })),
      tag('text', { x: right - 72 * i, y: top - 12, fill, 'text-anchor': 'end' }, name),
    ];
  });
  return [tag('text', { x: left, y: top - 12, 'font-weight': 'bold' }, title), ...grid, ...curves].join('\n');
}

/** A panel has a `title` and named `lines` of [x, y] points. `labels.x` and `labels.y` write the ticks. */
export function logLogPanels(panels, { description, labels }) {
  const [width, height] = [2 * WIDTH, Math.ceil(panels.length / 2) * HEIGHT];
  const placed = panels.map((each, i) =>
    tag('g', { transform: `translate(${(i % 2) * WIDTH} ${(i >> 1) * HEIGHT})` }, panel(each, labels)),
  );
  const content = [tag('title', { lang: 'en' }, description), tag('rect', { width, height, fill: '#fff' }), ...placed];
  const font = { 'font-family': 'sans-serif', 'font-size': 12 };
  return `${tag('svg', { xmlns: 'http://www.w3.org/2000/svg', width, height, ...font }, content.join('\n'))}\n`;
}
