import { describe, expect, it } from 'vitest';
import { finished, type Job, runTask, runTogether, type Task } from '../../src/accuracy/task';

interface Root extends Job {
  value: number;
}

/** Tasks that take square roots by jobs, and the batches in which those arrived. */
function rootTaker() {
  const batches: number[][] = [];
  function runner(jobs: Root[]): void {
    batches.push(jobs.map(({ value }) => value));
    for (const job of jobs) {
      if (job.value < 0) job.failure = new RangeError('negative');
      else job.value = Math.sqrt(job.value);
    }
  }
  function* roots(value: number, count: number): Task<number> {
    const job: Root = { runner, value };
    for (let i = 0; i < count; i++) yield [job];
    return job.value;
  }
  return { batches, roots };
}

/** Each task's result, or the message of its error. */
function runTasks(tasks: Task<number>[]) {
  const results: (number | string)[] = [];
  function* record(task: Task<number>, index: number): Task<void> {
    try {
      results[index] = yield* task;
    } catch (error) {
      results[index] = `${index}: ${(error as Error).message}`;
    }
  }
  runTogether(tasks.map(record));
  return results;
}

describe('runTogether', () => {
  it('pools the jobs of each round, and returns results in order', () => {
    const { batches, roots } = rootTaker();
    expect(runTasks([roots(256, 3), finished(7), roots(9, 1), roots(625, 2)])).toEqual([2, 7, 3, 5]);
    expect(batches).toEqual([[256, 9, 625], [16, 25], [4]]);
  });

  it('gives a runner its own jobs only', () => {
    const [a, b] = [rootTaker(), rootTaker()];
    runTasks([a.roots(1, 1), b.roots(4, 1), a.roots(9, 1)]);
    expect([a.batches, b.batches]).toEqual([[[1, 9]], [[4]]]);
  });

  it('lets neither a failed job nor a throw spoil another task', () => {
    const { batches, roots } = rootTaker();
    function* throwing(): Task<number> {
      yield* roots(4, 1);
      throw new Error('thrown');
    }
    const results = runTasks([roots(-1, 2), roots(256, 3), throwing(), roots(81, 2)]);
    expect(results).toEqual(['0: negative', 2, '2: thrown', 3]);
    expect(batches[1]).toEqual([16, 9]);
  });
});

it('runTask returns the result or throws the failure', () => {
  const { roots } = rootTaker();
  expect(runTask(roots(16, 2))).toBe(2);
  expect(() => runTask(roots(-1, 1))).toThrow(RangeError);
});
