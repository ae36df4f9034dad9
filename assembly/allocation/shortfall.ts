// For the papers' schemes of allocation. Every read finds its own cell, so there are no lanes to fill.
import { entry } from '../sparse/layout';


@inline
function at(array: usize, index: i32): f64 {
  return load<f64>(entry(array, index));
}

/**
 * Reads `values`, which has `width` columns for each of `count` wealths, straight between wealths and with a zero at
 * `safe` as one more knot: Ma (2015), algorithm 5.1. Each of `nodes` has `group` departure points, which are moved by
 * `shift` and read in the column node % width. With a `policy`, an f64 for each node, only the point that it names is
 * read. Beyond the last wealth the value is `slope` (safe - departure), or its square. /
 */
export function shortfallAtDepartures(
  wealths: usize,
  count: i32,
  width: i32,
  departures: usize,
  nodes: i32,
  group: i32,
  values: usize,
  policy: usize,
  shift: f64,
  safe: f64,
  slope: f64,
  squared: bool,
  target: usize,
): void {
  const top = at(wealths, count - 1);
  let cell = 0;
  for (let node = 0; node < nodes; node++) {
    const column = entry(values, node % width);
    const first = node * group + (policy ? <i32>at(policy, node) : 0);
    for (let k = first, end = first + (policy ? 1 : group); k < end; k++, target += 8) {
      const departure = at(departures, k) + shift;
      if (departure >= top) {
        const gap = slope * (safe - departure);
        store<f64>(target, squared ? gap * gap : gap);
        continue;
      }
      while (cell > 0 && departure < at(wealths, cell)) cell--;
      while (departure >= at(wealths, cell + 1)) cell++;
      let left = at(wealths, cell);
      let right = at(wealths, cell + 1);
      let low = at(column, cell * width);
      let high = at(column, (cell + 1) * width);
      if (safe > left && safe <= departure) {
        left = safe;
        low = 0;
      } else if (safe > departure && safe < right) {
        right = safe;
        high = 0;
      }
      store<f64>(target, low + ((departure - left) / (right - left)) * (high - low));
    }
  }
}

/**
 * One candidate of the exhaustive search, Forsyth and Labahn's equation 9.13: the bond holds the wealth of node `first`,
 * and the wealths from there up to `end` put the rest at risk. `squares` and `means` are its outcomes at `stocks`,
 * which rise beyond every wealth. Where it beats `bestSquares`, it replaces that, `bestMeans` and `amounts`.
 */
export function tryBond(
  wealths: usize,
  first: i32,
  end: i32,
  stocks: usize,
  squares: usize,
  means: usize,
  bestSquares: usize,
  bestMeans: usize,
  amounts: usize,
): void {
  for (let k = first, cell = 0; k < end; k++) {
    const amount = at(wealths, k) - at(wealths, first);
    while (amount > at(stocks, cell + 1)) cell++;
    const share = max(amount - at(stocks, cell), 0) / (at(stocks, cell + 1) - at(stocks, cell));
    const square = at(squares, cell) + share * (at(squares, cell + 1) - at(squares, cell));
    if (square >= at(bestSquares, k)) continue;
    store<f64>(entry(bestSquares, k), square);
    store<f64>(entry(bestMeans, k), at(means, cell) + share * (at(means, cell + 1) - at(means, cell)));
    store<f64>(entry(amounts, k), amount);
  }
}
