// Writes dist/request.schema.json, from the reader that tsc has left in build/compiled.
import { writeFileSync } from 'node:fs';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import { rollup } from 'rollup';
import { requestSchema } from './lib/request-schema.mjs';

const bundle = await rollup({ input: 'build/compiled/request/schema/request.js', plugins: [nodeResolve()] });
const { output } = await bundle.generate({ format: 'es' });
const { request } = await import(`data:text/javascript,${encodeURIComponent(output[0].code)}`);
writeFileSync('dist/request.schema.json', `${JSON.stringify(requestSchema(request.schema()), null, 2)}\n`);
