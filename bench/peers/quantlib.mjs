import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

// Debian installs its package for the system Python, which another on the PATH may hide.
const PYTHONS = ['/usr/bin/python3', 'python3'];
const JOB_SCRIPT = fileURLToPath(new URL('quantlib_job.py', import.meta.url));
const VERSION_PROBE = 'import QuantLib as ql; ql.QdFpLegendreScheme; print(ql.__version__)';

export const INSTALL_ADVICE =
  'QuantLib 1.29 or later was not found for python3, so only freebound is timed.\n' +
  'Install it with `apt-get install quantlib-python` or `python3 -m pip install QuantLib`.';

function runJob(python, job) {
  const { status, stdout, stderr } = spawnSync(python, [JOB_SCRIPT], { input: JSON.stringify(job), encoding: 'utf8' });
  if (status !== 0) throw new Error(`QuantLib failed:\n${stderr}`);
  return JSON.parse(stdout);
}

/** Native QuantLib, or undefined where no Python has it. See quantlib_job.py for what `run` takes and returns. */
export function findQuantLib() {
  for (const python of PYTHONS) {
    const { status, stdout } = spawnSync(python, ['-c', VERSION_PROBE], { encoding: 'utf8' });
    if (status === 0) return { version: stdout.trim(), run: (job) => runJob(python, job) };
  }
  return undefined;
}
