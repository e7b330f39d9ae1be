import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { LARGE_PROGRAM_BYTES } from './protocol/states.ts';

let collect: (() => void) | undefined;

/**
 * Frees this thread's dead copies of a large program now. With memory to spare, V8 would keep hundreds of megabytes of
 * them. It stalls the thread for some milliseconds.
 */
export function releaseCopies(programBytes: number): void {
  if (programBytes < LARGE_PROGRAM_BYTES) return;
  if (collect === undefined) {
    // Node has no other way to ask for a collection without a command-line flag.
    setFlagsFromString('--expose-gc');
    collect = runInNewContext('gc') as () => void;
  }
  collect();
}
