// Turns readings of a gamepad into jogs. Invariant: the pad moves the machine only while it is armed, and it arms only
// on a reading with the enable button down and every stick and step button at rest. Whatever casts doubt on the readings
// disarms it, so nothing that was already deflected, or is still deflected, ever starts a jog.
import { JOG_LEASE_SECONDS } from '../../core/control/command-limits.ts';
import type { JogDirection } from './jog-input.ts';

/** The part of the browser's Gamepad that is used, in its standard layout. */
export interface PadReading {
  readonly axes: readonly number[];
  readonly buttons: readonly { readonly pressed: boolean }[];
}

export interface PadActions {
  /** As a key does: a step, or a held jog. */
  press(source: string, direction: JogDirection): void;
  /** Starts a held jog, or changes its speed, to this share of the chosen one. */
  steer(source: string, direction: JogDirection, share: number): void;
  release(source: string): void;
  endEveryJog(): void;
  brake(type: 'feedHold' | 'stop'): void;
}

/** The two shoulder buttons. */
const ENABLE_BUTTONS = [4, 5];
/** The left and the right of the four face buttons. */
const BRAKE_BUTTONS = [
  [2, 'feedHold'],
  [1, 'stop'],
] as const;
/** The d-pad, and the top and the bottom face button. */
const STEP_BUTTONS = new Map<number, JogDirection>([
  [14, { axis: 0, sign: -1 }],
  [15, { axis: 0, sign: 1 }],
  [13, { axis: 1, sign: -1 }],
  [12, { axis: 1, sign: 1 }],
  [0, { axis: 2, sign: -1 }],
  [3, { axis: 2, sign: 1 }],
]);
/** Where each stick's readings are, and the axes that it moves sideways and up. */
const STICKS = [
  { source: 'left stick', firstReading: 0, axes: [0, 1] },
  { source: 'right stick', firstReading: 2, axes: [3, 2] },
] as const;

/** A worn stick rests some way off its centre. */
const DEAD_ZONE = 0.2;
/** Speeds come in this many steps, so that a trembling thumb does not replan the jog at every reading. */
const SPEED_LEVELS = 20;

/** From -1 to 1, and 0 in the dead zone. */
function shareOf(deflection = 0): number {
  const beyond = (Math.min(1, Math.abs(deflection)) - DEAD_ZONE) / (1 - DEAD_ZONE);
  return beyond > 0 ? (Math.sign(deflection) * Math.max(1, Math.round(beyond * SPEED_LEVELS))) / SPEED_LEVELS : 0;
}

export type PadState = 'disabled' | 'notCentred' | 'armed';

export class GamepadInput {
  readonly #actions: PadActions;
  /** Which of its two ways each deflected stick follows. It keeps to one, so that a slanting thumb moves one axis. */
  readonly #steering = new Map<string, { readonly way: number; readonly share: number }>();
  #down = new Set<number>();
  #state: PadState = 'disabled';
  #hasJogged = false;
  #lastSeconds = -Infinity;

  constructor(actions: PadActions) {
    this.#actions = actions;
  }

  get state(): PadState {
    return this.#state;
  }

  /** `mayJog` is false where the operator may not be looking at the jog panel. The brakes work regardless. */
  read(pad: PadReading | undefined, mayJog: boolean, seconds: number): void {
    // After a gap as long as the lease the jog has expired, and a change of speed would start it again.
    if (seconds - this.#lastSeconds >= JOG_LEASE_SECONDS) this.disarm();
    this.#lastSeconds = seconds;
    const before = this.#down;
    const down = new Set(pad?.buttons.flatMap(({ pressed }, button) => (pressed ? [button] : [])));
    this.#down = down;

    for (const [button, type] of BRAKE_BUTTONS) if (down.has(button) && !before.has(button)) this.#actions.brake(type);
    const isBraking = BRAKE_BUTTONS.some(([button]) => down.has(button));
    if (!pad || !mayJog || isBraking || !ENABLE_BUTTONS.some((button) => down.has(button))) {
      this.disarm();
      this.#state = 'disabled';
    } else if (this.#state === 'armed') {
      this.#followButtons(before, down);
      for (const stick of STICKS) this.#followStick(stick, pad);
    } else {
      const isCentred = pad.axes.slice(0, 2 * STICKS.length).every((deflection) => shareOf(deflection) === 0);
      this.#state = isCentred && ![...down].some((button) => STEP_BUTTONS.has(button)) ? 'armed' : 'notCentred';
    }
  }

  /** Ends what the pad has started, a step under way included. */
  disarm(): void {
    if (this.#state !== 'armed') return;
    this.#state = 'notCentred';
    this.#steering.clear();
    if (this.#hasJogged) this.#actions.endEveryJog();
    this.#hasJogged = false;
  }

  /** For when the machine has come to rest: a stick that is still deflected must not set it off again. */
  noteRest(): void {
    if (this.#steering.size > 0) this.disarm();
  }

  #followButtons(before: ReadonlySet<number>, down: ReadonlySet<number>): void {
    for (const [button, direction] of STEP_BUTTONS) {
      if (before.has(button) && !down.has(button)) this.#actions.release(`button ${button}`);
      if (before.has(button) || !down.has(button)) continue;
      this.#hasJogged = true;
      this.#actions.press(`button ${button}`, direction);
    }
  }

  #followStick({ source, firstReading, axes }: (typeof STICKS)[number], pad: PadReading): void {
    // Up is negative on a gamepad.
    const shares = [shareOf(pad.axes[firstReading]), -shareOf(pad.axes[firstReading + 1])];
    const last = this.#steering.get(source);
    const way = last?.way ?? (Math.abs(shares[1]) > Math.abs(shares[0]) ? 1 : 0);
    const share = shares[way];
    if (share === (last?.share ?? 0)) return;
    if (last && share * last.share <= 0) {
      this.#steering.delete(source);
      return this.#actions.release(source);
    }
    this.#hasJogged = true;
    this.#steering.set(source, { way, share });
    this.#actions.steer(source, { axis: axes[way], sign: share > 0 ? 1 : -1 }, Math.abs(share));
  }
}
