import { resolve, sep } from 'node:path';

/** Folders of src/, the lower layers first. What they leave out comes last. */
const FOLDERS = [
  ...['request', 'models', 'contracts', 'wasm', 'numerics', 'problem', 'accuracy', 'solver'],
  ...['common', 'formulas', 'deterministic', 'sliding-grid', 'grid', 'asian', 'convertible', 'multi-asset'].map(
    (name) => `engines/${name}`,
  ),
];

/** Rollup orders modules as its entries import them, and takes the entries by their ids. This one is the first. */
const FIRST_ENTRY = '\0by-folder';

/**
 * A rollup plugin that orders the modules behind `entry` folder by folder, as far as their imports allow. Gzip looks
 * back only 32 KB, so it gains where like code is close together.
 */
export const byFolder = (entry) => ({
  name: 'by-folder',
  buildStart() {
    this.emitFile({ type: 'chunk', id: FIRST_ENTRY, fileName: 'by-folder.js' });
  },
  resolveId: (source) => (source === FIRST_ENTRY ? source : null),
  async load(id) {
    if (id !== FIRST_ENTRY) return null;
    const modules = new Set([(await this.resolve(resolve(entry))).id]);
    for (const each of modules)
      for (const next of (await this.load({ id: each, resolveDependencies: true })).importedIds) modules.add(next);
    const within = (folder) => [...modules].filter((each) => each.startsWith(resolve(entry, '..', folder) + sep));
    return FOLDERS.flatMap(within)
      .map((each) => `import ${JSON.stringify(each)};`)
      .join('\n');
  },
  generateBundle(_, bundle) {
    delete bundle['by-folder.js'];
  },
});
