import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';

/** The service runs from real files beside the archive, since workers and native modules cannot load from inside it. */
export function unpacked(path: string): string {
  return path.replace(/([\\/])app\.asar([\\/])/, '$1app.asar.unpacked$2');
}

/**
 * Runs `fairpath --no-open`, which becomes the service or finds the running one, and resolves to the URL it prints.
 * The process is detached: the machine must outlive a crash of the window.
 */
export function spawnService(executable: string, cliFile: string, dataFolder: string): Promise<string> {
  const child = spawn(executable, [cliFile, '--no-open', `--data=${dataFolder}`], {
    env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' },
    stdio: ['ignore', 'pipe', 'pipe'],
    detached: true,
    windowsHide: true,
  });
  return new Promise((resolve, reject) => {
    let complaint = '';
    child.stderr.setEncoding('utf8').on('data', (text: string) => (complaint += text));
    child.on('error', reject);
    child.on('close', (code, signal) =>
      reject(new Error(complaint.trim() || `The service ended (${code ?? signal}).`)),
    );
    createInterface(child.stdout).once('line', (url) => {
      resolve(url);
      child.stdout.destroy();
      child.stderr.destroy();
      child.unref();
    });
  });
}
