import { finiteDifferences } from '../method-of-lines/differences/finite-differences';
import { recipe } from './recipe';

/** The paper grades with powers from 3 to 6. The mildest has the least error, as the last steps stay short. */
export const wangMaoLi2024 = recipe('finiteDifferences', finiteDifferences, {
  name: 'wang-mao-li-2024',
  coordinate: 'log-spot',
  jumps: 'trapezoid',
  stepper: { type: 'runge-kutta', tableau: 'radau', starter: 'midpoint' },
  timeGrid: { type: 'graded', power: 3 },
});
