export default {
  // Spec files come from the command line (see ../test-kernels.mjs).
  include: ['assembly/**/*.include.ts'],
  instantiate: (memory, createImports, instantiate, binary) => instantiate(binary, createImports({ env: { memory } })),
};
