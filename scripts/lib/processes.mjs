import { spawnSync } from 'node:child_process';

const STANDARD_ERROR = 2;

/** Runs a program and exits if it fails. Its output goes to standard error, to keep the caller's results pipeable. */
export function run(program, args, options = {}) {
  const { status, error, stdout } = spawnSync(program, args, {
    stdio: ['ignore', STANDARD_ERROR, STANDARD_ERROR],
    encoding: 'utf8',
    ...options,
  });
  if (status === 0) return stdout;
  console.error(`${stdout ?? ''}Failed: ${[program, ...args].join(' ')}${error ? ` (${error.message})` : ''}`);
  process.exit(status ?? 1);
}

/** Like `run`, but returns the program's standard output. */
export function capture(program, args, options = {}) {
  return run(program, args, { stdio: ['ignore', 'pipe', STANDARD_ERROR], ...options });
}

export function node(args, options) {
  run(process.execPath, args, options);
}

/** Runs the npm that started this script: on a script's PATH, an old one that as-pect depends on comes first. */
export function npm(args, options) {
  const cli = process.env.npm_execpath;
  if (cli?.endsWith('npm-cli.js')) node([cli, ...args], options);
  else run('npm', args, { shell: process.platform === 'win32', ...options });
}
