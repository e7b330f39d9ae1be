import type { Plane } from '../geometry/curve.ts';
import { MAX_PATH_TOLERANCE } from '../machine/limits.ts';
import { AXIS_LETTERS, CENTRE_LETTERS, F, P, Q, type Block } from './block.ts';
import { isCycle, isPlainMotion, PLANES, type Motion, type PlainMotion } from './codes.ts';
import type { FindingList } from './findings.ts';
import { MAX_FEED_MM_PER_MINUTE, MIN_FEED_MM_PER_MINUTE } from './limits.ts';
import type { PathMode } from './program.ts';
import type { Dialect } from './start.ts';
import { INCHES, MILLIMETRES, SECONDS_PER_MINUTE, describeLength, type Units } from './units.ts';

/** The settings that last from line to line and shape a move. */
export class Modes {
  /** 'refused' follows a reported fault, whose further lines would only repeat it. */
  motion: Motion | 'none' | 'refused';
  /** A cycle's fault has been reported, and its further holes would only repeat it. */
  isCycleFaulted = false;
  plane: Plane = PLANES.G17;
  units: Units;
  /** 'assumed' once a move has come before G20 or G21, and that has been reported. */
  unitsSource: 'unstated' | 'assumed' | 'stated' = 'unstated';
  isIncremental = false;
  areCentresAbsolute = false;
  /** G98. */
  returnsToInitial: boolean;
  isReturnStated = false;
  /** G9. */
  isExactStopLine = false;
  pathMode: PathMode = 'blend';
  toleranceMm: number | undefined;
  /** G93: each cut takes 1/F minutes, and has an F of its own. */
  isInverseTime = false;
  /** The F word, for each second; 0 where there is none. It counts `feedUnits`, degrees or moves, as the move decides. */
  feed = 0;
  feedUnits: Units;
  /** The lack of a feed has been reported, or follows from a fault that has. */
  isFeedFaulted = false;

  /** What G80 goes back to on Fanuc. */
  plainMotion: PlainMotion = 'rapid';
  readonly #dialect: Dialect;
  readonly #findings: FindingList;

  constructor(dialect: Dialect, units: 'mm' | 'inch', findings: FindingList) {
    this.motion = dialect === 'linuxcnc' ? 'none' : 'rapid';
    this.units = this.feedUnits = units === 'inch' ? INCHES : MILLIMETRES;
    this.returnsToInitial = dialect === 'fanuc' || dialect === 'mach3';
    this.#dialect = dialect;
    this.#findings = findings;
  }

  /** Every mode on a line applies to that line's numbers, wherever it stands among them. */
  update(block: Block): void {
    const unitsBefore = this.units;
    let pathMode: PathMode | undefined;
    let hasFeed = block.has(F);
    this.isExactStopLine = false;
    for (let index = 0; index < block.codeCount; index++) {
      const code = block.codes[index];
      if (code.group === 'motion') this.#setMotion(code.setting);
      else if (code.group === 'cycle') this.#endCycle(block.setting('motion'));
      else if (code.group === 'plane') this.plane = code.setting;
      else if (code.group === 'distance') this.isIncremental = code.setting === 'incremental';
      else if (code.group === 'centreDistance') this.areCentresAbsolute = code.setting === 'absolute';
      else if (code.group === 'feedMode') this.#setFeedMode(code.setting === 'inverseTime');
      else if (code.group === 'returnLevel') this.#setReturn(code.setting === 'initial');
      else if (code.group === 'exactStop') this.isExactStopLine = true;
      else if (code.group === 'pathMode') pathMode = code.setting;
      else if (code.setting === 'G65') hasFeed = false;
      else if (code.group === 'units') {
        this.units = code.setting;
        this.unitsSource = 'stated';
      }
    }
    if (block.refusedClaim === 'modal') this.motion = 'refused';
    if (hasFeed) this.#setFeed(block, unitsBefore === this.units ? this.units : this.#unitsOfFeed(block, unitsBefore));
    if (pathMode) {
      this.pathMode = pathMode;
      this.toleranceMm = pathMode === 'blend' && !block.isUnreadable ? this.#readTolerance(block) : undefined;
    }
  }

  #setMotion(motion: Motion): void {
    this.motion = motion;
    this.isCycleFaulted = false;
    if (isPlainMotion(motion)) this.plainMotion = motion;
  }

  #setReturn(isInitial: boolean): void {
    this.returnsToInitial = isInitial;
    this.isReturnStated = true;
  }

  #endCycle(named: Motion | undefined): void {
    if (named) return;
    if (this.#dialect !== 'fanuc') this.motion = 'none';
    else if (isCycle(this.motion) || this.motion === 'refused') this.#setMotion(this.plainMotion);
  }

  /** An F of one mode would mean something else in the other. */
  #setFeedMode(isInverseTime: boolean): void {
    if (isInverseTime === this.isInverseTime) return;
    this.isInverseTime = isInverseTime;
    this.feed = 0;
    this.isFeedFaulted = false;
  }

  /**
   * For an F beside a change of units, which LinuxCNC alone reads in the old ones. That is followed only where it is
   * the slower reading, and the F is not that of a move written in the new units.
   */
  #unitsOfFeed(block: Block, before: Units): Units {
    if (this.#dialect !== 'linuxcnc' || this.isInverseTime) return this.units;
    if (before === MILLIMETRES && !block.hasAny(AXIS_LETTERS | CENTRE_LETTERS)) return before;
    const message = `this F is read in ${this.units.name}/min, where LinuxCNC reads ${before.name}/min; put G20 or G21 on a line before it`;
    this.#findings.once('warning', block.line, message);
    return this.units;
  }

  #setFeed(block: Block, units: Units): void {
    const perMinute = block.values[F] * (this.isInverseTime ? 1 : units.millimetres);
    const isValid = perMinute === 0 || (perMinute >= MIN_FEED_MM_PER_MINUTE && perMinute <= MAX_FEED_MM_PER_MINUTE);
    if (!isValid && !block.isUnreadable) {
      const range = `${MIN_FEED_MM_PER_MINUTE} to ${MAX_FEED_MM_PER_MINUTE} ${this.isInverseTime ? 'under G93' : 'mm/min'}`;
      this.#findings.fault(block.line, `F${block.values[F]} is not a possible feed; give one from ${range}`);
    }
    this.feed = isValid ? block.values[F] / SECONDS_PER_MINUTE : 0;
    this.feedUnits = units;
    this.isFeedFaulted = !isValid || block.isUnreadable;
  }

  #readTolerance(block: Block): number | undefined {
    const askedMm = (block.value(P) ?? 0) * this.units.millimetres;
    if (askedMm < 0 || (block.value(Q) ?? 0) < 0) {
      this.#findings.fault(block.line, 'G64 has a negative tolerance; give P and Q as positive lengths');
    }
    if (askedMm <= 0) return undefined;
    if (askedMm <= MAX_PATH_TOLERANCE) return askedMm;
    const most = describeLength(MAX_PATH_TOLERANCE, this.units);
    this.#findings.warn(block.line, `G64 P is looser than the planner goes; ${most} applies instead`);
    return MAX_PATH_TOLERANCE;
  }
}
