// Carries out one line, in LinuxCNC's order: modes, tool, spindle, coolant, dwell, offsets, compensation, the move.
import { AXIS_LETTERS, D, H, lettersOf, S, T, type Block } from './block.ts';
import { isCycle, isProbe, MOTION_GROUP, type Code } from './codes.ts';
import { dwell } from './dwell.ts';
import { Cutter } from './motion/cutter.ts';
import type { PathBuilder } from './motion/path.ts';
import { offsetTool, rotate, shift, toolLengthOf, UNDER_G68 } from './offsets/shifts.ts';
import { store } from './offsets/stored.ts';
import type { State } from './state.ts';
import { ToolChanger } from './tool-changer.ts';
import { asksForMove, hasFurtherWords, WordUse } from './word-use.ts';

const SETTING_LETTERS = lettersOf('DHST');
const AXIS_OWNERS = new Set(['G10', 'G28', 'G28.1', 'G30', 'G30.1', 'G52', 'G92', 'G43.1', 'G43.2', 'G65', 'G68']);

export class Executor {
  readonly changer: ToolChanger;
  readonly #state: State;
  readonly #path: PathBuilder;
  readonly #cutter: Cutter;
  readonly #wordUse: WordUse;

  constructor(state: State, path: PathBuilder) {
    this.#state = state;
    this.#path = path;
    this.#cutter = new Cutter(state);
    this.changer = new ToolChanger(state, path.probing);
    this.#wordUse = new WordUse(state.dialect, state.findings);
  }

  get isCompensating(): boolean {
    return this.#cutter.isOn;
  }

  /** A stop or a call on the line is left to the caller. */
  execute(block: Block): void {
    const { modes, toolLength } = this.#state;
    const path = this.#path;
    modes.update(block);
    if (block.groups !== 0 && path.cycles.isOpen && !isCycle(modes.motion)) path.cycles.end();
    // Nearly every line has no code but a motion.
    const owner = (block.groups & ~MOTION_GROUP) === 0 ? undefined : this.#ownerOfAxes(block);
    const moves = owner === undefined && asksForMove(block, modes.motion);
    if (hasFurtherWords(block, modes.motion) && block.refusedClaim === undefined && modes.motion !== 'refused') {
      this.#wordUse.check(block, moves ? modes.motion : 'none');
    }
    if (path.probing.openLetters !== 0) this.#checkDependence(block, moves);
    if (owner?.name === 'G65') {
      if (block.codeCount > 1) this.#report(block, 'G65 takes the other words as arguments; put it first, and alone');
      return;
    }
    if ((block.groups & ~MOTION_GROUP) !== 0 || block.hasAny(SETTING_LETTERS)) this.#applySettings(block);
    if (block.refusedClaim === 'line') path.skip(block);
    else if (moves && (block.groups & ~MOTION_GROUP) !== 0 && block.setting('oneShot') === 'G53')
      this.#moveOnMachine(block);
    else if (moves) {
      if (this.changer.lift) this.changer.checkMove(block);
      if (toolLength.isLacking && modes.motion !== 'rapid' && !isProbe(modes.motion)) {
        toolLength.reportLack(block.line, this.#state.findings);
      }
      path.move(block);
    }
  }

  /** Keeps what modes an unreadable line sets, so that the lines after it are judged as they were meant. */
  recover(block: Block): void {
    this.#state.modes.update(block);
    if (block.setting('cutterCompensation') === 'G40') this.#cutter.switchOff();
    const motion = block.setting('motion');
    this.#state.modes.isCycleFaulted ||= motion !== undefined && isCycle(motion);
    if (block.hasAny(AXIS_LETTERS) || motion === 'nurbs' || motion === 'uniform') this.#path.skip(block);
  }

  /** The code that takes the line's axis words away from the move, if there is one. */
  #ownerOfAxes(block: Block): Code | undefined {
    const { dialect, findings } = this.#state;
    const motion = block.code('motion');
    const isFanuc = dialect === 'fanuc';
    const [owner, second] = block.codes
      .slice(0, block.codeCount)
      .filter(
        ({ name, setting }) =>
          AXIS_OWNERS.has(name) ||
          setting === 'lookAhead' ||
          (name === 'G4' && (isFanuc || !motion)) ||
          (name === 'G50' && !motion),
      );
    if (owner?.name === 'G50' && block.hasAny(AXIS_LETTERS | (1 << S))) {
      findings.fault(block.line, 'with axis words or S, G50 is a code of lathes; put it on a line of its own');
    }
    if (!owner || !block.hasAny(AXIS_LETTERS)) return owner;
    const isReturn = owner.name === 'G28' || owner.name === 'G30';
    const rival = second ?? (isFanuc || isReturn ? undefined : motion);
    if (rival) {
      findings.fault(block.line, `${owner.name} and ${rival.name} would both use the axis words; split the line`);
    } else if (owner.setting === 'lookAhead') {
      findings.fault(block.line, `${owner.name} with axis words (smoothing) is not supported; remove the line`);
    }
    return owner;
  }

  /** After a probe without a result, only a straight move that gives all its axes anew is the same whatever it finds. */
  #checkDependence(block: Block, moves: boolean): void {
    const { modes, frames, toolpath } = this.#state;
    const { probing } = this.#path;
    const oneShot = block.setting('oneShot');
    const isStraight = (modes.motion === 'rapid' || modes.motion === 'line') && !modes.isIncremental;
    const isPlain =
      isStraight && frames.degrees === 0 && !toolpath.compensation && !block.setting('cutterCompensation');
    if (moves && isPlain && (oneShot ?? 'G53') === 'G53' && (probing.openLetters & ~block.letters) === 0) {
      probing.openLetters = 0;
    } else if (moves || oneShot || block.setting('rotation')) probing.depend();
  }

  #applySettings(block: Block): void {
    const { tools, outputs, modes } = this.#state;
    const cutter = this.#cutter;
    const compensation = block.setting('cutterCompensation');
    if (compensation === 'G40') cutter.switchOff();
    if (block.has(T)) tools.select(block);
    const toolChange = block.setting('toolChange');
    if (toolChange === 'declare') this.#declareTool(block);
    else if (toolChange && this.#isFree(block, 'M6')) this.changer.change(block);
    outputs.update(block);
    if (block.setting('dwell')) dwell(block, this.#state);
    if (block.groups === 0 && !block.has(D) && !block.has(H)) return;
    if (cutter.isOn && modes.plane[2] !== 2) {
      this.#report(block, 'the plane cannot change under cutter compensation; add G40 before it');
      cutter.switchOff();
    }
    this.#applyOffsets(block);
    if (compensation && compensation !== 'G40') this.#report(block, cutter.switchOn(block, compensation));
    else if (block.has(D) && this.#state.dialect === 'fanuc') this.#report(block, cutter.remember(block));
  }

  #declareTool(block: Block): void {
    const { tools, toolLength, frames } = this.#state;
    if (toolLength.isAutomatic && !this.#isFree(block, 'M61')) return;
    tools.declare(block);
    toolLength.followSpindle(false);
    frames.refresh();
  }

  #applyOffsets(block: Block): void {
    const state = this.#state;
    const { frames } = state;
    const toolLength = toolLengthOf(block, state);
    if (!toolLength && state.dialect === 'fanuc' && block.value(H)) this.#report(block, 'H has no G43; add it');
    if (toolLength && this.#isFree(block, toolLength)) this.#report(block, offsetTool(block, toolLength, state));
    const rotation = block.setting('rotation');
    if (rotation === 'off' && frames.pivot && this.#isFree(block, 'G69')) frames.pivot = undefined;
    const workSystem = block.setting('workSystem') ?? frames.workSystem;
    if (workSystem !== frames.workSystem && this.#isFree(block, workSystem)) {
      if (frames.pivot) this.#report(block, `${workSystem} ${UNDER_G68}`);
      frames.workSystem = workSystem;
    }
    if (rotation === 'on' && this.#isFree(block, 'G68')) this.#report(block, rotate(block, state));
    const oneShot = block.setting('oneShot');
    if (!toolLength && !rotation && !oneShot && !block.setting('workSystem')) return;
    frames.refresh();
    if (oneShot === undefined || oneShot === 'G53' || !this.#isFree(block, oneShot)) return;
    const { references } = this.#path;
    if (oneShot === 'G10') this.#report(block, store(block, state));
    else if (oneShot === 'G28' || oneShot === 'G30') this.#report(block, references.goTo(block, oneShot));
    else if (oneShot === 'G28.1') this.#report(block, references.set(block, 'G28'));
    else if (oneShot === 'G30.1') this.#report(block, references.set(block, 'G30'));
    else this.#report(block, shift(block, oneShot, state));
    frames.refresh();
  }

  #moveOnMachine(block: Block): void {
    const path = this.#path;
    if (!this.#isFree(block, 'G53')) return path.skip(block);
    path.checkModes(block, path.references.isRapid(block));
    const fault = path.references.move(block);
    this.#report(block, fault);
    if (fault !== undefined) path.skip(block);
  }

  /** Whether the code is clear of cutter compensation, which it could not keep to. */
  #isFree(block: Block, code: string): boolean {
    if (!this.#cutter.isOn) return true;
    this.#report(block, `${code} cannot be used under cutter compensation; add G40 before it`);
    return false;
  }

  #report({ line }: Block, fault: string | undefined): void {
    if (fault !== undefined) this.#state.findings.fault(line, fault);
  }
}
