import type { MachineCommand } from '../../core/control/commands.ts';
import type { PoseAxis } from '../../core/geometry/pose.ts';

/** Several renewals fit into the controller's lease, so one late timer does not end a jog. */
export const RENEW_MS = 40;

export interface JogDirection {
  readonly axis: PoseAxis;
  readonly sign: -1 | 1;
}

export interface JogSettings {
  /** mm or degrees for each press, or 'held' to move for as long as the press lasts. */
  readonly step: number | 'held';
  /** The same, a second. */
  readonly speed: number;
}

export const JOG_KEYS: Readonly<Partial<Record<string, JogDirection>>> = {
  ArrowLeft: { axis: 0, sign: -1 },
  ArrowRight: { axis: 0, sign: 1 },
  ArrowDown: { axis: 1, sign: -1 },
  ArrowUp: { axis: 1, sign: 1 },
  PageDown: { axis: 2, sign: -1 },
  PageUp: { axis: 2, sign: 1 },
  BracketLeft: { axis: 3, sign: -1 },
  BracketRight: { axis: 3, sign: 1 },
};

export type JogCommand = Extract<MachineCommand, { type: `jog${string}` }>;

/** Turns presses and releases into jog commands. A source is one key, pointer, stick or button. */
export class JogInput {
  readonly #send: (command: JogCommand) => void;
  readonly #held = new Map<string, JogDirection>();
  #renewal: ReturnType<typeof setInterval> | undefined;

  constructor(send: (command: JogCommand) => void) {
    this.#send = send;
  }

  press(source: string, direction: JogDirection, { step, speed }: JogSettings): void {
    const { axis, sign } = direction;
    if (step !== 'held') return this.#send({ type: 'jogStep', axis, distance: sign * step, speed });
    // Two presses on one axis contradict each other, or one release has been lost: stopping is the safe reading.
    const rival = [...this.#held].find(([other, held]) => other === source || held.axis === axis);
    if (rival) return this.release(rival[0]);
    this.#held.set(source, direction);
    this.#send({ type: 'jogStart', axis, direction: sign, speed });
    this.#renewal ??= setInterval(() => this.#renew(), RENEW_MS);
  }

  /** A held jog whose speed follows a stick. Returns false if it met another press, and stopped that instead. */
  steer(source: string, direction: JogDirection, speed: number): boolean {
    const { axis, sign } = direction;
    const held = this.#held.get(source);
    if (held?.axis === axis && held.sign === sign) this.#send({ type: 'jogStart', axis, direction: sign, speed });
    else this.press(source, direction, { step: 'held', speed });
    return this.#held.has(source);
  }

  release(source: string): void {
    const direction = this.#held.get(source);
    if (!direction) return;
    this.#held.delete(source);
    if (this.#held.size === 0) {
      clearInterval(this.#renewal);
      this.#renewal = undefined;
    }
    this.#send({ type: 'jogEnd', axis: direction.axis });
  }

  /** For whenever a release might never arrive. */
  releaseAll(): void {
    for (const source of [...this.#held.keys()]) this.release(source);
  }

  /** Also ends a step that is under way. */
  endEveryJog(): void {
    this.releaseAll();
    this.#send({ type: 'jogEnd' });
  }

  #renew(): void {
    for (const { axis } of this.#held.values()) this.#send({ type: 'jogRenew', axis });
  }
}
