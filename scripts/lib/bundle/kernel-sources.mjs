// Rollup plugins that each put the WebAssembly in the form that suits some hosts, with the bundle's short names.
import { readFileSync } from 'node:fs';
import { embed } from '../embed.mjs';
import { renameExports } from './rename-exports.mjs';
import { shortNames } from './short-members.mjs';

const GENERATED = /[\\/]wasm[\\/]generated[\\/](\w+)\.js$/;
const DECODER = /[\\/]wasm[\\/]embedded\.js$/;

const bytesOf = (name) => renameExports(readFileSync(`build/${name}.wasm`), shortNames().everywhere);

/** Text that gzips well, as in the source. */
export const kernelsAsText = {
  name: 'kernels-as-text',
  load(id) {
    const name = GENERATED.exec(id)?.[1];
    return name ? `export const ${name}Binary = ${JSON.stringify(embed(bytesOf(name)))};` : null;
  },
};

/** Larger than the embedded text once gzipped, but Node decodes it natively. jsdom may have no `Buffer`. */
export const kernelsInBase64 = {
  name: 'kernels-in-base64',
  load(id) {
    if (DECODER.test(id)) {
      return `export const embeddedBytes = (text) =>
        globalThis.Buffer?.from(text, 'base64') ?? Uint8Array.from(atob(text), (each) => each.charCodeAt(0));`;
    }
    const name = GENERATED.exec(id)?.[1];
    return name ? `export const ${name}Binary = '${bytesOf(name).toString('base64')}';` : null;
  },
};

/** Files beside the code, which the host compiles ahead and gives to an import as a `WebAssembly.Module`. */
export const kernelsAsFiles = {
  name: 'kernels-as-files',
  resolveId: (source) => (source.endsWith('.wasm') ? { id: source, external: true, moduleSideEffects: false } : null),
  load(id) {
    const name = GENERATED.exec(id)?.[1];
    if (!name) return null;
    this.emitFile({ type: 'asset', fileName: `${name}.wasm`, source: bytesOf(name) });
    return `export { default as ${name}Binary } from './${name}.wasm';`;
  },
};
