import { heatEquation } from '../method-of-lines/heat/heat-equation';
import { recipe } from './recipe';

export const shiYangHuang = recipe('heatEquation', heatEquation, {
  name: 'shi-yang-huang',
  theta: 0.5,
  constraint: { type: 'fixed-point', start: 'bound' },
});
