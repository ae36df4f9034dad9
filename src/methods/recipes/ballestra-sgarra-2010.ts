import { splitElements } from '../two-factor/split-elements';
import { recipe } from './recipe';

export const ballestraSgarra2010 = recipe('splitElements', splitElements, {
  name: 'ballestra-sgarra-2010',
  richardson: true,
});
