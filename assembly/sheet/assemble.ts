import { DIAGONAL, FIELDS, LOWER, UPPER } from './layout';

/**
 * Writes L = (sigma x)^2 / 2 d2/dx2 + drift x d/dx - rate into one lane of a sheet, for the nodes `first` to `last`.
 *
 * `row` is the lane's row for node 0 and `stride` the bytes to the next node's, negative in a mirrored lane.
 * At node i, sigma = earlyWeight early[i] + lateWeight late[i]. The differences are central and exact for straight
 * lines; where drift would make a neighbour's weight negative, just enough diffusion is added to prevent it.
 * Node 0 stands for x = 0, where only discounting remains, and node `count - 1` for infinity, where u grows like x.
 */
export function assembleDiffusion(
  row: usize,
  stride: i32,
  nodes: usize,
  count: i32,
  first: i32,
  last: i32,
  early: usize,
  late: usize,
  earlyWeight: f64,
  lateWeight: f64,
  drift: f64,
  rate: f64,
): void {
  const field = <usize>abs(stride) / FIELDS;
  const below = (stride > 0 ? LOWER : UPPER) * field;
  const above = (stride > 0 ? UPPER : LOWER) * field;
  for (let i = 0; i < count; i++) {
    let down: f64 = 0;
    let up: f64 = 0;
    let diagonal: f64 = 0;
    if (i >= first && i <= last) {
      if (i == 0) diagonal = -rate;
      else if (i == count - 1) diagonal = drift - rate;
      else {
        const offset = <usize>i * 8;
        const x = load<f64>(nodes + offset);
        const left = x - load<f64>(nodes + offset - 8);
        const right = load<f64>(nodes + offset + 8) - x;
        const spread = x * (earlyWeight * load<f64>(early + offset) + lateWeight * load<f64>(late + offset));
        const pushUp = drift * x * right;
        const pushDown = -drift * x * left;
        const upwind = drift > 0 ? pushUp : pushDown;
        const diffusion = spread * spread > upwind ? spread * spread : upwind;
        const width = left + right;
        down = (diffusion - pushUp) / (left * width);
        up = (diffusion - pushDown) / (right * width);
        diagonal = -(down + up) - rate;
      }
    }
    const at = row + <usize>(stride * i);
    store<f64>(at + below, down);
    store<f64>(at + DIAGONAL * field, diagonal);
    store<f64>(at + above, up);
  }
}
