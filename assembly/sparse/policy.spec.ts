import { chooseRows } from './policy';

const at = (values: StaticArray<f64>): usize => changetype<usize>(values);
const ints = (values: StaticArray<i32>): usize => changetype<usize>(values);

describe('choosing rows', () => {
  it('takes the best row with its load, and keeps a choice that only rounding would change', () => {
    const starts: StaticArray<i32> = [0, 2, 3, 4];
    const columns: StaticArray<i32> = [0, 1, 1, 2];
    const matrices: StaticArray<f64> = [1, 1, 1, 1, 2, 3, 2, 1 + 2e-16];
    const loads: StaticArray<f64> = [0, 0, 0, 1, -5, 0];
    const x: StaticArray<f64> = [1, 2, 3];
    for (let sense = -1; sense <= 1; sense += 2) {
      const values: StaticArray<f64> = [1, 1, 1, 1];
      const load: StaticArray<f64> = [0, 0, 0];
      const policy: StaticArray<i32> = [0, 0, 0];
      for (let pass = 0; pass < 2; pass++) {
        // prettier-ignore
        const changes = chooseRows(ints(starts), ints(columns), at(values), at(load), ints(policy), 3, at(matrices), at(loads), 2, sense, at(x));
        expect(changes).toBe(1 - pass);
      }
      const expected: f64[] = sense > 0 ? [2, 3, 1, 1, 1, 0, 0] : [1, 1, 2, 1, 0, -5, 0];
      for (let i = 0; i < 7; i++) expect(i < 4 ? values[i] : load[i - 4]).toBe(expected[i]);
    }
  });
});
