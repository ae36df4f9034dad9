import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import typescript from 'typescript-eslint';
import { layers } from './scripts/eslint/layers.mjs';

const nodeGlobals = Object.fromEntries(Object.getOwnPropertyNames(globalThis).map((name) => [name, 'readonly']));

const pageNames =
  'document self Worker Blob FileReader ResizeObserver Path2D matchMedia getComputedStyle devicePixelRatio';
const addressNames = 'location history navigator sessionStorage addEventListener';
const pageGlobals = Object.fromEntries(`${pageNames} ${addressNames}`.split(' ').map((name) => [name, 'readonly']));

// AssemblyScript allows decorators on functions and variables, which TypeScript's parser rejects.
const decorator = /@(inline|lazy|unsafe|unmanaged|global|final|external\([^)]*\))/g;
const blankDecorators = {
  meta: { name: 'blank-decorators' },
  preprocess: (text) => [text.replace(decorator, (match) => ' '.repeat(match.length))],
  postprocess: (messages) => messages.flat(),
};

export default defineConfig(
  globalIgnores(['api', 'build', 'dist', 'src/wasm/generated']),
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: nodeGlobals },
    plugins: { freebound: { rules: { layers } } },
    rules: {
      'freebound/layers': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['src/**/*.ts'],
    extends: [typescript.configs.recommendedTypeCheckedOnly],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { eqeqeq: 'error' },
  },
  {
    files: ['assembly/**/*.ts'],
    processor: blankDecorators,
    rules: { '@typescript-eslint/ban-ts-comment': 'off' },
  },
  {
    files: ['**/*.cjs'],
    languageOptions: { sourceType: 'commonjs' },
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
  {
    files: ['examples/playground/**/*.js', 'test/browser/**/*.js'],
    languageOptions: { globals: pageGlobals },
    rules: {
      'no-restricted-properties': [
        'error',
        ...['innerHTML', 'outerHTML', 'insertAdjacentHTML'].map((property) => ({ property, message: 'Set text.' })),
      ],
    },
  },
  {
    files: ['test/**/*.ts'],
    rules: { '@typescript-eslint/no-explicit-any': 'off' },
  },
);
