// Bundles what tsc has left in build/compiled. `npm run build` runs both.
import { nodeResolve } from '@rollup/plugin-node-resolve';
import terser from '@rollup/plugin-terser';
import { dts } from 'rollup-plugin-dts';
import { bundledLicences } from './scripts/lib/bundled-licences.mjs';

/** Name in dist/ → module under src/. Each also needs its line under `exports` in package.json. */
const entries = {
  index: 'index',
};

const compiled = (module, extension) => `build/compiled/${module}.${extension}`;
const inputs = (extension) =>
  Object.fromEntries(Object.entries(entries).map(([name, module]) => [name, compiled(module, extension)]));

// All entries of a format are built together, so that they share chunks and with them one PricingError class.
const output = (format, extension) => ({
  dir: 'dist',
  format,
  entryFileNames: `[name].${extension}`,
  chunkFileNames: `chunks/[hash].${extension}`,
});

const code = (input, format, extension, ...plugins) => ({
  input,
  output: output(format, extension),
  plugins: [nodeResolve(), terser({ keep_classnames: true, ecma: 2020 }), ...plugins],
  onwarn(warning, warn) {
    // The package has no dependencies, so an import left unresolved would fail on a user's machine.
    if (warning.code === 'UNRESOLVED_IMPORT') throw new Error(warning.message);
    warn(warning);
  },
});

export default [
  code({ ...inputs('js'), cli: compiled('cli/main', 'js') }, 'es', 'js', bundledLicences()),
  code(inputs('js'), 'cjs', 'cjs'),
  {
    input: inputs('d.ts'),
    output: [output('es', 'd.ts'), output('es', 'd.cts')],
    external: /^node:/,
    // Inlines the types of bundled packages, which users do not install.
    plugins: [dts({ respectExternal: true })],
  },
];
