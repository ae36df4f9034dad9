import { alternatingDirections } from '../adi/alternating-directions';
import { recipe } from './recipe';

export const heidarpourChristara = recipe('alternatingDirections', alternatingDirections, {
  name: 'heidarpour-christara',
  splitting: 'craig-sneyd',
  theta: 1,
  mesh: 'sinh',
  penalty: 1e5,
});
