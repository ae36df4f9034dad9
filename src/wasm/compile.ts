import { PricingError } from '../errors/pricing-error';
import { embeddedBytes } from './embedded';

/** A module as embedded text or, in the build for workerd, as the host has compiled it. */
export type KernelBinary = string | WebAssembly.Module;

/** A module whose one function returns a vector of zeros. */
const SIMD_PROBE = [
  0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123, 3, 2, 1, 0, 10, 8, 1, 6, 0, 65, 0, 253, 15, 11,
];

function hindrance(cause: unknown): string {
  if (typeof WebAssembly === 'undefined') return 'this engine has no WebAssembly, or has it turned off.';
  // A Content Security Policy forbids compiling, but not validating.
  if (!WebAssembly.validate(new Uint8Array(SIMD_PROBE))) return 'this engine, or its processor, has no SIMD.';
  const words = String(cause);
  let remedy = '';
  // Chromium and Safari name the keyword that the policy lacks, and Firefox the policy.
  if (/unsafe-eval|CSP|Security Policy/.test(words))
    remedy = " (under a Content Security Policy, allow 'wasm-unsafe-eval')";
  else if (words.includes('embedder')) remedy = " (in Cloudflare Workers, bundle with the export condition 'workerd')";
  return `it was refused${remedy}: ${words}`;
}

/** Compiles kernels, or says what the engine lacks. */
export function compile(binary: KernelBinary): WebAssembly.Module {
  if (typeof binary !== 'string') return binary;
  try {
    return new WebAssembly.Module(embeddedBytes(binary));
  } catch (cause) {
    throw new PricingError('unsupported', `freebound needs WebAssembly with SIMD, but ${hindrance(cause)}`);
  }
}
