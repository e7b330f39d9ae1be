// A real pty, whose far end is a pair of streams.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

/** `path` is the port. socat ends with its input, and so with this thread. */
export async function openPty(path, onBytes) {
  const socat = spawn('socat', [`PTY,link=${path},raw,echo=0`, 'STDIO'], { stdio: ['pipe', 'pipe', 'inherit'] });
  await once(socat, 'spawn').catch(({ message }) => {
    throw new Error(`This test needs socat, which "npm test" installs: ${message}`);
  });
  const closed = once(socat, 'close');
  socat.stdout.on('data', onBytes);
  while (!existsSync(path)) {
    if (socat.exitCode !== null) throw new Error(`socat could not make ${path}`);
    await sleep(2);
  }
  return {
    write: (bytes) => void socat.stdin.write(bytes),
    /** As pulling a USB cable does. */
    async remove() {
      socat.kill();
      await closed;
    },
  };
}
