// Cuts the CommonJS build of `freebound` into a core, which prices by formulas, and parts that load on first use.
// Every `require` keeps a literal path, so bundlers and tools that trace files follow them all.
import { createRequire } from 'node:module';
import { resolve } from 'node:path';

const CORE = 'core';
const isPart = (name) => name.startsWith('part-');

/** The modules that `starts` lead to, without going into those for which `stops` holds. */
function reach(starts, getModuleInfo, stops) {
  const found = new Set(starts);
  for (const id of found) for (const next of getModuleInfo(id).importedIds) if (!stops(next)) found.add(next);
  return found;
}

/** Modules share a part if the same families lead to them, so parts never import each other in a circle. */
function chunkNames(entry, families, getModuleInfo) {
  const roots = Object.values(families).flat();
  const absent = roots.find((id) => !getModuleInfo(id));
  if (absent) throw new Error(`${absent} is listed to load on first use, but nothing imports it.`);
  const core = reach([entry], getModuleInfo, (id) => roots.includes(id));
  const names = new Map();
  for (const [family, own] of Object.entries(families)) {
    for (const id of reach(own, getModuleInfo, (each) => core.has(each)))
      names.set(id, `${names.get(id) ?? 'part'}-${family}`);
  }
  for (const id of core) if (id !== entry) names.set(id, CORE);
  return names;
}

/** Stands in for a part until one of its names is read, and then gives its variable over to the part itself. */
const standIn = (variable, load) =>
  `var ${variable} = new Proxy({}, { get: (_, name) => (${variable} = ${load})[name] });`;

/**
 * A rollup plugin. Each of the `families` lists the files of modules that, with all that only they need, stay unread
 * until they are used.
 *
 * A part is a function of the core, and the core keeps the parts. Were each to require the other, a test runner that
 * clears its modules between an import and a call would join a part to a second core, with classes of its own.
 */
export function lazyParts(entry, families) {
  let names;
  return {
    name: 'lazy-parts',
    outputOptions: (options) => ({
      ...options,
      hoistTransitiveImports: false,
      manualChunks(id, { getModuleInfo }) {
        names ??= chunkNames(resolve(entry), families, getModuleInfo);
        return names.get(id);
      },
    }),
    renderChunk(source, chunk, _, { chunks }) {
      const all = Object.values(chunks);
      const parts = all.filter(({ name }) => isPart(name)).map(({ fileName }) => fileName);
      const coreFile = all.find(({ name }) => name === CORE).fileName;
      let usesParts = false;
      const code = source.replace(/^(?:var (\S+) = )?require\('\.\/(.+)'\);$/gm, (line, variable, file) => {
        if (file === coreFile && isPart(chunk.name)) return variable ? `var ${variable} = $core;` : '';
        if (!parts.includes(file)) return line;
        usesParts = true;
        return variable ? standIn(variable, `$core.$part(${parts.indexOf(file)})`) : '';
      });
      if (isPart(chunk.name)) return code;
      const withHeading = (heading) => code.replace("'use strict';", () => `'use strict';\n${heading}`);
      if (chunk.name !== CORE) return usesParts ? withHeading(`const $core = require('./${coreFile}');`) : code;
      return withHeading(`const $core = exports, $parts = [];
        const $files = [${parts.map((file) => `() => require('./${file}')`)}];
        exports.$part = (index) => ($parts[index] ??= $files[index]()($core, {}));`);
    },
    generateBundle(_, bundle) {
      for (const chunk of Object.values(bundle)) {
        // The brackets have V8 compile it at once, and not scan it first.
        if (chunk.code && isPart(chunk.name))
          chunk.code = `module.exports=(function($core,exports){${chunk.code}\nreturn exports});\n`;
      }
    },
    // A part that the core used as it loaded would see only half of the core.
    writeBundle({ dir }, bundle) {
      const require = createRequire(import.meta.url);
      const chunks = Object.values(bundle).filter(({ code }) => code);
      require(resolve(dir, chunks.find(({ name }) => name === CORE).fileName));
      const early = chunks.find(({ name, fileName }) => isPart(name) && resolve(dir, fileName) in require.cache);
      if (early) this.error(`An import of freebound uses ${early.name}, which is listed to load on first use.`);
    },
  };
}
