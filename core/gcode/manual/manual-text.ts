// Text that the operator runs by hand. It takes the machine as it is, and must not seem to set what ends with it.
import { poseAt, poseDistance, ZERO_POSE, type Pose } from '../../geometry/pose.ts';
import type { Block } from '../block.ts';
import type { References } from '../motion/references.ts';
import type { ManualEnd } from '../program.ts';
import type { ManualStart } from '../start.ts';
import type { State } from '../state.ts';
import { NOISE_MM } from '../units.ts';
import { readModeWords, writeModeWords } from './mode-words.ts';

const differ = (a: Pose, b: Pose): boolean => poseDistance(a, b) > NOISE_MM;

export class ManualText {
  /** The last line with each code, and with an assignment (#). */
  readonly #lines = new Map<string, number>();
  readonly #state: State;
  readonly #returnsToInitialAtFirst: boolean;

  constructor(start: ManualStart, state: State) {
    this.#state = state;
    this.#returnsToInitialAtFirst = state.modes.returnsToInitial;
    state.watch.isSilent = true;
    state.outputs.takeOver(start, true);
    readModeWords(start.modes, state);
  }

  notice(block: Block): void {
    for (const { name } of block.codes.slice(0, block.codeCount)) this.#lines.set(name, block.line);
    if (block.asides.some(({ kind }) => kind === 'assignment')) this.#lines.set('#', block.line);
  }

  end({ positions }: References, isCompensating: boolean): ManualEnd {
    const state = this.#state;
    const { frames, tools, outputs, machine, toolpath, events } = state;
    const ownLength = poseAt(tools.toolOf(tools.current).offset, 0);
    if (differ(frames.shift, ZERO_POSE) || differ(frames.localShift, ZERO_POSE)) {
      this.#refuse(['G92', 'G52', 'G92.3'], 'set the work zero with G10 L20 P0 instead, as in G10 L20 P0 X0');
    }
    if (frames.pivot) this.#refuse(['G68'], 'turn the work system with G10 L2 P0 R instead, or end with G69');
    if (isCompensating) {
      this.#refuse(['G41', 'G42', 'G41.1', 'G42.1'], 'put the whole contour, up to its G40, in a macro or a program');
    }
    if (differ(poseAt(frames.toolOffset, 0), ownLength)) {
      const advice = "the spindle's tool gives the length, so name that with M61 Q, or set its length with G10 L1";
      this.#refuse(['G43', 'G43.1', 'G43.2'], advice);
    }
    if (differ(positions.G28, machine.g28Position ?? ZERO_POSE))
      this.#refuse(['G28.1'], 'set g28Position in the profile');
    if (differ(positions.G30, machine.g30Position ?? ZERO_POSE))
      this.#refuse(['G30.1'], 'set g30Position in the profile');
    if (outputs.isSwitchPending) this.#refuse(['M62', 'M63'], 'no move follows it, so switch at once with M64 or M65');
    if (toolpath.moves.length === 0 && events.events.length === 0) {
      const assigned = this.#lines.get('#');
      const message = 'a parameter lasts only for this line or macro; set it and use it in one macro';
      if (assigned !== undefined) state.findings.fault(assigned, message);
      const lit = outputs.isLaser && outputs.direction !== 'off' && this.#lastOf(['M3', 'M4']);
      if (lit) state.findings.warn(lit.line, `the laser stays off; put ${lit.code} in the line or macro that cuts`);
    }
    return { modes: writeModeWords(state, this.#returnsToInitialAtFirst), workSystem: frames.workSystem };
  }

  #lastOf(codes: readonly string[]): { code: string; line: number } | undefined {
    return codes
      .map((code) => ({ code, line: this.#lines.get(code) ?? 0 }))
      .sort((a, b) => b.line - a.line)
      .find(({ line }) => line > 0);
  }

  #refuse(codes: readonly string[], advice: string): void {
    const last = this.#lastOf(codes);
    if (last)
      this.#state.findings.fault(last.line, `${last.code} would be lost when this line or macro ends; ${advice}`);
  }
}
