// Shows a running service's screen: in Electron where its binary is present, and otherwise in the browser.
import { spawn, type ChildProcess } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { PACKAGE_FOLDER } from './locations.ts';

/** A program that cannot start fails well within this. */
const START_MS = 3000;

/** Reads the `electron` package's own record. Importing the package would start a download instead. */
export function findElectron(packageFolder: string): string | undefined {
  const folders = createRequire(join(packageFolder, 'package.json')).resolve.paths('electron') ?? [];
  const record = folders.map((folder) => join(folder, 'electron', 'path.txt')).find((file) => existsSync(file));
  if (record === undefined) return undefined;
  const binary = join(record, '..', 'dist', readFileSync(record, 'utf8').trim());
  return existsSync(binary) ? binary : undefined;
}

function browserCommand(url: string): [string, ...string[]] {
  if (process.platform === 'darwin') return ['open', url];
  // Unlike `start`, this involves no shell.
  if (process.platform === 'win32') return ['rundll32', 'url.dll,FileProtocolHandler', url];
  return ['xdg-open', url];
}

/** Starts a program that may outlive this one. Resolves to how it failed, if it did so at once. */
function launch(command: string, ...args: string[]): Promise<string | undefined> {
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  const child: ChildProcess = spawn(command, args, { env, stdio: 'ignore', detached: true });
  child.unref();
  const { promise, resolve } = Promise.withResolvers<string | undefined>();
  const timer = setTimeout(() => resolve(undefined), START_MS);
  child.on('error', (error) => resolve(error.message));
  child.on('exit', (code, signal) => resolve(code === 0 ? undefined : `it ended with ${signal ?? `code ${code}`}`));
  return promise.finally(() => clearTimeout(timer));
}

export async function openScreen(url: string, dataFolder: string, electron: string | undefined): Promise<void> {
  if (electron === undefined) {
    console.error("Electron's binary is not installed, so the screen opens in the browser.");
  } else {
    // The shell finds the service by its data folder, which keeps the token off the command line.
    const failure = await launch(electron, PACKAGE_FOLDER, `--data=${dataFolder}`);
    if (failure === undefined) return;
    console.error(`Electron did not start (${failure}), so the screen opens in the browser.`);
  }
  const failure = await launch(...browserCommand(url));
  if (failure !== undefined) console.error(`No browser could be opened (${failure}). Open the address above in one.`);
}
