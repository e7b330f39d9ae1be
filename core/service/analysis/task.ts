import { messageOf } from '../../control/errors.ts';
import type { ProgramText } from '../../gcode/lines.ts';
import type { StartState } from '../../gcode/start.ts';
import type { Profile } from '../../machine/profile.ts';
import { startWorker } from '../locations.ts';
import type { Analysis, ServerMessage } from '../protocol/messages.ts';

export const READING: Analysis = { stage: 'reading', progress: 0, findings: [], cycleTime: undefined, fallbacks: 0 };

export interface AnalysisTask {
  readonly text: ProgramText;
  readonly start: StartState;
  readonly profile: Profile;
  /** The program has just been opened, so no job needs the processor, and the operator waits for the path. */
  readonly isAwaited?: boolean;
}

export type AnalysisMessage = Extract<ServerMessage, { type: 'analysis' | 'path' | 'timing' }>;

export interface AnalysisListener {
  onMessage(message: AnalysisMessage): void;
  onFailure(cause: string): void;
}

/** Returns a function that cancels the analysis; the listener hears nothing after it. */
export type RunAnalysis = (task: AnalysisTask, listener: AnalysisListener) => () => void;

/** Planning is one synchronous call, so each analysis has a worker of its own, and cancelling ends that. */
export const analyseInWorker: RunAnalysis = (task, listener) => {
  const worker = startWorker('analysis/analysis-worker', task);
  let cancelled = false;
  worker.on('message', (message: AnalysisMessage) => cancelled || listener.onMessage(message));
  // An error can overtake the messages sent before it; the exit cannot.
  let cause: string | undefined;
  worker.on('error', (error) => (cause = messageOf(error)));
  worker.on('exit', (code) => cancelled || code === 0 || listener.onFailure(cause ?? `exit code ${code}`));
  return () => {
    cancelled = true;
    void worker.terminate();
  };
};
