// Moves in the machine's own coordinates: G53, and G28 and G30. Each returns why it cannot be made, if so.
import { pointOf, poseOf, ROTARY, ZERO_POSE, type Pose } from '../../geometry/pose.ts';
import { AXIS_LETTERS, P, poseLetter, XY_LETTERS, Z, type Block } from '../block.ts';
import { poseOfWords } from '../offsets/words.ts';
import type { State } from '../state.ts';
import { CUT, RAPID, type Manner } from './toolpath.ts';

const onMachine = (manner: Manner, givesZ: boolean): Manner => ({ ...manner, footing: givesZ ? 'machine' : 'level' });

export class References {
  readonly positions: Record<'G28' | 'G30', Pose>;
  readonly #state: State;

  constructor(state: State) {
    const { g28Position = ZERO_POSE, g30Position = ZERO_POSE } = state.machine;
    this.positions = { G28: g28Position, G30: g30Position };
    this.#state = state;
  }

  /** G28.1 or G30.1. */
  set(block: Block, code: 'G28' | 'G30'): string | undefined {
    if (block.hasAny(AXIS_LETTERS)) return `${code}.1 takes the position that the tool has; remove the axis words`;
    this.positions[code] = this.#state.toolpath.pose;
    const message = `${code}.1 holds only for this program; to keep it, set ${code.toLowerCase()}Position in the profile`;
    if (!this.#state.start.manual) this.#state.findings.once('warning', block.line, message);
    return undefined;
  }

  /** The named axes go by way of the point that their words give; without any, all go. */
  goTo(block: Block, code: 'G28' | 'G30'): string | undefined {
    const { modes, targets, toolpath, dialect } = this.#state;
    const letters = block.letters & AXIS_LETTERS;
    if (letters === 0 && dialect === 'fanuc') return `${code} alone moves no axis on Fanuc, and all on Haas; name them`;
    if (dialect === 'fanuc' && (block.value(P) ?? 2) !== 2) return 'G30 has only one position, P2; use that, or G53';
    const turnedLetters = this.#state.frames.degrees === 0 ? 0 : letters & XY_LETTERS;
    if (turnedLetters !== 0 && turnedLetters !== XY_LETTERS)
      return `under a rotation, ${code} needs both X and Y; add one`;
    const between = targets.point(block, toolpath.position);
    const angle = targets.angle(block, toolpath.angle);
    if (!between || angle === undefined) return undefined;
    const footing = block.has(Z) && !modes.isIncremental ? 'work' : 'relative';
    toolpath.step(between, angle, block.line, { ...RAPID, footing });
    const { pose } = toolpath;
    const end = poseOf((axis) => (letters === 0 || block.has(poseLetter(axis)) ? this.positions[code] : pose)[axis]);
    toolpath.step(pointOf(end), end[ROTARY], block.line, onMachine(RAPID, letters === 0 || block.has(Z)));
    return undefined;
  }

  /** Whether a G53 line is a rapid. On Fanuc it is, unless it says G1 itself. */
  isRapid(block: Block): boolean {
    const { modes, dialect } = this.#state;
    return (dialect === 'fanuc' ? (block.setting('motion') ?? 'rapid') : modes.motion) === 'rapid';
  }

  /** G53. */
  move(block: Block): string | undefined {
    const { modes, targets, toolpath } = this.#state;
    const isRapid = this.isRapid(block);
    if (modes.isIncremental) return 'G53 takes absolute coordinates; add G90';
    if (!isRapid && modes.motion !== 'line') return 'G53 goes only with a straight move; add G0 or G1';
    const to = targets.checked(pointOf(poseOfWords(block, modes.units, toolpath.pose)), block.line);
    const angle = targets.angle(block, toolpath.angle, 0);
    if (!to || angle === undefined) return undefined;
    toolpath.add(
      { kind: 'line', from: toolpath.position, to },
      angle,
      block.line,
      onMachine(isRapid ? RAPID : CUT, block.has(Z)),
    );
    return undefined;
  }
}
