// Reads the program once, and answers each task that it is sent. The service knows this file by its name, and lets it
// alone compile WebAssembly, which Fairpath's own planner is made of.
import { messageOf } from '../../../core/control/errors.ts';
import type { Program } from '../../../core/gcode/program.ts';
import type { Reply, Request } from './batch.ts';
import { answer, programOf, type Task } from './tasks.ts';

const PROGRESS_STEP = 0.02;

const reply = (message: Reply<unknown>): void => postMessage(message);
let program: Program | undefined;

async function serve({ text, subject, task }: Request<Task>): Promise<void> {
  program ??= programOf(new Uint8Array(await text.arrayBuffer()), subject);
  let reported = 0;
  const onProgress = (share: number): void => {
    if (share - reported >= PROGRESS_STEP) reply({ share: (reported = share) });
  };
  reply({ answer: answer(task, program, subject.profile, onProgress) });
}

addEventListener('message', ({ data }: MessageEvent<Request<Task>>) => {
  serve(data).catch((error: unknown) => reply({ failure: messageOf(error) }));
});
