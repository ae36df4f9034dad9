import type { Writable } from 'node:stream';

export type OutputStream = Writable & { isTTY?: boolean };

/** The standard streams, passed in so that a command can run inside a test. */
export interface Streams {
  stdin: AsyncIterable<Uint8Array>;
  stdout: OutputStream;
  stderr: OutputStream;
}

export const exitStatus = { success: 0, badRequests: 1, cannotRun: 2 } as const;

/** A subcommand, such as `price`. */
export interface Command {
  summary: string;
  help: string;
  /** Resolves to the exit status. */
  run(args: readonly string[], streams: Streams): Promise<number>;
}

/** Ends the whole run with a message for the user and no stack trace. */
export class CommandError extends Error {}

/** The code of a failed system call, such as `ENOENT`. */
export function systemErrorCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error ? String(error.code) : undefined;
}
