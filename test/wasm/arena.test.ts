import { describe, expect, it } from 'vitest';
import { embed } from '../../scripts/lib/embed.mjs';
import { KernelModule } from '../../src/wasm/arena';
import type { CoreArena, CoreKernels } from '../../src/wasm/core';
import { embeddedBytes } from '../../src/wasm/embedded';
import { coreBinary } from '../../src/wasm/generated/core';
import { errorOf } from '../request/helpers';

const newModule = () => new KernelModule<CoreKernels>(coreBinary);
const firstAddress = (module: KernelModule<CoreKernels>) => module.use((arena) => arena.allocate(1));
const read = ({ floats }: CoreArena, address: number, count: number) => [
  ...floats.subarray(address / 8, address / 8 + count),
];

function reverseByKernel(arena: CoreArena): number[] {
  const [source, target] = [arena.copyIn([1, 2, 3]), arena.allocate(3)];
  arena.kernels.copyColumn(target + 16, -8, source, 8, 3);
  return read(arena, target, 3);
}

describe('an arena', () => {
  it('hands out separate blocks on cache lines, above the static data', () => {
    newModule().use((arena) => {
      const [first, second] = [arena.allocate(9), arena.allocate(1)];
      expect(first).toBeGreaterThanOrEqual(arena.kernels.heapBase());
      expect(second).toBeGreaterThanOrEqual(first + 72);
      expect([first % 64, second % 64]).toEqual([0, 0]);
    });
  });

  it('takes its memory back, and zeroes it for the next use', () => {
    const module = newModule();
    const address = module.use((arena) => arena.copyIn([1, 2, 3]));
    module.use((arena) => {
      expect(arena.allocate(3)).toBe(address);
      expect(read(arena, address, 3)).toEqual([0, 0, 0]);
    });
  });

  it("takes back only an inner use's memory when that ends", () => {
    const module = newModule();
    module.use((arena) => {
      const outer = arena.copyIn([4, 5]);
      const inner = module.use((same) => same.copyIn([6, 7]));
      expect(arena.allocate(2)).toBe(inner);
      expect(read(arena, outer, 2)).toEqual([4, 5]);
    });
  });

  it('keeps its contents as it grows', () => {
    newModule().use((arena) => {
      const address = arena.copyIn([4, 5]);
      const large = arena.allocate(100_000);
      expect(arena.floats.byteLength).toBeGreaterThanOrEqual(large + 800_000);
      expect(read(arena, address, 2)).toEqual([4, 5]);
      expect(reverseByKernel(arena)).toEqual([3, 2, 1]);
    });
  });

  it('grows seldom under many small allocations', () => {
    const sizes = newModule().use((arena) =>
      Array.from({ length: 1000 }, () => (arena.reserve(8192), arena.floats.length)),
    );
    expect(new Set(sizes).size).toBeLessThan(60);
  });

  it('is kept for the next use unless it has grown large', () => {
    const module = newModule();
    const bytes = () => module.use(({ floats }) => floats.byteLength);
    module.use((arena) => arena.allocate(2 ** 17));
    expect(bytes()).toBeGreaterThanOrEqual(2 ** 20);
    module.use((arena) => arena.allocate(2 ** 23 + 1));
    expect(bytes()).toBeLessThan(2 ** 20);
  });

  it('is whole again after a trap', () => {
    const module = newModule();
    const address = firstAddress(module);
    const trap = (arena: CoreArena) => arena.kernels.copyColumn(arena.allocate(99), 8, arena.floats.byteLength, 8, 1);
    expect(() => module.use(trap)).toThrow(WebAssembly.RuntimeError);
    expect(firstAddress(module)).toBe(address);
    expect(module.use(reverseByKernel)).toEqual([3, 2, 1]);
  });

  it('refuses more than WebAssembly can address, and carries on', () => {
    const module = newModule();
    expect(errorOf(() => module.use((arena) => arena.allocate(2 ** 30))).code).toBe('limit-exceeded');
    expect(module.use(reverseByKernel)).toEqual([3, 2, 1]);
  });
});

it("gives the engine's own words when a module does not compile, and blames no policy", () => {
  const error = errorOf(() => firstAddress(new KernelModule('not WebAssembly')));
  expect(error).toMatchObject({
    code: 'unsupported',
    message: expect.stringContaining('it was refused: CompileError'),
  });
});

it('embeds any bytes as printable ASCII without quotes', () => {
  const bytes = Uint8Array.from({ length: 3000 }, (_, i) => (i < 256 ? i : (i * i) % 251));
  expect(embed(bytes)).toMatch(/^[(-~]+ [(-~]+$/);
  expect(embeddedBytes(embed(bytes))).toEqual(bytes);
  // Each opcode that takes a local, before every byte and before none.
  const locals = Uint8Array.from([0x20, 0x21, 0x22].flatMap((opcode) => [...bytes.keys()].flatMap((i) => [opcode, i])));
  for (const each of [locals, locals.subarray(0, -1), bytes.subarray(0, 0)])
    expect(embeddedBytes(embed(each))).toEqual(each);
});
