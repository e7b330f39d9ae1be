// What a screen asks for when it needs it, since it is too much to send to every screen at every change.
import { z } from 'zod';
import type { JobResult } from '../../control/status.ts';
import type { StartState } from '../../gcode/start.ts';
import type { Checkpoint } from '../../jobs/checkpoint.ts';
import { busQuerySchemas, type InterfaceChoice, type ScannedDevice } from './bus.ts';
import { portQuerySchemas, type ConnectionTest, type PortChoice } from './ports.ts';

/** So that no answer keeps the main thread, and with it Stop, waiting. */
export const RUNS_PER_PAGE = 200;

const runFilter = z.strictObject({
  type: z.literal('listRuns'),
  /** Every version of the program of this name. */
  programName: z.string().max(255).optional(),
  /** The id of the last run on the page before. */
  before: z.int().optional(),
});
export type RunFilter = Omit<z.infer<typeof runFilter>, 'type'>;

export const querySchema = z.discriminatedUnion('type', [
  runFilter,
  z.strictObject({ type: z.literal('readRunStart'), runId: z.int() }),
  z.strictObject({ type: z.literal('readThumbnail'), programId: z.int() }),
  z.strictObject({ type: z.literal('makeSupportBundle') }),
  ...portQuerySchemas,
  ...busQuerySchemas,
]);
export type Query = z.infer<typeof querySchema>;

export interface RunRecord {
  readonly id: number;
  readonly programId: number;
  readonly programName: string;
  readonly machineName: string;
  /** ISO 8601, UTC. */
  readonly startedAt: string;
  /** `interrupted`: the service ended without recording a result. */
  readonly outcome: JobResult['outcome'] | 'running' | 'interrupted';
  readonly reason: string | null;
  readonly plannedSeconds: number | null;
  readonly actualSeconds: number | null;
  /** Null for a run from the top. */
  readonly startLine: number | null;
  /** Of an interrupted run, the last that was stored: it may have got a second further. */
  readonly lastLine: number | null;
  readonly fallbacks: number;
}

export interface RunStart {
  readonly start: StartState;
  /** Its last. A run from before there were any has none, nor has one that was killed in its first instant. */
  readonly checkpoint?: Checkpoint;
  readonly isProfileEdited: boolean;
}

export interface Answers {
  readonly listRuns: readonly RunRecord[];
  readonly readRunStart: RunStart;
  /** Its pixels in base64; null where the program's path has not been drawn yet. */
  readonly readThumbnail: string | null;
  /** A zip file. */
  readonly makeSupportBundle: { readonly name: string; readonly base64: string };
  readonly listPorts: readonly PortChoice[];
  readonly testConnection: ConnectionTest;
  readonly listInterfaces: readonly InterfaceChoice[];
  /** In the order of the cable. */
  readonly scanBus: readonly ScannedDevice[];
}

/** What came of a command: the reason for a refusal, a query's answer, or nothing. */
export type Response = string | undefined | { readonly answer: Answers[keyof Answers] };

export function refusalIn(response: Response): string | undefined {
  return typeof response === 'string' ? response : undefined;
}
