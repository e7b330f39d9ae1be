import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { resolveDataFolder } from '../core/store/data-folder.ts';

export interface ShellArguments {
  readonly dataFolder: string;
  /** Absolute, since another instance with another working folder may be the one to open it. */
  readonly program: string | undefined;
}

/** Reads `[PROGRAM] [--data DIR]`. Any other switch is Chromium's, and a Linux desktop may give the program as a URL. */
export function readArguments(args: string[]): ShellArguments {
  const { values, positionals } = parseArgs({ args, options: { data: { type: 'string' } }, strict: false });
  const program = positionals.at(0);
  return {
    dataFolder: resolveDataFolder(typeof values.data === 'string' ? values.data : undefined),
    program: program && (/^file:\/\/(localhost)?\//.test(program) ? fileURLToPath(program) : resolve(program)),
  };
}
