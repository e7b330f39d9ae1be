// Which tool offset is in force: that of a tool in the table, plus whatever G43.1 or G43.2 has given.
import { add, ORIGIN, type Vector } from '../../geometry/vector.ts';
import type { FindingList } from '../findings.ts';
import type { ToolRack } from '../tool-rack.ts';
import type { Frames } from './frames.ts';

/** Whoever changes the offset refreshes the frames afterwards. */
export class ToolLength {
  /** The spindle's tool gives the offset without G43. */
  readonly isAutomatic: boolean;
  /** A cut now would be off by the tool's length, and that has not been reported. */
  isLacking = false;
  #number: number | undefined;
  #given: Vector | undefined;
  /** The screen allows for the length of the spindle's tool when it sets a work zero. */
  #doesZeroAllowForLength: boolean;
  /** The job has measured the spindle's tool, or will have by then. */
  #isMeasured = false;
  #hasReported = false;
  readonly #frames: Frames;
  readonly #tools: ToolRack;

  constructor(isAutomatic: boolean, frames: Frames, tools: ToolRack) {
    this.isAutomatic = isAutomatic;
    this.#frames = frames;
    this.#tools = tools;
    this.#doesZeroAllowForLength = this.#hasLength;
    this.cancel();
    frames.refresh();
  }

  /** G49. */
  cancel(): void {
    this.#number = this.isAutomatic ? this.#tools.current : undefined;
    this.#given = undefined;
    this.reload();
  }

  /** G43. H0 is Fanuc's other way to write G49. */
  takeFromTable(number: number, line: number): void {
    if (number === 0) return this.cancel();
    this.#tools.offsetOf(number, line);
    this.#number = number;
    this.#given = undefined;
    this.reload();
  }

  /** G43.1. */
  replace(offset: Vector): void {
    this.#number = undefined;
    this.#given = offset;
    this.reload();
  }

  /** G43.2. */
  extend(more: Vector): void {
    this.#given = add(this.#given ?? ORIGIN, more);
    this.#frames.toolOffset = add(this.#frames.toolOffset, more);
    this.#judge();
  }

  /** After M6 or M61. */
  followSpindle(isMeasured: boolean): void {
    this.#isMeasured = isMeasured && this.#tools.current !== 0;
    if (this.isAutomatic) this.cancel();
    else this.#judge();
  }

  /** After G10. In LinuxCNC, a new length waits for the next G43. */
  followTable(): void {
    if (this.isAutomatic) this.reload();
    else this.#judge();
  }

  /** The operator has set a Z zero with the tool that is in the spindle now. */
  noteZeroing(): void {
    this.#doesZeroAllowForLength = this.#hasLength;
  }

  /** Takes the length from the table as that is now. */
  reload(): void {
    const fromTable = this.#number === undefined ? ORIGIN : this.#tools.toolOf(this.#number).offset;
    this.#frames.toolOffset = this.#given ? add(fromTable, this.#given) : fromTable;
    this.#judge();
  }

  /** For a cut while `isLacking`. */
  reportLack(line: number, findings: FindingList): void {
    const { current } = this.#tools;
    const length = Number(Math.abs(this.#tools.toolOf(current).offset[2]).toFixed(4));
    findings.fault(
      line,
      `no G43 is in force, so this cut would be off by the length of tool ${current}${length > 0 ? `, ${length} mm` : ''}; ` +
        `add G43 H${current} before it, or set automaticToolLength in the profile`,
    );
    this.#hasReported = true;
    this.isLacking = false;
  }

  get #hasLength(): boolean {
    return this.#tools.toolOf(this.#tools.current).offset[2] !== 0;
  }

  #judge(): void {
    const isInForce = this.#number !== undefined || this.#given !== undefined;
    const isCountedOn = this.#isMeasured || (this.#hasLength && this.#doesZeroAllowForLength);
    this.isLacking = isCountedOn && !isInForce && !this.#hasReported;
  }
}
