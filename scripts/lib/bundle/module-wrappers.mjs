/** Node scans a CommonJS file that a module imports for its exports, which for a long one takes tens of milliseconds. */
const LONGEST_SCANNED = 1000;

/** A rollup plugin that gives each CommonJS entry an ES module with the same exports. */
export const moduleWrappers = {
  name: 'module-wrappers',
  generateBundle(_, bundle) {
    const emit = (fileName, source) => this.emitFile({ type: 'asset', fileName, source });
    for (const { isEntry, name, fileName, exports, code } of Object.values(bundle)) {
      if (!isEntry) continue;
      const isLong = code.length > LONGEST_SCANNED;
      const imported = isLong ? `${name}-link.cjs` : fileName;
      // Node would follow `module.exports = require(...)`, and scan that file too.
      if (isLong) emit(imported, `const entry = require('./${fileName}');\nmodule.exports = entry;\n`);
      emit(`${name}.mjs`, `import entry from './${imported}';\nexport const { ${exports.join(', ')} } = entry;\n`);
    }
  },
};
