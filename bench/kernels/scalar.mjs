/** A raw pointer that is indexed like an array, with no checks. */
const PRELUDE = `
@unmanaged class Pointer<T> {
  @inline @operator("[]") get(i: i32): T { return load<T>(changetype<usize>(this) + (<usize>i << alignof<T>())); }
  @inline @operator("[]=") set(i: i32, x: T): void { store<T>(changetype<usize>(this) + (<usize>i << alignof<T>()), x); }
}`;

export const holdsIndices = (array) => array instanceof Int32Array;

/** The source of a function's body, braces included. */
export const bodyOf = (loops) => String(loops).slice(String(loops).indexOf(') {') + 1);

/**
 * The source of a function from a kernel's arrays to a run of its `loops`. With its sizes and arrays as constants, as C
 * has them, JavaScript is up to three times faster.
 */
export const specialisedSource = ({ arrays, sizes, loops }) => `(given) => {
  const { ${Object.keys(arrays)} } = given;
  ${Object.entries(sizes)
    .map(([size, value]) => `const ${size} = ${value};`)
    .join(' ')}
  return () => ${bodyOf(loops)};
}`;

/** Compiles the body of a kernel's JavaScript `loops` as AssemblyScript without SIMD, to a function `run`. */
export async function compileScalar({ name, arrays, sizes, loops }) {
  const { default: asc } = await import('assemblyscript/asc');
  const source = [
    PRELUDE,
    ...Object.entries(sizes).map(([size, value]) => `const ${size}: i32 = ${value};`),
    `export function run(${Object.keys(arrays).map((key) => `${key}: Pointer<${holdsIndices(arrays[key]) ? 'i32' : 'f64'}>`)}): void`,
    bodyOf(loops),
  ].join('\n');
  const options = { optimizeLevel: 3, shrinkLevel: 0, runtime: 'stub', disable: ['simd'] };
  const { error, stderr, binary } = await asc.compileString(source, options);
  if (error) throw new Error(`The loops of ${name} are not AssemblyScript:\n${stderr}`);
  return binary;
}
