// G-code under way: the open program, a line of MDI or a macro. While it waits, the operator can leave it and come back.
import type { ProgramText } from '../../gcode/lines.ts';
import type { StartState } from '../../gcode/start.ts';
import { Excursion } from './excursion.ts';
import { Execution, type Ending } from './execution.ts';
import { describeEnd, describeRefusal, firstFaultOf } from './notices.ts';
import type { Parts } from '../parts.ts';
import { inLane } from '../planning.ts';
import type { ControlEvent, ManualProgress } from '../status.ts';

export interface CycleOrder {
  readonly text: ProgramText;
  readonly start: StartState;
  /** Left out for the open program. */
  readonly manual?: { readonly kind: 'mdi' | 'macro'; readonly name: string };
}

export class Cycle extends Execution {
  readonly manual: CycleOrder['manual'];
  /** From the operator's first change to the machine until the job goes on. */
  excursion: Excursion | undefined;
  private readonly parts: Parts;

  constructor({ text, start, manual }: CycleOrder, parts: Parts, tell: (event: ControlEvent) => void) {
    // Only the open program's runs are recorded and analysed.
    const tellOfJob = manual ? (): void => {} : tell;
    super(
      {
        ...parts,
        text,
        start,
        planner: manual ? inLane(parts.planner, 'manual') : parts.planner,
        onEvent: (event) => {
          parts.memory.note(event);
          if (event.kind === 'message') tell({ type: 'message', line: event.line, text: event.text });
        },
        onReread: (known) => tellOfJob({ type: 'probed', start: known }),
      },
      () => {
        parts.memory.messages = [];
        tellOfJob({ type: 'jobStarted', start });
      },
    );
    this.manual = manual;
    this.parts = parts;
  }

  /** At rest until Cycle start. */
  isWaiting(now: number): boolean {
    return ['held', 'paused', 'toolChange'].includes(this.state(now));
  }

  /** Call while it waits, before anything changes the machine. */
  leave(): Excursion {
    return (this.excursion ??= new Excursion(this.parts, this.job?.toolChange));
  }

  /** Call once the excursion has nothing left to do. */
  resume(): void {
    this.job?.resume(this.job.toolChange && this.excursion?.changes);
    this.excursion = undefined;
  }

  manualProgress(now: number): ManualProgress | undefined {
    if (!this.manual) return undefined;
    const { line, waitingFor, isProbing = false, toolChange } = this.job?.progress(now) ?? {};
    const step = this.manual.kind === 'macro' && line !== undefined ? `Line ${line}` : undefined;
    return { ...this.manual, step, waitingFor, isProbing, toolChange };
  }

  /** Why it did not run, or did not finish, with the next step. */
  describe(ending: Ending): string | undefined {
    const { manual } = this;
    if (ending.kind === 'unplanned') return `Not started, because planning failed: ${ending.message}.`;
    if (ending.kind === 'calledOff') {
      return manual ? 'It was not run.' : 'The job was not started. Press Cycle start to run it.';
    }
    if (!manual) return ending.kind === 'ran' ? describeEnd(ending.result) : describeRefusal(ending.findings);
    const inMacro = (line: number): string => (manual.kind === 'macro' ? `, at line ${line} of ${manual.name}` : '');
    if (ending.kind === 'ran') return ending.result.reason && `${ending.result.reason}${inMacro(ending.result.line)}.`;
    const { line, message } = firstFaultOf(ending.findings);
    return `Not run${inMacro(line)}: ${message}.`;
  }
}
