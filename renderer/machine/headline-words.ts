// The fixed words of the top bar.
import {
  CircleCheck,
  CirclePause,
  DatabaseBackup,
  CirclePlay,
  CircleStop,
  CircleX,
  DoorOpen,
  Hourglass,
  House,
  Move,
  OctagonX,
  Route,
  TriangleAlert,
  Unplug,
  Wrench,
} from '@lucide/vue';
import type { JobProgress, MachineState } from '../../core/control/status.ts';
import type { Badge } from '../common/tone.ts';
import type { ConnectionState } from '../connection/store.ts';

export interface Headline extends Badge {
  /** What the program asks of the operator, in large type. */
  readonly demand?: string;
  /** The reason and the next step. */
  readonly detail: string;
  readonly remark?: string;
}

export const STORE_DAMAGED: Headline = {
  label: 'Data damaged',
  tone: 'danger',
  icon: DatabaseBackup,
  detail: 'The machine does not move until you have chosen how to go on.',
};

export const OFFLINE_HEADLINES: Record<Exclude<ConnectionState, 'live'>, Headline> = {
  connecting: { label: 'Connecting', tone: 'neutral', icon: Hourglass, detail: 'Waiting for the controller.' },
  lost: {
    label: 'No connection',
    tone: 'danger',
    icon: Unplug,
    detail: 'The figures are out of date, and the machine may still be moving. Trying again.',
    remark: 'If Fairpath was closed, start it again and use the window it opens.',
  },
  outdated: {
    label: 'Screen out of date',
    tone: 'danger',
    icon: Unplug,
    detail: 'The controller is another version of Fairpath. Reload this window.',
  },
};

export const STOPS_UNAIDED =
  'If Fairpath has ended, the machine stops by itself. Start Fairpath again, and use the window it opens.';

export const STATES: Record<MachineState, Headline> = {
  connecting: { label: 'Connecting', tone: 'neutral', icon: Hourglass, detail: 'Waiting for the machine to answer.' },
  unhomed: { label: 'Not homed', tone: 'caution', icon: House, detail: 'The position is unknown. Home the machine.' },
  homing: { label: 'Homing', tone: 'moving', icon: House, detail: 'The axes are finding their switches. Keep clear.' },
  idle: { label: 'Ready', tone: 'neutral', icon: CircleCheck, detail: 'Open a program, or try an example.' },
  jogging: { label: 'Jogging', tone: 'moving', icon: Move, detail: 'The machine is moving by hand control.' },
  starting: { label: 'Starting', tone: 'go', icon: Hourglass, detail: 'Checking the program. Motion follows.' },
  running: { label: 'Running', tone: 'go', icon: CirclePlay, detail: 'Feed hold pauses the job. Stop ends it.' },
  holding: { label: 'Holding', tone: 'caution', icon: CirclePause, detail: 'Braking on the path.' },
  held: { label: 'Feed hold', tone: 'caution', icon: CirclePause, detail: 'Cycle start resumes.' },
  paused: { label: 'Program stop', tone: 'caution', icon: CirclePause, detail: 'Cycle start carries on.' },
  toolChange: {
    label: 'Tool change',
    tone: 'caution',
    icon: Wrench,
    detail: 'Jog, zero or probe if needed. Confirming then moves nothing.',
  },
  stopping: { label: 'Stopping', tone: 'caution', icon: CircleStop, detail: 'Braking, then switching off.' },
  alarm: { label: 'Alarm', tone: 'danger', icon: OctagonX, detail: 'Clear the cause, then reset the alarm.' },
};

export const WAITS: Record<NonNullable<JobProgress['waitingFor']>, string> = {
  spindle: 'Waiting for the spindle to reach its speed. Motion follows by itself.',
  spindleStop: 'A tool change is next. Keep clear until the spindle has stopped.',
  dwell: 'Waiting in a dwell (G4). Motion follows by itself.',
  planner: 'Waiting for the next moves to be planned. Motion follows by itself.',
  override: 'Waiting: the feed override is at 0 %. Raising it moves the machine.',
  rapidOverride: 'The rapid override is at 0 %. Raise it to go on.',
};

export const REFUSED: Headline = {
  label: 'Program refused',
  tone: 'danger',
  icon: CircleX,
  detail: 'The open program cannot run as it is. The Run page lists each fault, with what to do.',
};

export const HOLD_PUT_OFF: Headline = {
  ...STATES.holding,
  label: 'Hold put off',
  detail: 'The tap is still in the hole. The hold follows as soon as it is out.',
  remark: 'Stop acts at once, but may break the tap.',
};

export const LOCKS: Record<NonNullable<JobProgress['lock']>, string> = {
  overrides: 'The program has locked the overrides (M49). Feed hold and Stop still work.',
  tapping: 'Tapping: the overrides are locked, and a feed hold waits until the tap is out. Stop acts at once.',
};

export const PROBING = 'Probing. The tool stops when the probe trips.';

export const CHECK_ROTARY = 'The A axis has no home switch and may have turned. Check its zero, then set it again.';

export const DOOR_OPEN: Headline = { label: 'Door open', tone: 'caution', icon: DoorOpen, detail: 'Close the door.' };

export const SPINDLE_FAULT: Headline = {
  label: 'Spindle fault',
  tone: 'danger',
  icon: TriangleAlert,
  detail: "Clear the fault at the spindle's drive.",
};

export const ON_LIMIT_SWITCH: Headline = { ...STATES.unhomed, label: 'On limit switch', icon: TriangleAlert };

export const CHECK_APPROACH: Headline = {
  label: 'Check the way',
  tone: 'caution',
  icon: Route,
  detail: 'Look at the approach on the Run page, and confirm it there.',
};
