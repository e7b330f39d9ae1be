// Canned cycles, as plain moves. A level is a machine coordinate along the plane's normal.
import type { Spend } from '../../geometry/segment-index.ts';
import { withCoordinate, AXIS_NAMES, type Vector } from '../../geometry/vector.ts';
import { axisLetter, K, L, P, POINT_LETTERS, Q, R, type Block } from '../block.ts';
import type { Cycle } from '../codes.ts';
import { secondsOfP } from '../dwell.ts';
import { JUMP_WORK } from '../flow/work.ts';
import { MAX_LENGTH_MM, MAX_REPETITIONS } from '../limits.ts';
import type { State } from '../state.ts';
import { NOISE_MM, type Units } from '../units.ts';
import { cutHole, HOLE_RAPID, type Hole } from './holes.ts';

interface Level {
  readonly mm: number;
  readonly isIncremental: boolean;
}

/** What later holes take over from earlier ones. */
interface Memory {
  cycle: Cycle;
  readonly normal: number;
  readonly units: Units;
  /** Where the tool was before the first hole, from program zero. */
  readonly initialMm: number;
  clearance?: Level;
  bottom?: Level;
  peckMm?: number;
  dwellSeconds?: number;
}

export class Cycles {
  #memory: Memory | undefined;
  readonly #state: State;
  readonly #spend: Spend;

  constructor(state: State, spend: Spend) {
    this.#state = state;
    this.#spend = spend;
  }

  get isOpen(): boolean {
    return this.#memory !== undefined;
  }

  /** Any other motion ends a series of holes. */
  end(): void {
    this.#memory = undefined;
  }

  /** Returns why the line cannot be carried out, if so. */
  run(block: Block, cycle: Cycle): string | undefined {
    const { modes, frames, toolpath, targets, dialect } = this.#state;
    const normal = modes.plane[2];
    if (modes.isInverseTime) return 'a cycle cannot run under G93; add G94';
    if (normal !== 2 && frames.degrees !== 0) return 'under a rotation, a cycle can only drill along Z; add G17';
    if (this.#memory && this.#memory.normal !== normal) return 'the plane changes within a cycle; add G80 before it';
    if (this.#memory && this.#memory.units !== modes.units)
      return 'the units change within a cycle; add G80 before that';
    const count = block.value(L) ?? (dialect === 'fanuc' ? block.value(K) : undefined) ?? 1;
    const fewest = dialect === 'fanuc' ? 0 : 1;
    if (!Number.isInteger(count) || count < fewest || count > MAX_REPETITIONS) {
      return `${count} is not a number of holes; give ${fewest} to ${MAX_REPETITIONS}`;
    }
    const memory = this.#remember(block, cycle);
    const hole = this.#holeOf(memory, block.line);
    if (typeof hole === 'string') return count === 0 ? undefined : hole;
    for (let done = 0; done < count; done++) {
      const over = targets.point(block, toolpath.position, POINT_LETTERS & ~(1 << axisLetter(normal)));
      const angle = targets.angle(block, toolpath.angle);
      if (!over || angle === undefined) return undefined;
      this.#approach(hole, over, angle, done === 0 && memory.initialMm + frames.zero[normal] < hole.clearance);
      const moveCount = toolpath.moves.length;
      cutHole(hole, this.#state);
      // The limit on moves would not end a loop of holes that make none.
      if (toolpath.moves.length === moveCount) this.#spend(JUMP_WORK);
    }
    return undefined;
  }

  #remember(block: Block, cycle: Cycle): Memory {
    const { modes, frames, toolpath, dialect } = this.#state;
    const { isIncremental, units, plane } = modes;
    const normal = plane[2];
    const initialMm = this.#memory?.initialMm ?? toolpath.position[normal] - frames.zero[normal];
    // Only Fanuc carries the words of one kind of cycle over to the next.
    const isKept = this.#memory?.cycle === cycle || dialect === 'fanuc';
    const memory: Memory = (this.#memory = { ...(isKept && this.#memory), cycle, normal, units, initialMm });
    const levelOf = (letter: number): Level => ({ mm: block.values[letter] * units.millimetres, isIncremental });
    if (block.has(R)) memory.clearance = levelOf(R);
    if (block.has(axisLetter(normal))) memory.bottom = levelOf(axisLetter(normal));
    // Fanuc takes no notice of a peck's sign.
    if (block.has(Q))
      memory.peckMm = (dialect === 'fanuc' ? Math.abs(block.values[Q]) : block.values[Q]) * units.millimetres;
    if (block.has(P) && !block.setting('call')) memory.dwellSeconds = secondsOfP(block, this.#state);
    return memory;
  }

  #holeOf(memory: Memory, line: number): Hole | string {
    const { modes, frames, findings, watch, dialect } = this.#state;
    const { cycle, clearance: r, bottom: z, peckMm = 0, dwellSeconds } = memory;
    const normal = modes.plane[2];
    const axis = AXIS_NAMES[normal];
    if (!r || !z)
      return `${cycle} needs ${r ? `the bottom of the hole, ${axis}` : 'the level to feed from, R'}; add it`;
    const isFanuc = dialect === 'fanuc';
    if (!isFanuc && (r.isIncremental !== modes.isIncremental || z.isIncremental !== modes.isIncremental)) {
      const message = `G90 or G91 has changed since R or ${axis} was given, and they are read the new way, unlike on Fanuc`;
      findings.warn(line, `${message}; give them again, or set the dialect to fanuc`);
    }
    const isRelative = (level: Level): boolean => (isFanuc ? level : modes).isIncremental;
    const zero = frames.zero[normal];
    const initial = zero + memory.initialMm;
    const clearance = (isRelative(r) ? initial : zero) + r.mm;
    const bottom = (isRelative(z) ? clearance : zero) + z.mm;
    if (Math.max(Math.abs(clearance), Math.abs(bottom)) > MAX_LENGTH_MM) {
      return `the position is over ${MAX_LENGTH_MM} mm from zero; check the decimal points`;
    }
    if (bottom > clearance + NOISE_MM) return `the bottom of the hole, ${axis}, lies above R; check both`;
    const pecks = cycle === 'G73' || cycle === 'G83';
    if (pecks && !(peckMm > 0)) return `${cycle} needs the depth of a peck; give Q above 0`;
    if ((cycle === 'G82' || cycle === 'G86' || cycle === 'G89') && dwellSeconds === undefined && !isFanuc) {
      return `${cycle} needs the time to wait at the bottom; give P in seconds`;
    }
    if (pecks && (clearance - bottom) / peckMm > MAX_REPETITIONS) {
      return `the hole takes more than ${MAX_REPETITIONS} pecks; check Q`;
    }
    if (watch.hasProgramNumber && !modes.isReturnStated && !modes.returnsToInitial && initial > clearance) {
      const message = 'no G98 or G99 comes before this cycle, so the tool leaves each hole at R, where Fanuc lifts it';
      findings.once('warning', line, `${message} to its first level; add G98 or G99, or set the dialect to fanuc`);
    }
    const retreat = modes.returnsToInitial ? Math.max(initial, clearance) : clearance;
    const hole = { cycle, normal, line, clearance, bottom, retreat, peckMm, dwellSeconds: dwellSeconds ?? 0 };
    return this.#spindleFault(hole) ?? hole;
  }

  #spindleFault({ cycle, clearance, bottom }: Hole): string | undefined {
    const { direction, speed, isLaser } = this.#state.outputs;
    if (cycle !== 'G74' && cycle !== 'G84' && cycle !== 'G86') return undefined;
    if (isLaser) return `${cycle} needs a spindle, and this machine has a laser; remove the cycle`;
    if (cycle === 'G86')
      return direction === 'off' ? 'G86 needs the spindle turning; add M3 or M4 before it' : undefined;
    if (clearance - bottom < NOISE_MM) return `${cycle} has no depth to tap; check R and the bottom of the hole`;
    const [wanted, code] = cycle === 'G84' ? ['clockwise', 'M3'] : ['anticlockwise', 'M4'];
    if (direction === wanted && speed > 0) return undefined;
    return `${cycle} taps with a floating holder, and needs the spindle turning ${wanted}; add ${code} and S before it`;
  }

  /** LinuxCNC rises to R first if the series began below it, and else rises on the way. Others rise whenever below. */
  #approach({ normal, line, clearance, retreat }: Hole, over: Vector, angle: number, startedBelow: boolean): void {
    const { toolpath, dialect } = this.#state;
    const go = (point: Vector, level: number, toAngle: number): void =>
      toolpath.step(withCoordinate(point, normal, level), toAngle, line, HOLE_RAPID);
    const risesFirst = dialect === 'linuxcnc' ? startedBelow : toolpath.position[normal] < clearance;
    if (risesFirst) go(toolpath.position, clearance, toolpath.angle);
    const level = toolpath.position[normal];
    go(over, dialect !== 'linuxcnc' || level > clearance ? level : retreat, angle);
    go(over, clearance, angle);
  }
}
