// The program that Cycle start runs, how it is to be read, and where it is to start.
import type { ProgramText } from '../gcode/lines.ts';
import type { Dialect, Place, Restart, StartState } from '../gcode/start.ts';
import type { Pose } from '../geometry/pose.ts';
import { isIdenticalStart } from './planning.ts';
import type { JobResult } from './status.ts';
import type { ReadingChoices } from './work-state.ts';

export class OpenProgram {
  text: ProgramText | undefined;
  choices: ReadingChoices = { dialect: undefined, blockDelete: false };
  /** Where its last job ended early. */
  interruptedAt: Place | undefined;
  /** Where the tool stood when it last ran from the top. */
  private origin: Pose | undefined;
  private confirmedStart: StartState | undefined;

  get isApproachConfirmed(): boolean {
    return this.confirmedStart !== undefined;
  }

  load(text: ProgramText | undefined, dialect: Dialect | undefined): void {
    this.text = text;
    this.interruptedAt = this.origin = this.confirmedStart = undefined;
    this.choose({ dialect, method: undefined, restart: undefined });
  }

  choose(choices: Partial<ReadingChoices>): void {
    this.choices = { ...this.choices, ...choices };
  }

  startFrom(line: number | null, { origin, pass, past }: Partial<Restart>, tool: Pose): void {
    this.origin = origin ?? this.origin;
    this.confirmedStart = undefined;
    this.choose({ restart: line === null ? undefined : { line, origin: this.origin ?? tool, pass, past } });
  }

  confirmApproach(line: number, start: StartState): string | undefined {
    if (line !== start.restart?.line) return `The job is not set to start from line ${line}.`;
    this.confirmedStart = start;
    return undefined;
  }

  /** A confirmation holds only for the way that the operator saw. Undefined while the machine is not idle. */
  checkConfirmation(start: StartState | undefined): void {
    if (!start || (this.confirmedStart && !isIdenticalStart(this.confirmedStart, start)))
      this.confirmedStart = undefined;
  }

  noteStart({ restart, position }: StartState): void {
    this.origin = restart?.origin ?? position;
    this.interruptedAt = undefined;
  }

  noteEnd({ outcome, line, pass }: JobResult): void {
    this.interruptedAt = outcome === 'finished' ? undefined : { line, pass };
    this.choose({ restart: undefined });
  }
}
