import { finiteVolumes } from '../two-factor/finite-volumes';
import { recipe } from './recipe';

export const zvanForsythVetzalPenalty = recipe('finiteVolumes', finiteVolumes, {
  name: 'zvan-forsyth-vetzal-penalty',
  faces: 'van-leer',
  penalty: 'switching',
});
