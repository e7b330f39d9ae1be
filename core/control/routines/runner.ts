// Carries out a routine's steps, each as a job of its own.
import { ZERO_OFFSETS, type StartState } from '../../gcode/start.ts';
import type { Pose } from '../../geometry/pose.ts';
import type { DriveStatus } from '../drive.ts';
import { Execution, type Ending } from '../cycle/execution.ts';
import type { JobSettings } from '../job/job.ts';
import { firstFaultOf } from '../cycle/notices.ts';
import { outputStateOf } from '../output-state.ts';
import type { Parts } from '../parts.ts';
import { inLane } from '../planning.ts';
import type { MachineState, ManualProgress } from '../status.ts';
import { RoutineFailure, type NamedRoutine, type Outcome, type Step } from './routine.ts';
import { textOf } from './step-text.ts';

export type RoutineEnd = { readonly outcome: Outcome } | { readonly failure: string };

export class RoutineRunner {
  readonly name: string;
  private readonly steps: NamedRoutine['steps'];
  private readonly parts: Parts;
  private current: IteratorResult<Step, Outcome>;
  private execution: Execution | undefined;
  private contact: Pose | undefined;
  private caption: string | undefined;
  private abortion: string | undefined;

  /** Throws the RoutineFailure of one that refuses to begin. */
  constructor({ name, steps }: NamedRoutine, parts: Parts) {
    this.name = name;
    this.steps = steps;
    this.parts = parts;
    this.current = steps.next();
  }

  /** It brakes and ends, since what it has measured so far may no longer hold. */
  abort(reason: string): void {
    this.abortion ??= reason;
    this.execution?.stop('stopped', reason);
  }

  get state(): MachineState {
    return this.abortion === undefined ? 'running' : 'stopping';
  }

  isMoving(now: number): boolean {
    return this.execution?.job?.isMoving(now) ?? false;
  }

  progress(now: number, toolChange: ManualProgress['toolChange']): ManualProgress {
    const { waitingFor, isProbing = false } = this.execution?.job?.progress(now) ?? {};
    return { kind: 'routine', name: this.name, step: this.caption, waitingFor, isProbing, toolChange };
  }

  /** Returns the end once the tool is at rest. */
  tick(status: DriveStatus): RoutineEnd | undefined {
    const { current } = this;
    if (this.execution === undefined) {
      if (this.abortion !== undefined) return { failure: this.abortion };
      if (current.done) return { outcome: current.value };
      this.caption = current.value.caption ?? this.caption;
      if (current.value.kind === 'wait') return this.takeNextStep();
      this.execution = this.execute(textOf(current.value, this.parts.profile));
    }
    const ending = this.execution.tick(status);
    if (ending === undefined) return undefined;
    this.execution = undefined;
    const failure = this.abortion ?? failureOf(ending);
    return failure === undefined ? this.takeNextStep() : { failure };
  }

  private takeNextStep(): RoutineEnd | undefined {
    const result = { position: this.parts.toolPosition(), contact: this.contact };
    this.contact = undefined;
    try {
      this.current = this.steps.next(result);
      return undefined;
    } catch (error) {
      if (error instanceof RoutineFailure) return { failure: error.message };
      throw error;
    }
  }

  private execute(text: string): Execution {
    const { parts } = this;
    const start: StartState = {
      position: parts.toolPosition(),
      offsets: ZERO_OFFSETS,
      workSystem: 'G54',
      dialect: 'linuxcnc',
      manual: { modes: 'G21 G90', ...outputStateOf(parts) },
    };
    return new Execution({
      ...parts,
      text,
      start,
      planner: inLane(parts.planner, 'routine'),
      settings: cautious(parts.settings),
      onEvent: () => {},
      onReread: ({ probeResults: [probe] = [] }) => (this.contact = probe.isTripped ? probe.position : undefined),
    });
  }
}

/** The overrides can slow a routine, but not hurry it. */
function cautious(settings: Readonly<JobSettings>): Readonly<JobSettings> {
  return Object.create(settings, {
    feedPercent: { get: () => Math.min(100, settings.feedPercent) },
    singleBlock: { value: false },
  }) as JobSettings;
}

function failureOf(ending: Ending): string | undefined {
  switch (ending.kind) {
    case 'ran':
      return ending.result.reason;
    case 'unplanned':
      return `Planning failed: ${ending.message}`;
    case 'calledOff':
      return 'It was called off';
    case 'refused':
      // What follows the semicolon is advice for the author of a program.
      return `Its next move was refused: ${firstFaultOf(ending.findings).message.split(';')[0]}`;
  }
}
