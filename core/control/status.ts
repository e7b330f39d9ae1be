// What the machine reports. Plain data: it crosses threads and the socket as it is.
import type { Coolant, DigitalOutputs, OutputState, Spindle } from '../gcode/output-state.ts';
import type { Place, StartState, WorkSystem } from '../gcode/start.ts';
import type { Pose } from '../geometry/pose.ts';
import type { Abilities } from './abilities.ts';
import type { BusStatus } from './bus-status.ts';
import type { MachineCommand } from './commands.ts';
import type { ProbeReport } from './probing/report.ts';
import type { ReadingChoices, WorkState } from './work-state.ts';

export type MachineState =
  /** To a real machine's board. */
  | 'connecting'
  | 'unhomed'
  | 'homing'
  | 'idle'
  /** Also while a job waits, and slowly while unhomed. */
  | 'jogging'
  /** Cycle start was pressed; the program is being read and checked, and nothing moves yet. */
  | 'starting'
  /** This and the states after it also serve MDI, macros and routines: see `MachineStatus.manual`. */
  | 'running'
  /** Braking for a feed hold, or finishing a tapped hole first. */
  | 'holding'
  | 'held'
  /** At M0 or M1, after a single block, or after a tool change. */
  | 'paused'
  /** At M6, with the spindle at rest, until the operator confirms the tool. */
  | 'toolChange'
  /** Braking for Stop. */
  | 'stopping'
  /** Emergency stop, limit switch or drive fault: motion and outputs are cut. */
  | 'alarm';

export interface Inputs {
  readonly emergencyStop: boolean;
  readonly probe: boolean;
  /** Both are false where the machine has no such input. */
  readonly doorOpen: boolean;
  readonly spindleFault: boolean;
  /** Only on the simulator: its spindle is kept from reaching its speed. */
  readonly simulatedStall?: boolean;
  /** One for each slide, and open where it has none. */
  readonly homeSwitches: readonly boolean[];
  /** The same for each slide's second motor. */
  readonly secondHomeSwitches: readonly boolean[];
  /** For each slide, the end whose limit switch is tripped: -1, 1, or 0 for neither. */
  readonly limitSwitches: readonly number[];
}

/**
 * A drive starts out `connecting`, with no fault, and takes nothing until it is `connected`. It is `lost` when that
 * fails, or the line does later: its fault then says why, and a reset connects again.
 */
export interface LinkStatus {
  readonly state: 'connecting' | 'connected' | 'lost';
  /** What has answered, such as "Grbl 1.1h". */
  readonly firmware: string | undefined;
  /** What the operator should know about this board or its settings, though it works. */
  readonly remarks: readonly string[];
  /** A GRBL board's answers to $I and $$, for `withBoardFigures`. */
  readonly listing?: string;
  /** Only on an EtherCAT bus. */
  readonly bus?: BusStatus;
}

export interface ToolChange {
  /** 0 to leave the spindle empty. */
  readonly tool: number;
  readonly comment: string;
}

/** From (MSG, ...) or (DEBUG, ...). */
export interface ProgramMessage {
  readonly line: number;
  readonly text: string;
}

/** Its place is where the drive has got to, never what it has only been sent. */
export interface JobProgress extends Place {
  /** mm travelled along the program's path. */
  readonly distance: number;
  /** Seconds since Cycle start, holds included. */
  readonly elapsed: number;
  /** Seconds of the plan's dwells and spindle waits that are done. */
  readonly waited: number;
  /** What a running job that stands still is waiting for. */
  readonly waitingFor: 'spindle' | 'spindleStop' | 'dwell' | 'planner' | 'override' | 'rapidOverride' | undefined;
  /** Under either the overrides count as 100 %, and in tapping a hold is put off too. */
  readonly lock: 'overrides' | 'tapping' | undefined;
  readonly isProbing: boolean;
  /** From the prompt until the Cycle start that follows its confirmation. */
  readonly toolChange: ToolChange | undefined;
  /** Stretches that the simple planner served because the optimiser failed. */
  readonly fallbacks: number;
}

/** Motion that the operator has asked for outside the open program. During a job, the job waits for it. */
export interface ManualProgress extends Pick<JobProgress, 'waitingFor' | 'isProbing' | 'toolChange'> {
  readonly kind: 'mdi' | 'macro' | 'routine';
  /** The line typed, the macro's name, or what the routine does, such as "Going to work zero". */
  readonly name: string;
  /** What it does just now, such as "Line 4" or "Point 3 of 25". */
  readonly step: string | undefined;
}

export interface MachineStatus extends WorkState, ReadingChoices {
  readonly state: MachineState;
  /** Why the machine is in this state, or why the last job or homing ended early, with the next step. */
  readonly notice: string | undefined;
  /** While false, the positions mean nothing. */
  readonly homed: boolean;
  readonly simulated: boolean;
  readonly link: LinkStatus | undefined;
  readonly abilities: Abilities;
  /** The commanded tool position. */
  readonly machinePosition: Pose;
  /** Of the tool's tip. In a job, with every offset that the program has in force; else with the work offset and length. */
  readonly workPosition: Pose;
  /** Of the tool in the spindle. */
  readonly toolLength: number;
  /** What `undoOffsetChange` would bring back. */
  readonly offsetUndo:
    { readonly workSystem: WorkSystem; readonly offset: Pose; readonly rotation: number } | undefined;
  /** The operator's choice, or during a job the program's. */
  readonly workSystem: WorkSystem;
  /** A has no home switch, and was not set in this work system since power-up or the last alarm. */
  readonly rotaryZeroInDoubt: boolean;
  /** Tool speed in mm/s. */
  readonly speed: number;
  readonly spindle: Spindle;
  readonly actualRpm: number;
  readonly spindleAtSpeed: boolean;
  readonly coolant: Coolant;
  readonly digitalOutputs: DigitalOutputs;
  /** The three as a job would find them, without the override; undefined while all are off. */
  readonly outputsOn: OutputState | undefined;
  /** The share of full power, from 0 to 1. */
  readonly laserPower: number;
  readonly inputs: Inputs;
  readonly feedPercent: number;
  readonly rapidPercent: number;
  readonly optionalStop: boolean;
  readonly spindlePercent: number;
  readonly singleBlock: boolean;
  /** Only the open program's. It stays while the operator jogs away, or a routine runs, in the middle of it. */
  readonly job: JobProgress | undefined;
  readonly manual: ManualProgress | undefined;
  /** The G-code words that the next line of MDI starts from; undefined until one has run, and after a job. */
  readonly mdiModes: string | undefined;
  /** After a jog in the middle of a job: the corners of the way that Cycle start takes back, from the tool on. */
  readonly wayBack: readonly Pose[] | undefined;
  /** Cycle start needs this while there is a `restart`. */
  readonly isApproachConfirmed: boolean;
  /** The line at which the open program's last job ended early. */
  readonly interruptedLine: number | undefined;
  /** Which reading of that line, in a loop or a subroutine. */
  readonly interruptedPass?: number;
  /** Of the last probing routine, unless that failed. */
  readonly probeReport: ProbeReport | undefined;
  /** The latest of the present or the last job, oldest first. */
  readonly messages: readonly ProgramMessage[];
  /** For each command that would be refused now, the reason. */
  readonly refusals: Partial<Record<MachineCommand['type'], string>>;
}

export interface JobResult extends Place {
  readonly outcome: 'finished' | 'stopped' | 'alarm' | 'failed';
  /** The cause, unless it finished. */
  readonly reason: string | undefined;
  readonly elapsed: number;
  readonly fallbacks: number;
}

/** What the controller tells its owner to keep. */
export type ControlEvent =
  | { readonly type: 'workStateChanged'; readonly workState: WorkState }
  /** The program has passed its checks and begins. Exactly one jobEnded follows. */
  | { readonly type: 'jobStarted'; readonly start: StartState }
  /** The job's start with one more probe result. */
  | { readonly type: 'probed'; readonly start: StartState }
  | ({ readonly type: 'message' } & ProgramMessage)
  | { readonly type: 'jobEnded'; readonly result: JobResult };
