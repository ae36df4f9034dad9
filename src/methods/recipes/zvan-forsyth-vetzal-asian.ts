import { fluxLimited } from '../asian/flux-limited';

export const zvanForsythVetzalAsian = fluxLimited({ name: 'zvan-forsyth-vetzal-asian', faces: 'van-leer', theta: 0.5 });
