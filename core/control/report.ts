// The controller's state as plain data.
import { subtractPoses } from '../geometry/pose.ts';
import { toolSpeed } from '../planner/verifier/tool-motion.ts';
import { ALL_ABILITIES } from './abilities.ts';
import type { DriveStatus } from './drive.ts';
import type { Machine } from './machine.ts';
import { outputsOnIn } from './output-state.ts';
import type { Panel } from './panel.ts';
import type { Situation } from './refusals.ts';
import { STANDSTILL_RPM } from './spindle-control.ts';
import type { MachineStatus } from './status.ts';
import { toolPositionOf } from './tool-position.ts';
import { turnedBy } from './work-zeros.ts';

function phaseOf({ cycle, routine }: Machine, now: number): Situation['cycle'] {
  if (!cycle) return 'none';
  if (routine || !cycle.isWaiting(now)) return 'busy';
  return cycle.job?.toolChange ? 'toolChange' : cycle.job?.isProbing ? 'waitingInProbe' : 'waiting';
}

export function situationOf({ machine, program }: Panel, { time, inputs, outputs, actualRpm }: DriveStatus): Situation {
  const { cycle, parts } = machine;
  return {
    state: machine.state(time),
    cycle: phaseOf(machine, time),
    isManual: !cycle || cycle.manual !== undefined,
    hasProgram: program.text !== undefined,
    isApproachUnconfirmed: program.choices.restart !== undefined && !program.isApproachConfirmed,
    hasUndo: parts.memory.zeros.undo !== undefined,
    hasHeightMap: parts.memory.heightMap !== undefined,
    isSpindleTurning: outputs.spindle.direction !== 'off' || actualRpm >= STANDSTILL_RPM,
    isProbeTouching: inputs.probe,
    emergencyStop: inputs.emergencyStop,
    doorOpen: inputs.doorOpen,
    spindleFault: inputs.spindleFault,
  };
}

export function statusOf(panel: Panel, drive: DriveStatus, refusals: MachineStatus['refusals']): MachineStatus {
  const { machine, program } = panel;
  const { cycle, kinematics, parts } = machine;
  const { memory } = parts;
  const { time, commanded, outputs } = drive;
  const workSystem = machine.workSystem(time);
  const machinePosition = toolPositionOf(commanded.position, kinematics);
  const frame = cycle?.job?.frame(time);
  const way = cycle?.excursion?.wayBack;
  return {
    state: machine.state(time),
    notice: machine.notice,
    homed: machine.homed,
    simulated: parts.drive.simulated,
    link: drive.link,
    abilities: drive.abilities ?? ALL_ABILITIES,
    machinePosition,
    workPosition: frame
      ? turnedBy(-frame.degrees, subtractPoses(machinePosition, frame.zero))
      : memory.zeros.workPosition(machine.tipOf(machinePosition), workSystem),
    toolLength: memory.toolOf(machine.toolNumber).offset[2],
    offsetUndo: memory.zeros.undo,
    rotaryZeroInDoubt: memory.zeros.isRotaryInDoubt(workSystem),
    speed: toolSpeed(kinematics, commanded.position, commanded.velocity),
    spindle: outputs.spindle,
    actualRpm: drive.actualRpm,
    spindleAtSpeed: drive.spindleAtSpeed,
    coolant: outputs.coolant,
    digitalOutputs: outputs.digital,
    outputsOn: outputsOnIn(parts, outputs),
    laserPower: drive.laserPower,
    inputs: drive.inputs,
    job: cycle?.manual ? undefined : cycle?.job?.progress(time),
    manual: machine.routine?.progress(time, cycle?.job?.toolChange) ?? cycle?.manualProgress(time),
    mdiModes: panel.mdi?.modes,
    wayBack: way && [machinePosition, way.up, way.across, way.down],
    isApproachConfirmed: program.isApproachConfirmed,
    interruptedLine: program.interruptedAt?.line,
    interruptedPass: program.interruptedAt?.pass,
    probeReport: memory.probeReport,
    messages: memory.messages,
    refusals,
    // Last, since V8 adds every field that follows a spread one by one.
    ...memory.workState,
    ...program.choices,
    ...parts.settings,
    workSystem,
  };
}
