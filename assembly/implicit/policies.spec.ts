import { expectEntries, floats, ints, zeros } from '../sparse/spec-support';
import { blendRows, searchJumps } from './policies';

describe('the search over jumps', () => {
  it('takes the best policy of either sense, and writes its row', () => {
    // The means are 2.5 and 1.25 where the value is 2, so the four policies give 1.5, 3, 2.25 and 2.5.
    const pairs = floats([0.5, 0.5, 1, 2, 1, 0, 0, 1, 0, 0, 0, 0, 0, 0.25, 1, 2, 0, 0, 0, 0, 1, 0, 0, 1]);
    const lattice = floats([1, 2, 3, 4]);
    const products = floats([1, 2, 3, 4]);
    const nodes = ints([0]);
    for (let sense: f64 = -1; sense <= 1; sense += 2) {
      const best = floats([-Infinity]);
      const choices = ints([0]);
      const integral = zeros(1);
      const entries = zeros(1);
      searchJumps(nodes, zeros(2), 1, lattice, 2, pairs, 2, products, floats([2]), 1, sense, best, choices, integral);
      blendRows(nodes, 1, choices, floats([10, 20, 30, 40]), 1, ints([0, 1]), nodes, entries);
      expectEntries(best, [sense > 0 ? 3 : -1.5]);
      expectEntries(integral, [sense > 0 ? 5 : 2.5]);
      expectEntries(entries, [sense > 0 ? 18 : 9]);
    }
  });
});
