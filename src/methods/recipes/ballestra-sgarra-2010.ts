import { splitElements } from '../two-factor/split-elements';

export const ballestraSgarra2010 = splitElements({ name: 'ballestra-sgarra-2010', richardson: true });
