// The loops use the kernel's rational approximation (Hart and others, 1968), and C its library's erfc.
import { normalCdf } from 'freebound/kernels';
import { elementwise } from './elementary.mjs';

export const normal = {
  ...elementwise('normal', 'normalArray', normalCdf, -4, 4),
  loops({ x, result }, { count }) {
    for (let i = 0; i < count; i++) {
      const a = Math.abs(x[i]);
      let above = 33.912866078383 + a * (6.37396220353165 + a * (0.700383064443688 + a * 0.0352624965998911));
      above = 220.206867912376 + a * (221.213596169931 + a * (112.079291497871 + a * above));
      let below = 86.7807322029461 + a * (16.064177579207 + a * (1.75566716318264 + a * 0.0883883476483184));
      below = 440.413735824752 + a * (793.826512519948 + a * (637.333633378831 + a * (296.564248779674 + a * below)));
      const tail = (Math.exp(-0.5 * a * a) * above) / below;
      result[i] = x[i] < 0 ? tail : 1 - tail;
    }
  },
  c: 'for (int i = 0; i < count; i++) result[i] = 0.5 * erfc(-M_SQRT1_2 * x[i]);',
};
