// A pricing is a coroutine that hands out its heavy work as jobs. Run side by side, pricings share SIMD lanes.
import { isTimed, unlessLate } from '../errors/time-limit';

export interface Job {
  /** Does any number of the jobs that name it. Marks those that fail, and never throws. */
  readonly runner: (jobs: never[]) => void;
  failure?: unknown;
}

/** Resumed when the jobs that it yielded are done. */
export type Task<T> = Generator<readonly Job[], T, void>;

const NO_JOBS: readonly Job[] = [];

/** Runs tasks to their ends, pooling their jobs. The failure of a job is thrown inside the task that yielded it. */
export function runTogether(tasks: readonly Task<void>[]): void {
  for (let open = tasks.map((task) => ({ task, jobs: NO_JOBS })); open.length > 0;) {
    const pools = new Map<Job['runner'], Job[]>();
    open = open.filter((each) => {
      const failed = each.jobs.find((job) => job.failure !== undefined);
      const next = failed ? each.task.throw(failed.failure) : each.task.next();
      if (!next.done) for (const job of (each.jobs = next.value)) poolOf(pools, job).push(job);
      return !next.done;
    });
    for (const [runner, jobs] of pools) runner(jobs as never[]);
  }
}

// At the top level, since a generator function that is made for each call leaves garbage in the old generation.
function* keepResult<T>(task: Task<T>, results: T[]): Task<void> {
  results.push(yield* task);
}

export function runTask<T>(task: Task<T>): T {
  const results: T[] = [];
  runTogether([keepResult(task, results)]);
  return results[0];
}

/** A task that only improves a result. Under a time limit it runs alone, and gives undefined if it is stopped. */
export function* improving<T>(task: Task<T>, moment?: number): Task<T | undefined> {
  return isTimed() ? unlessLate(() => runTask(task), moment) : yield* task;
}

/** A task that hands out some jobs, and returns them. */
export function* doing<Jobs extends readonly Job[]>(jobs: Jobs): Task<Jobs> {
  yield jobs;
  return jobs;
}

/** The runner of jobs that gain nothing from company. */
export function runEach(jobs: (Job & { run(): void })[]): void {
  for (const job of jobs) {
    try {
      job.run();
    } catch (error) {
      job.failure = error;
    }
  }
}

function poolOf(pools: Map<Job['runner'], Job[]>, { runner }: Job): Job[] {
  let pool = pools.get(runner);
  if (!pool) pools.set(runner, (pool = []));
  return pool;
}

/** A task that has no jobs to hand out. */
// eslint-disable-next-line require-yield
export function* finished<T>(result: T): Task<T> {
  return result;
}
