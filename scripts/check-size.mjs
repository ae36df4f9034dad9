// Fails when `freebound` as a page gets it, with its chunks and the WebAssembly embedded in them, outgrows its budget.
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { rollup } from 'rollup';

const BUDGET_BYTES = 130_000;

const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
const graph = await rollup({ input: exports['.'].import.default });
// Compressed one by one, as a server would send them.
const bytes = graph.watchFiles.reduce((sum, file) => sum + gzipSync(readFileSync(file)).length, 0);
await graph.close();

const kilobytes = (count) => `${(count / 1000).toFixed(1)} KB`;
console.log(
  `freebound: ${kilobytes(bytes)} gzipped in ${graph.watchFiles.length} files, of ${kilobytes(BUDGET_BYTES)}`,
);
if (bytes >= BUDGET_BYTES) {
  console.error('The entry is over its budget.');
  process.exit(1);
}
