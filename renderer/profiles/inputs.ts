// The machine's inputs in words.
import type { MachineStatus } from '../../core/control/status.ts';
import type { Profile } from '../../core/machine/profile.ts';
import { isEndless, slidesOf } from '../../core/machine/slides.ts';
import type { Tone } from '../common/tone.ts';

export interface InputState {
  readonly words: string;
  /** Neutral while the input is at rest, and undefined where the machine has none. */
  readonly tone: Tone | undefined;
}

const NONE: InputState = { words: 'None', tone: undefined };

function stateOf(isActive: boolean, active: string, tone: Tone, resting: string): InputState {
  return isActive ? { words: active, tone } : { words: resting, tone: 'neutral' };
}

export function inputsOf(
  { inputs, spindle, spindleAtSpeed }: MachineStatus,
  { laser }: Profile,
): Record<string, InputState> {
  const speed: InputState = spindleAtSpeed
    ? { words: 'At speed', tone: 'go' }
    : { words: 'Not at speed', tone: 'caution' };
  return {
    'Emergency stop': stateOf(inputs.emergencyStop, 'Pressed', 'danger', 'Released'),
    Door: stateOf(inputs.doorOpen, 'Open', 'caution', 'Shut'),
    Probe: stateOf(inputs.probe, 'Touching', 'moving', 'Free'),
    Spindle: laser ? NONE : spindle.rpm > 0 ? speed : { words: 'Off', tone: 'neutral' },
    'Spindle fault': stateOf(inputs.spindleFault, 'Fault', 'danger', 'No fault'),
  };
}

/** A gantry's second motor has a home switch of its own, and shares the limit switches. */
export function switchesOf(
  { inputs }: MachineStatus,
  profile: Profile,
): { name: string; home: InputState; limit?: InputState }[] {
  return slidesOf(profile).flatMap((slide, axis) => {
    const { name, homing, secondMotor } = slide;
    const homeOf = (isClosed: boolean): InputState =>
      homing && profile.homeSwitches !== false ? stateOf(isClosed, 'Closed', 'moving', 'Open') : NONE;
    const end = inputs.limitSwitches[axis];
    const limit = isEndless(slide) ? NONE : stateOf(end !== 0, end < 0 ? '− tripped' : '+ tripped', 'danger', 'Clear');
    const second = secondMotor ? [{ name: secondMotor.name, home: homeOf(inputs.secondHomeSwitches[axis]) }] : [];
    return [{ name, home: homeOf(inputs.homeSwitches[axis]), limit }, ...second];
  });
}
