/** A rollup plugin that gives each CommonJS entry an ES module with the same exports. */
export const moduleWrappers = {
  name: 'module-wrappers',
  generateBundle(_, bundle) {
    for (const { isEntry, name, fileName, exports } of Object.values(bundle)) {
      if (!isEntry) continue;
      const source = `import entry from './${fileName}';\nexport const { ${exports.join(', ')} } = entry;\n`;
      this.emitFile({ type: 'asset', fileName: `${name}.mjs`, source });
    }
  },
};
