// Compiles each target of asconfig.json from assembly/<target>.ts and embeds it in a TypeScript module.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';
import { embed } from './lib/embed.mjs';

const { targets } = JSON.parse(readFileSync('asconfig.json', 'utf8'));
mkdirSync('src/wasm/generated', { recursive: true });

for (const [name, { outFile, textFile, importMemory }] of Object.entries(targets)) {
  const { error } = await asc.main([`assembly/${name}.ts`, '--target', name], { stderr: process.stderr });
  if (error) process.exit(1);
  if (importMemory && readFileSync(textFile, 'utf8').includes('(data '))
    throw new Error(`assembly/${name}.ts has static data, which would overwrite that of the memory's owner.`);
  const text = JSON.stringify(embed(readFileSync(outFile)));
  writeFileSync(`src/wasm/generated/${name}.ts`, `export const ${name}Binary: string = ${text};\n`);
}
