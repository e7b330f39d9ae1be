import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const LAUNCHER = fileURLToPath(new URL('../../../core/cli/launch.js', import.meta.url));

/** The built application, started as a user starts it, on a data folder of its own. */
export class Application {
  readonly #dataFolder = mkdtempSync(join(tmpdir(), 'fairpath-e2e-'));
  #process: ChildProcess | undefined;
  /** Beside this process's own, from the next start on. */
  readonly environment: Record<string, string> = {};

  get pid(): number | undefined {
    return this.#process?.pid;
  }

  /** Resolves to the screen's URL. */
  start(...options: string[]): Promise<string> {
    const child = spawn(process.execPath, [LAUNCHER, '--no-open', '--data', this.#dataFolder, ...options], {
      env: { ...process.env, ...this.environment },
    });
    this.#process = child;
    let stdout = '';
    let stderr = '';
    child.stderr.on('data', (chunk) => (stderr += chunk));
    return new Promise((resolve, reject) => {
      child.on('error', reject);
      child.on('close', (code) => reject(new Error(`The application ended with code ${code}:\n${stderr}`)));
      child.stdout.on('data', (chunk) => {
        stdout += chunk;
        const url = /(http:\S+)\s/.exec(stdout)?.[1];
        if (url) resolve(url);
      });
    });
  }

  /** The same, on a machine given as a profile's JSON text. */
  startOn(profile: string): Promise<string> {
    const file = join(this.#dataFolder, 'profile.json');
    writeFileSync(file, profile);
    return this.start('--machine', file);
  }

  async stop(signal: NodeJS.Signals = 'SIGTERM'): Promise<void> {
    const child = this.#process;
    if (!child || child.exitCode !== null || child.signalCode !== null) return;
    child.kill(signal);
    await once(child, 'close');
  }

  async remove(): Promise<void> {
    await this.stop();
    rmSync(this.#dataFolder, { recursive: true, force: true });
  }
}
