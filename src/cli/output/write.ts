import type { Writable } from 'node:stream';
import { CommandError, systemErrorCode } from '../command';

/**
 * Resolves once the stream has taken `text`, so that a slow reader holds the run back instead of filling memory.
 * Resolves to false if the reader has gone, as `head` does when it has seen enough.
 */
export async function write(stream: Writable, text: string): Promise<boolean> {
  if (text === '') return true;
  const error = await new Promise<Error | null | undefined>((resolve) => stream.write(text, resolve));
  if (!error) return true;
  if (systemErrorCode(error) === 'EPIPE') return false;
  throw new CommandError(`cannot write the output: ${error.message}.`);
}
