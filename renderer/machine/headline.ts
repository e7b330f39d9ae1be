// The machine's state in the operator's words: what it is doing, why, and the next step.
import type { JobProgress, MachineStatus, ManualProgress, ToolChange } from '../../core/control/status.ts';
import type { Profile } from '../../core/machine/profile.ts';
import { slidesOf } from '../../core/machine/slides.ts';
import type { Analysis } from '../../core/service/protocol/messages.ts';
import {
  CHECK_APPROACH,
  CHECK_ROTARY,
  DOOR_OPEN,
  HOLD_PUT_OFF,
  LOCKS,
  ON_LIMIT_SWITCH,
  PROBING,
  REFUSED,
  SPINDLE_FAULT,
  STATES,
  WAITS,
  type Headline,
} from './headline-words.ts';
import { lostLinkHeadline } from './link-words.ts';

export interface Surroundings {
  readonly profile: Profile;
  readonly analysis: Analysis | undefined;
  readonly lastRunFinished: boolean;
  /** Fairpath ended during the open program's last run, which had got at least to `lastLine`. */
  readonly interruptedRun?: { readonly lastLine: number | null };
  readonly editorStep?: string;
  readonly drawingWaits: boolean;
  /** In words, and in the screen's units. */
  readonly parkPosition: string;
}

const MANUAL_LABELS: Record<ManualProgress['kind'], string> = { mdi: 'MDI', macro: 'Macro', routine: 'Moving' };

function sentences(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(' ');
}

/** That of the job, or of an M6 in MDI or a macro. */
export function toolChangeOf({ job, manual }: MachineStatus): ToolChange | undefined {
  return manual?.toolChange ?? job?.toolChange;
}

function interlockOf({ inputs }: MachineStatus): Headline | undefined {
  return inputs.spindleFault ? SPINDLE_FAULT : inputs.doorOpen ? DOOR_OPEN : undefined;
}

/** Names each slide that is on a limit switch, with the way off it. */
function wayOffSwitches({ inputs }: MachineStatus, profile: Profile): string {
  const ways = slidesOf(profile).map(({ name }, slide) => {
    const end = inputs.limitSwitches[slide];
    // A delta's carriages leave their switches together, along Z.
    return end ? `${profile.kinematics.type === 'delta' && slide < 3 ? 'Z' : name}${end > 0 ? '−' : '+'}` : '';
  });
  return [...new Set(ways)].filter(Boolean).join(' and ');
}

function alarm(status: MachineStatus, { profile }: Surroundings): Headline {
  const { link, notice = STATES.alarm.detail } = status;
  if (link?.state === 'lost') return lostLinkHeadline(status, link);
  const way = wayOffSwitches(status, profile);
  const remark = way ? `After the reset, jog ${way} off the switch.` : undefined;
  return { ...STATES.alarm, detail: notice, remark };
}

function unhomed(status: MachineStatus, { profile, parkPosition, interruptedRun }: Surroundings): Headline {
  const way = wayOffSwitches(status, profile);
  if (way) {
    return {
      ...ON_LIMIT_SWITCH,
      detail: `Jog ${way} until the switch is free: it moves only that way, slowly. Then home.`,
    };
  }
  if (profile.homeSwitches === false) {
    return {
      ...STATES.unhomed,
      detail: `No home switches. Jog slowly to the park position, ${parkPosition}, then press Home here.`,
      remark: 'No soft limit applies until then.',
    };
  }
  const place = interruptedRun?.lastLine ? `, at or after line ${interruptedRun.lastLine}` : '';
  const interruption = interruptedRun && `Fairpath ended during the last job${place}.`;
  const remark = status.inputs.doorOpen ? 'Close the door first.' : interruption;
  // Homing would drag a tool that is still in the work.
  const step = interruptedRun ? 'Free the tool, then home the machine.' : STATES.unhomed.detail;
  return { ...STATES.unhomed, detail: status.notice ?? step, remark };
}

function idleStep(
  { restart }: MachineStatus,
  { analysis, lastRunFinished, drawingWaits, editorStep }: Surroundings,
): string {
  if (editorStep) return editorStep;
  if (drawingWaits) return 'Choose how the drawing is cut, then press Open as a program.';
  if (!analysis) return STATES.idle.detail;
  if (restart) return `Cycle start takes the confirmed way to line ${restart.line}, and runs from there.`;
  return lastRunFinished
    ? 'The last run finished. Cycle start runs the program again.'
    : 'Jog to the workpiece and set zero if needed, then press Cycle start.';
}

function idle(status: MachineStatus, surroundings: Surroundings): Headline {
  const { notice, restart } = status;
  const interlock = interlockOf(status);
  if (interlock) {
    return {
      ...interlock,
      detail: sentences(notice, interlock.detail, 'Until then no program, MDI or spindle starts.'),
    };
  }
  // The notice may be of a manual move, which a refused program does not prevent.
  if (surroundings.analysis?.stage === 'refused') return { ...REFUSED, detail: sentences(REFUSED.detail, notice) };
  if (restart && !status.isApproachConfirmed) return { ...CHECK_APPROACH, demand: `Start from line ${restart.line}` };
  const detail = (restart ? undefined : notice) ?? idleStep(status, surroundings);
  return { ...STATES.idle, detail };
}

function jogging(status: MachineStatus, { profile }: Surroundings): Headline {
  const way = wayOffSwitches(status, profile);
  if (way) return { ...STATES.jogging, detail: `Still on the limit switch. Go on with ${way}.` };
  if (!status.homed)
    return { ...STATES.jogging, detail: 'Not homed: slowly, and with no soft limits. Watch the ends.' };
  const waits = status.job !== undefined || status.manual !== undefined;
  const slowed = status.inputs.doorOpen && 'The door is open, so it is slow.';
  return { ...STATES.jogging, detail: sentences(STATES.jogging.detail, slowed, waits && 'The job waits.') };
}

function waitOf({ waitingFor, isProbing }: JobProgress): string | undefined {
  return (waitingFor && WAITS[waitingFor]) ?? (isProbing ? PROBING : undefined);
}

function manualMove(manual: ManualProgress): Headline {
  const { kind, name, step } = manual;
  const brakes = kind === 'routine' ? 'Feed hold or Stop ends it.' : 'Feed hold pauses it. Stop ends it.';
  return {
    ...STATES.running,
    label: MANUAL_LABELS[kind],
    tone: 'moving',
    demand: name,
    detail: sentences(
      step && `${step}.`,
      manual.isProbing && 'Probing.',
      (manual.waitingFor && WAITS[manual.waitingFor]) ?? brakes,
    ),
  };
}

function running({ state, job, manual, notice, singleBlock }: MachineStatus): Headline {
  if (manual) return manualMove(manual);
  const wait = job && (job.lock === 'tapping' ? LOCKS.tapping : (waitOf(job) ?? (job.lock && LOCKS[job.lock])));
  const remark = singleBlock ? 'Single block: it stops after each line that moves.' : undefined;
  return { ...STATES[state], detail: wait ?? notice ?? STATES[state].detail, remark };
}

function describeToolChange({ tool, comment }: ToolChange): string {
  if (tool === 0) return 'Take the tool out';
  return comment === '' ? `Put in T${tool}` : `Put in T${tool}: ${comment}`;
}

/** Everything that Cycle start will do, where that is more than carrying on. */
function resumption(status: MachineStatus, profile: Profile): string | undefined {
  const toolChange = toolChangeOf(status);
  if (toolChange) {
    const measures = toolChange.tool !== 0 && profile.toolSetter?.atEveryChange;
    const first = measures
      ? `measures T${toolChange.tool} unless you have, and `
      : status.wayBack
        ? 'goes up and back, and '
        : '';
    return `The tool is changed. Stand clear: Cycle start ${first}carries on.`;
  }
  if (status.wayBack) {
    const spindle = profile.laser ? '' : 'starts the spindle if it was on, ';
    return `Off the path. Cycle start goes up, ${spindle}crosses back, and comes down last.`;
  }
  if (status.spindle.direction === 'off' && status.state === 'held' && !profile.laser) {
    return 'Cycle start starts the spindle if it was on, and resumes.';
  }
  return undefined;
}

function waiting(status: MachineStatus, { profile }: Surroundings): Headline {
  const { state, job, manual, notice } = status;
  const toolChange = toolChangeOf(status);
  if (state === 'toolChange' && toolChange) {
    return { ...STATES.toolChange, demand: describeToolChange(toolChange), detail: notice ?? STATES.toolChange.detail };
  }
  const interlock = interlockOf(status);
  const isStepping = state === 'paused' && status.singleBlock && !toolChange;
  const next = resumption(status, profile) ?? (isStepping ? 'Cycle start runs the next line.' : STATES[state].detail);
  // A program usually says why it stops in a message just before.
  const last = state === 'paused' && !toolChange && !status.wayBack ? status.messages.at(-1) : undefined;
  const message =
    last && (!isStepping || last.line + 1 >= (job?.line ?? 0)) && `Last message, line ${last.line}: ${last.text}`;
  return {
    ...(interlock ?? STATES[state]),
    ...(!interlock && isStepping && { label: 'Single block' }),
    ...(!interlock && toolChange && { label: 'Tool changed' }),
    detail: sentences(interlock?.detail ?? notice, manual && `${MANUAL_LABELS[manual.kind]} waits.`, next, message),
    remark: status.spindle.direction === 'off' ? undefined : 'The spindle is still turning.',
  };
}

function braking({ state, job, manual, notice }: MachineStatus): Headline {
  if (state === 'holding' && job?.lock === 'tapping') return HOLD_PUT_OFF;
  return { ...STATES[state], detail: notice ?? (manual?.kind === 'routine' ? 'Braking.' : STATES[state].detail) };
}

const BY_STATE: Record<MachineStatus['state'], (status: MachineStatus, surroundings: Surroundings) => Headline> = {
  connecting: () => STATES.connecting,
  unhomed,
  homing: () => STATES.homing,
  idle,
  jogging,
  starting: running,
  running,
  holding: braking,
  stopping: braking,
  held: waiting,
  paused: waiting,
  toolChange: waiting,
  alarm,
};

export function headlineOf(status: MachineStatus, surroundings: Surroundings): Headline {
  const headline = BY_STATE[status.state](status, surroundings);
  const doubtsRotary = status.homed && status.rotaryZeroInDoubt && headline.demand === undefined;
  return { ...headline, remark: headline.remark ?? (doubtsRotary ? CHECK_ROTARY : undefined) };
}
