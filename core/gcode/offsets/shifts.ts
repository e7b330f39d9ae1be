// The offsets that last only for the program. Each function returns why the line cannot be carried out, if so.
import { addPoses, pointOf, poseAt, poseOf, subtractPoses, ZERO_POSE } from '../../geometry/pose.ts';
import type { Vector } from '../../geometry/vector.ts';
import { A, AXIS_LETTERS, B, H, POINT_LETTERS, poseLetter, R, X, Y, Z, type Block } from '../block.ts';
import type { Settings } from '../codes.ts';
import type { State } from '../state.ts';
import { isToolNumber } from '../tool-rack.ts';
import { poseOfWords } from './words.ts';

export const UNDER_G68 = 'cannot be used while G68 turns the program; add G69 before it';

export function shift(
  block: Block,
  code: 'G52' | 'G92' | 'G92.1' | 'G92.2' | 'G92.3',
  state: State,
): string | undefined {
  const { frames, modes, toolpath, dialect } = state;
  if (code === 'G92.1' || code === 'G92.2' || code === 'G92.3') {
    if (code === 'G92.1') [frames.storedShift, frames.isShiftFromTool] = [ZERO_POSE, false];
    frames.shift = code === 'G92.3' ? frames.storedShift : ZERO_POSE;
    return undefined;
  }
  if (!block.hasAny(AXIS_LETTERS)) return `${code} has no axis word; name the axes that it is to shift`;
  if (frames.pivot) return `${code} ${UNDER_G68}`;
  if (code === 'G52' && dialect === 'fanuc') {
    if (modes.isIncremental) return 'Fanuc controls differ on G52 under G91; add G90';
    frames.localShift = poseOfWords(block, modes.units, frames.localShift);
    return undefined;
  }
  if (code === 'G52') frames.shift = poseOfWords(block, modes.units, frames.shift);
  else {
    const here = frames.poseInProgram(toolpath.pose);
    frames.isShiftFromTool = true;
    // G92 takes the place of G52 on the axes that it names.
    const { localShift } = frames;
    frames.localShift = poseOf((axis) => (block.has(poseLetter(axis)) ? 0 : localShift[axis]));
    const change = subtractPoses(here, poseOfWords(block, modes.units, here));
    frames.shift = addPoses(addPoses(frames.shift, change), subtractPoses(localShift, frames.localShift));
  }
  frames.storedShift = frames.shift;
  return undefined;
}

/** G68. */
export function rotate(block: Block, { frames, modes, targets, toolpath, dialect }: State): string | undefined {
  const [xLetter, yLetter] = dialect === 'mach3' ? [A, B] : [X, Y];
  if (modes.plane[2] !== 2) return 'G68 turns only the XY plane; add G17';
  if (modes.isIncremental) return 'controls differ on G68 under G91; add G90, and give the whole angle';
  if (!block.has(R)) return 'G68 has no angle; give it in degrees, as in G68 X0 Y0 R30';
  if (block.hasAny(AXIS_LETTERS & ~(1 << xLetter) & ~(1 << yLetter))) {
    return 'G68 takes its centre as X and Y, or in the mach3 dialect as A and B; remove the other axis words';
  }
  frames.pivot = undefined;
  frames.refresh();
  const here = frames.toProgram(toolpath.position);
  const along = (letter: number, fallback: number): number =>
    block.has(letter) ? block.values[letter] * modes.units.millimetres : fallback;
  const centre: Vector = [along(xLetter, here[0]), along(yLetter, here[1]), 0];
  frames.pivot = { centre, degrees: block.values[R] };
  targets.needsBothAxes = block.values[R] % 360 !== 0 && (centre[0] !== here[0] || centre[1] !== here[1]);
  return undefined;
}

/** On Fanuc, an H word by itself changes the offset while G43 lasts, and H0 removes it. */
export function toolLengthOf(block: Block, { tools, dialect }: State): Settings['toolLength'] | undefined {
  const named = block.setting('toolLength');
  if (named || dialect !== 'fanuc' || !block.has(H)) return named;
  return tools.lengthNumber === undefined ? undefined : 'G43';
}

export function offsetTool(block: Block, code: Settings['toolLength'], state: State): string | undefined {
  const { frames, modes, tools, toolLength, dialect } = state;
  const before = frames.toolOffset;
  const given = block.value(H) ?? (dialect === 'fanuc' ? tools.lengthNumber : undefined);
  if (given === undefined && dialect === 'fanuc' && code === 'G43') {
    return "on Fanuc, G43 does not take the loaded tool's length by itself; add H";
  }
  const number = given ?? tools.current;
  if (!isToolNumber(number)) return `H${number} is not a tool number; give a whole number, 0 or more`;
  tools.lengthNumber = code === 'G49' ? undefined : number;
  if (code === 'G49') toolLength.cancel();
  else if (code === 'G43') toolLength.takeFromTable(number, block.line);
  else if (block.has(A)) return `${code} cannot offset A; remove the word`;
  else if (block.hasAny(POINT_LETTERS) === block.has(H)) {
    return code === 'G43.1' ? 'G43.1 has no offset; give it as in G43.1 Z-12.5' : 'G43.2 takes either H or axis words';
  } else if (code === 'G43.1') toolLength.replace(pointOf(poseOfWords(block, modes.units, poseAt(before, 0))));
  else {
    const more = block.has(H)
      ? tools.offsetOf(number, block.line)
      : pointOf(poseOfWords(block, modes.units, ZERO_POSE));
    toolLength.extend(more);
  }
  // Fanuc takes up the change of length in the line's own move, even an incremental one.
  if (dialect === 'fanuc' && modes.isIncremental && block.has(Z) && !block.setting('oneShot')) {
    block.values[Z] += (frames.toolOffset[2] - before[2]) / modes.units.millimetres;
  }
  return undefined;
}
