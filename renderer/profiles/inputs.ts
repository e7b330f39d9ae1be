// The machine's inputs in words.
import type { MachineStatus } from '../../core/control/status.ts';
import { fittedInputsOf, type Fitting } from '../../core/machine/connection/fitted-inputs.ts';
import type { Profile } from '../../core/machine/profile.ts';
import { isEndless, slidesOf } from '../../core/machine/slides.ts';
import type { Tone } from '../common/tone.ts';

export interface InputState {
  readonly words: string;
  /** Neutral while the input is at rest, and undefined where there is no state to show. */
  readonly tone: Tone | undefined;
}

const NONE: InputState = { words: 'None', tone: undefined };
const UNKNOWN: InputState = { words: 'Unknown', tone: undefined };
const SHARED: InputState = { words: 'Same input', tone: undefined };

type Reader = (isFitted: Fitting, isActive: boolean, active: string, tone: Tone, resting: string) => InputState;

/** Without its link, a real machine's inputs are anyone's guess. */
function readerOf({ link }: MachineStatus): Reader {
  return (isFitted, isActive, active, tone, resting) => {
    if (!isFitted) return NONE;
    if (link && link.state !== 'connected') return UNKNOWN;
    return isActive
      ? { words: active, tone }
      : { words: isFitted === 'perhaps' ? 'No signal' : resting, tone: 'neutral' };
  };
}

export function inputsOf(status: MachineStatus, profile: Profile): Record<string, InputState> {
  const { inputs, spindle, spindleAtSpeed } = status;
  const [stateOf, fitted] = [readerOf(status), fittedInputsOf(profile)];
  const [speed, tone] = spindleAtSpeed ? (['At speed', 'go'] as const) : (['Not at speed', 'caution'] as const);
  return {
    'Emergency stop': stateOf(fitted.emergencyStop, inputs.emergencyStop, 'Pressed', 'danger', 'Released'),
    Door: stateOf(fitted.door, inputs.doorOpen, 'Open', 'caution', 'Shut'),
    Probe: stateOf(fitted.probe, inputs.probe, 'Touching', 'moving', 'Free'),
    Spindle: stateOf(fitted.spindleAtSpeed && !profile.laser, spindle.rpm > 0, speed, tone, 'Off'),
    'Spindle fault': stateOf(fitted.spindleFault, inputs.spindleFault, 'Fault', 'danger', 'No fault'),
  };
}

/** A gantry's second motor has a home switch of its own, and shares the limit switches. */
export function switchesOf(
  status: MachineStatus,
  profile: Profile,
): { name: string; home: InputState; limit?: InputState }[] {
  const { inputs, abilities } = status;
  const [stateOf, { limits }] = [readerOf(status), fittedInputsOf(profile)];
  return slidesOf(profile).flatMap((slide, axis) => {
    const { name, homing, secondMotor } = slide;
    const isShared = limits[axis] === 'shared';
    const hasHome = isShared || (homing !== undefined && profile.homeSwitches !== false);
    const homeOf = (isClosed: boolean): InputState => stateOf(hasHome, isClosed, 'Closed', 'moving', 'Open');
    const end = inputs.limitSwitches[axis];
    const hasLimit = limits[axis] === true && !isEndless(slide);
    const limit = isShared
      ? SHARED
      : stateOf(hasLimit, end !== 0, end < 0 ? '− tripped' : '+ tripped', 'danger', 'Clear');
    const second =
      secondMotor && abilities.secondMotors
        ? [{ name: secondMotor.name, home: homeOf(inputs.secondHomeSwitches[axis]) }]
        : [];
    return [{ name, home: homeOf(inputs.homeSwitches[axis]), limit }, ...second];
  });
}
