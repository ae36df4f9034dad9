import { finiteVolumes } from '../two-factor/finite-volumes';

export const zvanForsythVetzalPenalty = finiteVolumes({
  name: 'zvan-forsyth-vetzal-penalty',
  faces: 'van-leer',
  penalty: 'switching',
});
