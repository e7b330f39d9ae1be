import { spawn } from 'node:child_process';
import { join, parse, relative } from 'node:path';
import { createInterface } from 'node:readline';

/** The service runs from real files beside the archive, since workers and native modules cannot load from inside it. */
export function unpacked(path: string): string {
  return path.replace(/([\\/])app\.asar([\\/])/, '$1app.asar.unpacked$2');
}

/** Its arguments are the command's file within the image, the switch that is only for the image's launcher, and the rest. */
const RUN_IN_IMAGE =
  "process.argv.splice(1, 2, require('node:path').join(process.env.APPDIR, process.argv[1])); require('node:module').runMain()";

/**
 * An AppImage may be unmounted when the process that it started ends, which would kill the service at its next read.
 * So the service starts the image anew. The image's launcher puts --no-sandbox first, which Node refuses, unless it
 * finds that among the arguments.
 */
function commandFor(executable: string, cliFile: string, { APPIMAGE, APPDIR }: NodeJS.ProcessEnv): string[] {
  // A program that another AppImage has started inherits that one's variables.
  if (!APPIMAGE || !APPDIR || !cliFile.startsWith(join(APPDIR, '/'))) return [executable, cliFile];
  return [APPIMAGE, '--eval', RUN_IN_IMAGE, '--', relative(APPDIR, cliFile), '--no-sandbox'];
}

/**
 * Runs `fairpath --no-open`, which becomes the service or finds the running one, and resolves to the URL it prints.
 * The process is detached: the machine must outlive a crash of the window.
 */
export function spawnService(executable: string, cliFile: string, dataFolder: string): Promise<string> {
  const [program, ...args] = commandFor(executable, cliFile, process.env);
  const child = spawn(program, [...args, '--no-open', `--data=${dataFolder}`], {
    // The window's may be that of an opened file, on a stick that could then not be ejected. The data folder may not exist yet.
    cwd: parse(dataFolder).root,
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
