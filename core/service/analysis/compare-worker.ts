// Reads a program once, and then tries each method that it is sent.
import { parentPort, workerData } from 'node:worker_threads';
import { prepareProgram } from '../../control/preflight.ts';
import type { ProgramText } from '../../gcode/lines.ts';
import type { StartState } from '../../gcode/start.ts';
import type { Profile } from '../../machine/profile.ts';
import type { MethodName } from '../../methods/choice.ts';
import { compareMethod, type Comparison } from '../../methods/compare/compare.ts';
import { stretchOf, type LineRange } from '../../methods/compare/variants.ts';

const PROGRESS_STEP = 0.01;

export interface CompareTask {
  readonly text: ProgramText;
  readonly start: StartState;
  readonly profile: Profile;
  /** They must hold a move. */
  readonly lines: LineRange | undefined;
}

/** The share that is done of the method in hand, and at last its row. */
export type CompareMessage = number | Comparison;

const { text, start, profile, lines } = workerData as CompareTask;
const whole = prepareProgram(text, start, profile);
const program = lines ? stretchOf(whole, lines) : whole;
const post = (message: CompareMessage): void => parentPort?.postMessage(message);

parentPort?.on('message', (method: MethodName) => {
  if (!program) throw new Error('those lines hold no move');
  let reported = 0;
  const onProgress = (share: number): void => {
    if (share - reported >= PROGRESS_STEP) post((reported = share));
  };
  post(
    compareMethod(program, profile, { method }, { now: () => performance.now() / 1000, onProgress, withTraces: false }),
  );
});
