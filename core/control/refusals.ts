// Which commands each situation accepts. The screen shows these reasons on its disabled controls.
import { ROTARY } from '../geometry/pose.ts';
import type { Profile } from '../machine/profile.ts';
import { hasRotary } from '../machine/rotary.ts';
import type { MachineCommand } from './commands.ts';
import type { MachineState, MachineStatus } from './status.ts';

export interface Situation {
  readonly state: MachineState;
  /** Of the open program, MDI or a macro. */
  readonly cycle: 'none' | 'busy' | 'waiting' | 'waitingInProbe' | 'toolChange';
  readonly isManual: boolean;
  readonly hasProgram: boolean;
  readonly isApproachUnconfirmed: boolean;
  readonly hasUndo: boolean;
  readonly hasHeightMap: boolean;
  readonly isSpindleTurning: boolean;
  readonly isProbeTouching: boolean;
  readonly emergencyStop: boolean;
  readonly doorOpen: boolean;
  readonly spindleFault: boolean;
}

const IN_A_JOB = 'A job is under way. Let it finish, or press Stop.';
const IN_MANUAL = 'A manual move is under way. Let it finish, or press Stop.';
const ALREADY_READ = 'A program is read whole before it runs, so this cannot change during a job.';
const NO_PROGRAM = 'Open a program first.';
const NO_HEIGHT_MAP = 'Probe a height map first.';

const NOT_IDLE: Partial<Record<MachineState, string>> = {
  connecting: 'The machine is not connected yet.',
  unhomed: 'Home the machine first.',
  homing: 'The machine is homing.',
  jogging: 'Wait until the jog has ended.',
  holding: 'The machine is still braking.',
  stopping: 'The machine is stopping.',
  alarm: 'Reset the alarm first.',
};

const when = (isSo: boolean, reason: string): string | undefined => (isSo ? reason : undefined);

/** Commands that only ever slow the machine, or change no more than a switch, are never refused and are not listed. */
export function refusalsIn(situation: Situation, profile: Profile): MachineStatus['refusals'] {
  const { state, cycle, hasProgram } = situation;
  const unlessIdleOr = (...others: MachineState[]): string | undefined =>
    when(state !== 'idle' && !others.includes(state), NOT_IDLE[state] ?? (situation.isManual ? IN_MANUAL : IN_A_JOB));
  const idle = unlessIdleOr();
  const atRest = unlessIdleOr('unhomed');
  const outsideJobs = unlessIdleOr('unhomed', 'alarm');
  const idleOrWaiting = unlessIdleOr('held', 'paused', 'toolChange');
  const midCut = when(
    cycle === 'waiting' || cycle === 'waitingInProbe',
    'That would shift the rest of the cut. Press Stop, do it, and start from the line.',
  );
  const settingUp = idleOrWaiting ?? midCut;
  const midProbe = when(cycle === 'waitingInProbe', 'A probing move is held. Resume it, or press Stop.');
  const door = when(situation.doorOpen, 'Close the door first.');
  const spindleFault = when(situation.spindleFault, 'The spindle reports a fault. Clear it at its drive first.');
  const program = when(!hasProgram, NO_PROGRAM);
  const reading = when(cycle !== 'none', ALREADY_READ);
  const jog = unlessIdleOr('unhomed', 'jogging', 'held', 'paused', 'toolChange') ?? midProbe;
  const hasSwitches = profile.homeSwitches !== false;
  const refusals: Partial<Record<MachineCommand['type'], string | undefined>> = {
    home: when(!hasSwitches, 'This machine has no home switches. Use Home here.') ?? atRest ?? door,
    homeHere: when(hasSwitches, 'This machine has home switches. Use Home.') ?? atRest,
    jogStep: jog,
    jogStart: jog,
    setWorkPosition: settingUp,
    setWorkOffset: settingUp,
    undoOffsetChange: settingUp ?? when(!situation.hasUndo, 'No work offset has been changed.'),
    selectWorkSystem: atRest,
    mdi: idle ?? door ?? spindleFault,
    runMacro: idle ?? door ?? spindleFault,
    goTo: idleOrWaiting ?? midProbe ?? door,
    traceOutline: idle ?? program ?? door,
    probe:
      settingUp ??
      door ??
      when(situation.isSpindleTurning, 'Stop the spindle, and let it come to rest, first.') ??
      when(situation.isProbeTouching, 'The probe is touching already. Jog it clear, or check its wiring.'),
    followHeightMap: reading ?? when(!situation.hasHeightMap, NO_HEIGHT_MAP),
    clearHeightMap: reading ?? when(!situation.hasHeightMap, NO_HEIGHT_MAP),
    setSpindle:
      when(profile.laser !== undefined, 'A laser fires only in a cut.') ??
      when(cycle === 'toolChange', 'The spindle stays off in a tool change.') ??
      idleOrWaiting ??
      midProbe ??
      door ??
      spindleFault,
    stopSpindle: when(cycle === 'busy', 'The tool may be cutting. Press Feed hold first, or Stop.'),
    setCoolant: unlessIdleOr('unhomed', 'jogging', 'running', 'held', 'paused', 'toolChange'),
    setTools: outsideJobs && settingUp,
    removeTool: outsideJobs,
    setToolInSpindle: outsideJobs,
    setStartLine: outsideJobs ?? program,
    confirmApproach: idle ?? program,
    // Not while braking: a glove that brushes the button on its way off Feed hold must not undo the hold.
    cycleStart:
      when(state === 'toolChange', 'Change the tool, and confirm that in the top bar, first.') ??
      unlessIdleOr('held', 'paused') ??
      (cycle === 'none' ? program : undefined) ??
      door ??
      spindleFault ??
      when(cycle === 'none' && situation.isApproachUnconfirmed, 'Check the way to the start line, and confirm it.'),
    confirmTool: when(state !== 'toolChange', 'No tool change is waiting.'),
    setBlockDelete: reading,
    setDialect: reading ?? program,
    setMethod: reading ?? program,
    resetAlarm:
      when(state !== 'alarm', 'There is no alarm.') ??
      when(situation.emergencyStop, 'Release the emergency stop first.'),
  };
  return Object.fromEntries(Object.entries(refusals).filter(([, reason]) => reason !== undefined));
}

/** The same, worked out again only when the situation has changed, since a status may be asked for every period. */
export function cachedRefusals(profile: Profile): (situation: Situation) => MachineStatus['refusals'] {
  let last: { situation: Situation; refusals: MachineStatus['refusals'] } | undefined;
  return (situation) => {
    for (const name in situation) {
      if (last?.situation[name as keyof Situation] !== situation[name as keyof Situation]) last = undefined;
    }
    return (last ??= { situation, refusals: refusalsIn(situation, profile) }).refusals;
  };
}

export function refusalOfAxes(command: MachineCommand, profile: Profile): string | undefined {
  const namesRotary = 'axes' in command ? command.axes.includes(ROTARY) : 'axis' in command && command.axis === ROTARY;
  return namesRotary && !hasRotary(profile) ? 'This machine has no A axis.' : undefined;
}
