/** Every file that the `exports` of a package.json lead to, under any condition. */
export const exportedFiles = (target) =>
  typeof target === 'string' ? [target] : Object.values(target).flatMap(exportedFiles);
