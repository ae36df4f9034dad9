import { minifySync } from 'rolldown/utils';
import { minify } from 'terser';

/** A console shows an error by the name of its class. */
const KEPT = 'PricingError';

const inlining = {
  module: true,
  ecma: 2020,
  mangle: false,
  keep_classnames: /Error$/,
  // A function of one use, once inlined as an expression, would be a new closure at every call of its caller.
  compress: { passes: 2, reduce_funcs: false },
};

/** V8 keeps a source that is all ASCII in half the memory, and no page can take it for another encoding. */
const inAscii = (code) =>
  code.replace(/[\u0080-\uffff]/g, (each) => `\\u${each.charCodeAt(0).toString(16).padStart(4, '0')}`);

/** A rollup plugin that minifies. The chunks named in `tightest` first go through terser, which is slow but saves more. */
export const minified = (tightest = []) => ({
  name: 'minified',
  async renderChunk(source, { name, fileName }, { format }) {
    const inlined = tightest.includes(name) ? (await minify(source, inlining)).code : source;
    const { code, errors } = minifySync(fileName, inlined, {
      // CommonJS too has a scope of its own, from which unused names may go.
      module: true,
      compress: { target: 'es2022' },
      mangle: { toplevel: true, reserved: [KEPT] },
    });
    if (errors.length > 0) this.error(`${fileName}: ${errors[0].message}`);
    return (format === 'cjs' ? "'use strict';" : '') + inAscii(code);
  },
});
