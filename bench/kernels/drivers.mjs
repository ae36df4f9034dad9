// The package's own drivers of the kernels that take more than one call. Only a bundler can load this file.
export { MonotoneCycles } from '../../src/numerics/complementarity/multigrid';
export { kernelsModule } from '../../src/kernels/module';
export { assembler } from '../../src/wasm/assembler';
export { toeplitzProduct } from '../../src/wasm/fourier/convolution';
export { Relaxation } from '../../src/wasm/relaxation/relaxation';
export { BiCgStab } from '../../src/wasm/sparse/bicgstab';
export { sortTriplets } from '../../src/wasm/sparse/entries';
export { factorPattern } from '../../src/wasm/sparse/factor-pattern';
export { IncompleteLu } from '../../src/wasm/sparse/ilu';
export { SparseMatrix } from '../../src/wasm/sparse/matrix';
export { operatorRows } from '../../src/wasm/sparse/operator';
export { copyInIndices, Vector } from '../../src/wasm/vector';
