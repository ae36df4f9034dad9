import { convertibles } from './kazbek-iga/convertible.mjs';

export const title = 'Kazbek, Erlangga, Amanbek and Wei, NURBS for Leland options and AFV convertibles';

export function run(report, options) {
  convertibles(report, options);
}
