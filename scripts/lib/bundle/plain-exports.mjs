const EXPORTS = /export\{([^}]*)\};?\s*$/;

/** `a as b, c` as [[a, b], [c, c]]. */
const pairsIn = (list) => list.split(',').map((item) => [item.split(' as ')[0], item.split(' as ').at(-1)]);

/** The minifier counts up by the first letter, so in this order the second repeats. */
const byLastLetter = (a, b) => a.charCodeAt(a.length - 1) - b.charCodeAt(b.length - 1) || (a < b ? -1 : 1);

/** A rollup plugin that has the minified chunks of these `names` export their variables without renaming them. */
export const plainExports = (names) => ({
  name: 'plain-exports',
  generateBundle(_, bundle) {
    const chunks = Object.values(bundle).filter(({ code }) => code);
    for (const chunk of chunks.filter(({ name }) => names.includes(name))) {
      const variables = new Map(pairsIn(EXPORTS.exec(chunk.code)[1]).map(([variable, name]) => [name, variable]));
      chunk.code = chunk.code.replace(EXPORTS, () => `export{${[...variables.values()].sort(byLastLetter)}};`);
      const imported = new RegExp(`(?<=(?:im|ex)port\\{)[^}]+(?=\\}from"\\./${chunk.fileName}")`, 'g');
      const renamed = (list) => pairsIn(list).map(([name, alias]) => `${variables.get(name)} as ${alias}`);
      for (const importer of chunks) importer.code = importer.code.replace(imported, renamed);
    }
  },
});
