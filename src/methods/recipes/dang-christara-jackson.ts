import { alternatingDirections } from '../adi/alternating-directions';
import { recipe } from './recipe';

export const dangChristaraJackson = recipe('alternatingDirections', alternatingDirections, {
  name: 'dang-christara-jackson',
  splitting: 'factorised',
  mesh: 'uniform',
  penalty: 1e7,
});
