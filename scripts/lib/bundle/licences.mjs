import { readFileSync } from 'node:fs';

const licenceFiles = {
  valibot: ['valibot/LICENSE.md'],
  // Parts of its standard library are compiled into the kernels.
  assemblyscript: ['assemblyscript/NOTICE', 'assemblyscript/LICENSE'],
  papaparse: ['papaparse/LICENSE'],
  'pure-rand': ['pure-rand/LICENSE'],
  'ml-levenberg-marquardt': ['ml-levenberg-marquardt/LICENSE'],
  'ml-matrix': ['ml-matrix/LICENSE'],
  'ml-array-rescale': ['ml-array-rescale/LICENSE'],
  'ml-array-min': ['ml-array-min/LICENSE'],
  'ml-array-max': ['ml-array-max/LICENSE'],
  'is-any-array': ['is-any-array/LICENSE'],
};

const packageOf = (moduleId) => /.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(moduleId)?.[1];

/** A rollup plugin that ships the licences of bundled packages, and refuses a package whose licence is not listed. */
export function bundledLicences() {
  return {
    name: 'bundled-licences',
    generateBundle() {
      for (const moduleId of this.getModuleIds()) {
        // Only the part below the project counts: the project itself may sit in a node_modules folder.
        const name = packageOf(moduleId.replace(process.cwd(), '').replaceAll('\\', '/'));
        if (name && !licenceFiles[name]) this.error(`${name} is bundled: list it in scripts/lib/bundle/licences.mjs`);
      }
      const sections = Object.entries(licenceFiles).map(([name, files]) =>
        [`===== ${name} =====\n`, ...files.map((file) => readFileSync(`node_modules/${file}`, 'utf8'))].join('\n'),
      );
      this.emitFile({ type: 'asset', fileName: 'THIRD-PARTY-LICENSES.txt', source: sections.join('\n') });
    },
  };
}
