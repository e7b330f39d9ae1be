// The entry point: runs the command line on import, and turns every failure into a message and an exit code.
import { CommanderError } from 'commander';
import { runCommandLine } from './commands.ts';
import { EXIT_REFUSED, EXIT_USAGE, Refusal, causeOf } from './errors.ts';

function report(error: unknown): void {
  if (error instanceof CommanderError) {
    // Commander has printed its own message, or the help.
    process.exitCode = error.exitCode === 0 ? 0 : EXIT_USAGE;
    return;
  }
  const path = (error as NodeJS.ErrnoException | undefined)?.path;
  process.stderr.write(`${error instanceof Refusal ? error.message : `${path ?? 'fairpath'}: ${causeOf(error)}`}\n`);
  process.exitCode = EXIT_REFUSED;
}

function abort(error: unknown): never {
  report(error);
  process.exit();
}

for (const stream of [process.stdout, process.stderr]) {
  // A reader that has seen enough, such as `head`, is no failure.
  stream.on('error', (error: NodeJS.ErrnoException) => error.code === 'EPIPE' || abort(error));
}
process.on('uncaughtException', abort);

runCommandLine(process.argv.slice(2)).catch(report);
