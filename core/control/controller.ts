// The machine as its operator meets it: commands in, a status out. It acts only inside `tick` and `command`.
import type { ProgramText } from '../gcode/lines.ts';
import type { Dialect } from '../gcode/start.ts';
import { profileForPlanning } from '../machine/backlash.ts';
import { ALL_ABILITIES, refusalOfAbility } from './abilities.ts';
import { withBacklashCompensation } from './backlash/compensation.ts';
import type { MachineCommand } from './commands.ts';
import type { ControllerOptions } from './controller-options.ts';
import type { BaseDrive, DriveStatus } from './drive.ts';
import { Interlocks } from './interlocks.ts';
import { messageOf } from './errors.ts';
import { Panel } from './panel.ts';
import { ReadAhead } from './read-ahead.ts';
import { cachedRefusals, refusalOfAxes } from './refusals.ts';
import { situationOf, statusOf } from './report.ts';
import type { MachineStatus } from './status.ts';

export type { ControllerOptions };

export class Controller {
  private readonly options: ControllerOptions;
  private readonly drive: BaseDrive;
  private readonly panel: Panel;
  private readonly interlocks: Interlocks;
  private readonly readAhead: ReadAhead;
  private readonly refusalsIn: ReturnType<typeof cachedRefusals>;

  constructor(given: ControllerOptions) {
    const { drive, profile } = given;
    const options =
      'motion' in drive
        ? given
        : { ...given, drive: withBacklashCompensation(drive, profile), profile: profileForPlanning(profile) };
    this.options = options;
    this.drive = options.drive;
    this.panel = new Panel(options);
    this.interlocks = new Interlocks(this.panel.machine);
    this.readAhead = new ReadAhead(options.planner);
    this.refusalsIn = cachedRefusals(options.profile);
  }

  tick(): void {
    this.guarded(() => this.work(this.drive.read()));
    const workState = this.panel.machine.parts.memory.takeChange();
    if (workState) this.options.onEvent({ type: 'workStateChanged', workState });
  }

  /** Returns the reason if the command is refused. */
  command(command: MachineCommand): string | undefined {
    // Judge it on the machine as it is now, and act on it now, not at the next tick.
    this.tick();
    const refusal =
      refusalOfAxes(command, this.options.profile) ??
      this.refusalsIn(situationOf(this.panel, this.drive.read()))[command.type] ??
      refusalOfAbility(command, this.drive.read().abilities ?? ALL_ABILITIES) ??
      this.guarded(() => this.panel.obey(command));
    this.tick();
    return refusal;
  }

  /** Without a dialect, the profile's applies. */
  loadProgram(text: ProgramText | undefined, dialect?: Dialect): string | undefined {
    const { machine, program } = this.panel;
    if (machine.cycle) return 'Stop the job first.';
    program.load(text, dialect);
    machine.parts.memory.messages = [];
    if (machine.state(this.drive.read().time) === 'idle') machine.notice = undefined;
    return undefined;
  }

  /** A feed hold that the operator did not ask for. */
  hold(reason: string): void {
    const { machine } = this.panel;
    if (!['starting', 'running'].includes(machine.state(this.drive.read().time))) return;
    this.command({ type: 'feedHold' });
    if (machine.state(this.drive.read().time) !== 'alarm') machine.notice = reason;
  }

  status(): MachineStatus {
    const drive = this.drive.read();
    return statusOf(this.panel, drive, this.refusalsIn(situationOf(this.panel, drive)));
  }

  /** Whatever goes wrong in the control logic itself leaves the machine in doubt, so it is cut. */
  private guarded(work: () => string | undefined): string | undefined {
    try {
      return work();
    } catch (error) {
      const reason = `The control stopped the machine: ${messageOf(error)}`;
      this.drive.cut(reason);
      this.panel.machine.raiseAlarm(reason);
      return reason;
    }
  }

  private work(status: DriveStatus): undefined {
    const { panel } = this;
    const { machine, program } = panel;
    if (status.fault === undefined) this.interlocks.brake(status);
    machine.tick(status);
    this.interlocks.stopSpindle(status);
    // A cycle applies the override itself, since its program can lock it.
    if (!machine.cycle) machine.parts.spindle.override(machine.parts.settings.spindlePercent);
    const isIdle = machine.state(status.time) === 'idle';
    const start = isIdle && program.text !== undefined ? panel.startState() : undefined;
    program.checkConfirmation(start);
    if (start && program.text !== undefined) this.readAhead.tick(status.time, program.text, start);
    else this.readAhead.interrupt();
  }
}
