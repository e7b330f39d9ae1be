// What a drive can do. The screen offers no more, and the controller refuses the rest.
import type { Finding } from '../gcode/program.ts';
import type { MachineCommand } from './commands.ts';
import type { Stage } from './job/stages.ts';

export interface Abilities {
  /** False where the board plans the motion itself, with steps in the acceleration. */
  readonly limitsJerk: boolean;
  /** The lowest feed override above 0 %. */
  readonly leastFeedPercent: number;
  /** The only rapid overrides, ascending; undefined where any will do. */
  readonly rapidPercents: readonly number[] | undefined;
  readonly mist: boolean;
  readonly digitalOutputs: boolean;
  readonly tapping: boolean;
  readonly spindleReverse: boolean;
  /** Whether Fairpath takes up the profile's backlash, and squares a gantry by its second motor. */
  readonly backlash: boolean;
  readonly secondMotors: boolean;
  readonly jogsWithDoorOpen: boolean;
  /** Whether the motors and the spindle stop by themselves when the link is lost. */
  readonly stopsUnaided: boolean;
}

export const ALL_ABILITIES: Abilities = {
  limitsJerk: true,
  leastFeedPercent: 0,
  rapidPercents: undefined,
  mist: true,
  digitalOutputs: true,
  tapping: true,
  spindleReverse: true,
  backlash: true,
  secondMotors: true,
  jogsWithDoorOpen: true,
  stopsUnaided: true,
};

export function refusalOfAbility(command: MachineCommand, abilities: Abilities): string | undefined {
  const { leastFeedPercent, rapidPercents, mist } = abilities;
  if (command.type === 'setFeedOverride' && command.percent > 0 && command.percent < leastFeedPercent) {
    return `This board's lowest feed override is ${leastFeedPercent} %. At 0 % it holds.`;
  }
  if (command.type === 'setRapidOverride' && rapidPercents?.includes(command.percent) === false) {
    return `This board's rapid override is one of ${rapidPercents.join(', ')} %.`;
  }
  if (command.type === 'setSpindle' && command.direction === 'anticlockwise' && !abilities.spindleReverse) {
    return 'This board cannot reverse the spindle.';
  }
  return command.type === 'setCoolant' && command.mist && !mist ? 'This board has no mist output.' : undefined;
}

/** What only the connected board can tell, so that pre-flight could not. */
export function faultsOfAbility(stages: readonly Stage[], { mist }: Abilities): Finding[] {
  if (mist) return [];
  const message = 'this board has no mist output; use M8 in place of M7';
  return stages.flatMap((stage): Finding[] =>
    stage.kind === 'event' && stage.event.kind === 'coolant' && stage.event.coolant.mist
      ? [{ severity: 'fault', line: stage.event.line, message }]
      : [],
  );
}
