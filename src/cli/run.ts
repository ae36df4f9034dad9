import { createRequire } from 'node:module';
import { chainCommand } from './chain/chain-command';
import { type Command, CommandError, exitStatus, type Streams } from './command';
import { convergeCommand } from './converge/converge-command';
import { fitCommand } from './fit/fit-command';
import { printable } from './output/outcome';
import { write } from './output/write';
import { priceCommand } from './price-command';
import { riskCommand } from './risk/risk-command';
import { workerCommand } from './worker-command';

const commands = new Map<string, Command>([
  ['price', priceCommand],
  ['chain', chainCommand],
  ['risk', riskCommand],
  ['fit', fitCommand],
  ['converge', convergeCommand],
  ['worker', workerCommand],
]);

const overview = `Usage: freebound COMMAND [options]

Commands:
${[...commands].map(([name, { summary }]) => `  ${name.padEnd(15)}${summary}`).join('\n')}

Options:
  -h, --help     Show this text, or after a command that command's options
  -v, --version  Show the version
`;

function version(): string {
  return (createRequire(import.meta.url)('freebound/package.json') as { version: string }).version;
}

async function dispatch(args: readonly string[], streams: Streams): Promise<number> {
  const [name, ...rest] = args;
  const command = commands.get(name);
  const flags = args.includes('--') ? args.slice(0, args.indexOf('--')) : args;
  if (name === 'help' || flags.includes('--help') || flags.includes('-h')) {
    await write(streams.stdout, (command ?? commands.get(rest[0]))?.help ?? overview);
    return exitStatus.success;
  }
  if (flags.includes('--version') || flags.includes('-v')) {
    await write(streams.stdout, `${version()}\n`);
    return exitStatus.success;
  }
  if (command) return command.run(rest, streams);
  const problem = args.length === 0 ? 'name a command' : `"${name}" is not a command`;
  streams.stderr.write(`freebound: ${printable(problem)}.\n\n${overview}`);
  return exitStatus.cannotRun;
}

/** Runs the command line `args` and resolves to its exit status. */
export async function run(args: readonly string[], streams: Streams): Promise<number> {
  // A failed write is handled where it is made; without a listener it would also crash the process.
  for (const stream of [streams.stdout, streams.stderr]) stream.on('error', () => {});
  try {
    return await dispatch(args, streams);
  } catch (error) {
    if (!(error instanceof CommandError)) throw error;
    streams.stderr.write(`freebound: ${printable(error.message)}\n`);
    return exitStatus.cannotRun;
  }
}
