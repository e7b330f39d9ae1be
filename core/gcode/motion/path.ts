import { splineOfArc } from '../../geometry/arc-spline.ts';
import type { Arc, Curve, Nurbs } from '../../geometry/curve.ts';
import { pointOf } from '../../geometry/pose.ts';
import type { Spend } from '../../geometry/segment-index.ts';
import { ORIGIN, type Vector } from '../../geometry/vector.ts';
import { A, AXIS_LETTERS, axisLetter, F, POINT_LETTERS, Z, type Block } from '../block.ts';
import { isCycle, isProbe, type Motion } from '../codes.ts';
import type { State } from '../state.ts';
import { isDoubtfulCircle, readArc } from './arcs.ts';
import { Cycles } from './cycles.ts';
import { NurbsReader, type OpenCurve } from './nurbs.ts';
import { Probing } from './probing.ts';
import { References } from './references.ts';
import { readBezier, UniformReader } from './splines.ts';
import { CUT, RAPID } from './toolpath.ts';

const BEZIER_POINTS = 4;

/** Turns the axis words of each line into moves. */
export class PathBuilder {
  readonly probing: Probing;
  readonly references: References;
  readonly cycles: Cycles;
  readonly #state: State;
  /** Axes that a faulty line would have moved. Until they are given again, an arc cannot be judged by its start. */
  #unknownLetters = 0;
  #openCurve: OpenCurve | undefined;
  #lastCubic: Nurbs | undefined;

  constructor(state: State, spend: Spend) {
    this.#state = state;
    this.probing = new Probing(state);
    this.references = new References(state);
    this.cycles = new Cycles(state, spend);
  }

  /** The first line of a curve that is still being read. */
  get openCurveLine(): number | undefined {
    return this.#openCurve?.firstLine;
  }

  move(block: Block): void {
    const { modes, targets, toolpath, findings } = this.#state;
    const { motion } = modes;
    if (motion === 'none') {
      const advice = `add G0, G1, G2 or G3${this.#state.start.manual ? '' : ', or set the dialect if the program is for Fanuc'}`;
      findings.fault(block.line, `the line has axis words, but no motion code is active; ${advice}`);
      modes.motion = 'refused';
    }
    if (motion === 'none' || motion === 'refused') return this.skip(block);
    this.checkModes(block, motion === 'rapid');
    if (toolpath.footings) {
      toolpath.footings.givesZ = !modes.isIncremental && (block.has(Z) || (isCycle(motion) && modes.plane[2] === 2));
    }
    if (motion !== 'rapid' && motion !== 'line') return this.#moveOtherwise(block, motion);
    const from = toolpath.position;
    const to = targets.point(block, from);
    const toAngle = targets.angle(block, toolpath.angle);
    if (!to || toAngle === undefined) return this.skip(block);
    toolpath.add({ kind: 'line', from, to }, toAngle, block.line, motion === 'rapid' ? RAPID : CUT);
    if (!modes.isIncremental) this.#unknownLetters &= ~block.letters;
  }

  /** For a line whose fault has been reported, and whose move cannot be known. */
  skip(block: Block): void {
    const { modes, toolpath } = this.#state;
    this.#unknownLetters |= block.letters & AXIS_LETTERS || AXIS_LETTERS;
    toolpath.compensation?.forget();
    if (modes.motion === 'nurbs' || modes.motion === 'uniform') this.#open(block).abandon();
  }

  /** Takes the line if it continues a curve of several lines; any other line ends the curve. */
  continueCurve(block: Block): boolean {
    const open = this.#openCurve;
    if (!open) return false;
    if (!open.claims(block)) {
      this.endCurve();
      return false;
    }
    const { modes, targets, toolpath } = this.#state;
    toolpath.countControlPoints(1);
    const point = block.isUnreadable ? undefined : targets.point(block, open.lastPoint);
    if (toolpath.footings) toolpath.footings.givesZ ||= block.has(Z);
    if (point) open.add(block, point);
    else open.abandon();
    const curve = open.finish();
    if (!curve) return true;
    toolpath.add(curve, toolpath.angle, open.firstLine, CUT);
    this.#openCurve = undefined;
    if (modes.motion === 'uniform') modes.motion = 'none';
    return true;
  }

  /** A curve that is still open here has a fault. */
  endCurve(): void {
    if (!this.#openCurve) return;
    this.#openCurve.reportUnfinished();
    this.#openCurve = undefined;
    this.#unknownLetters = AXIS_LETTERS;
    this.#state.modes.motion = 'refused';
  }

  /** What any move needs before it: units, and a feed unless it is a rapid. */
  checkModes(block: Block, isRapid: boolean): void {
    const { modes, findings } = this.#state;
    const { line } = block;
    if (modes.unitsSource === 'unstated') {
      modes.unitsSource = 'assumed';
      const units = modes.units.name === 'mm' ? 'mm' : 'inches';
      findings.warn(line, `no G20 or G21 comes before this move, so it is read in ${units}; add one`);
    }
    if (isRapid) return;
    if (modes.isInverseTime && !block.has(F)) {
      findings.fault(line, 'under G93 each cut needs an F word of its own; add one, or return to G94');
    } else if (modes.feed === 0) {
      if (!modes.isFeedFaulted) findings.fault(line, 'the move has no feed rate; add an F word above zero');
      modes.isFeedFaulted = true;
    } else if (modes.feedUnits !== modes.units) {
      const message = `the feed was given in ${modes.feedUnits.name}/min, and keeps that speed; give F again after G20 or G21`;
      findings.once('warning', line, message);
    }
  }

  #moveOtherwise(block: Block, motion: Exclude<Motion, 'rapid' | 'line'>): void {
    const { modes, toolpath, findings } = this.#state;
    const isArc = motion === 'clockwise' || motion === 'anticlockwise';
    let fault: string | undefined;
    if (toolpath.compensation && !isArc) {
      fault = 'only lines and arcs can be made under cutter compensation; add G40 and a straight move before this';
    } else if (toolpath.isAside && !toolpath.compensation && !isCycle(motion)) {
      fault = 'the move after G40 must be straight, to bring the tool back to the path; add G0 or G1';
    } else if (!isArc && isCycle(motion)) fault = this.cycles.run(block, motion);
    else fault = this.#moveToTarget(block, motion);
    if (fault === undefined) return;
    if (!modes.isCycleFaulted) findings.fault(block.line, fault);
    modes.isCycleFaulted = isCycle(motion);
    this.skip(block);
    toolpath.isAside = false;
  }

  #moveToTarget(block: Block, motion: Motion): string | undefined {
    const { modes, targets, toolpath } = this.#state;
    const from = toolpath.position;
    const to = targets.point(block, from);
    const toAngle = targets.angle(block, toolpath.angle);
    if (!to || toAngle === undefined) return void this.skip(block);
    const knownFrom = (this.#unknownLetters & POINT_LETTERS) === 0 ? from : undefined;
    if (motion === 'clockwise' || motion === 'anticlockwise')
      toolpath.add(this.#arc(block, to), toAngle, block.line, CUT);
    else if (motion === 'nurbs' || motion === 'uniform') this.#open(block).begin(block, modes, to, knownFrom);
    else if (motion === 'uniformEnd') return 'G5.3 ends no G5.2 curve; remove it';
    else if (isProbe(motion)) return this.probing.probe(block, motion, to, toAngle);
    else {
      const curve = readBezier(block, this.#state, to, this.#lastCubic?.to === from ? this.#lastCubic : undefined);
      if (typeof curve === 'string') return curve;
      this.#lastCubic = curve.kind === 'nurbs' && motion === 'cubic' ? curve : undefined;
      toolpath.countControlPoints(BEZIER_POINTS);
      toolpath.add(curve, toAngle, block.line, CUT);
    }
    if (!modes.isIncremental) this.#unknownLetters &= ~block.letters;
    return undefined;
  }

  #open({ line }: Block): OpenCurve {
    const { modes, toolpath, findings } = this.#state;
    const Reader = modes.motion === 'nurbs' ? NurbsReader : UniformReader;
    return (this.#openCurve = new Reader(line, toolpath.position, findings));
  }

  /** A faulty arc is previewed as its chord. */
  #arc(block: Block, to: Vector): Curve {
    const { modes, frames, toolpath, findings } = this.#state;
    const from = toolpath.position;
    const isTurned = frames.degrees !== 0;
    // Under a rotation, the arc is read in program coordinates and then turned.
    const start = isTurned ? frames.toProgram(from) : from;
    const base = !modes.areCentresAbsolute ? start : isTurned ? ORIGIN : pointOf(frames.zero);
    const arc = readArc(block, modes, start, isTurned ? frames.toProgram(to) : to, base);
    const planeLetters = POINT_LETTERS & ~(1 << axisLetter(modes.plane[2]));
    const isRelative = modes.isIncremental && !modes.areCentresAbsolute;
    const isJudged = isRelative || (this.#unknownLetters & planeLetters) === 0;
    if (!isJudged || typeof arc === 'string') {
      if (isJudged && typeof arc === 'string') findings.fault(block.line, arc);
      toolpath.compensation?.forget();
      return { kind: 'line', from, to };
    }
    if (isDoubtfulCircle(arc, modes.units)) {
      const message = 'the arc ends just beside its start, and is cut as a full circle; if it is meant short, use G1';
      findings.warn(block.line, message);
    }
    return isTurned ? this.#turnedArc(block, arc, from, to) : arc;
  }

  #turnedArc(block: Block, arc: Arc, from: Vector, to: Vector): Curve {
    const { frames, findings, toolpath } = this.#state;
    if (arc.plane[2] === 2) return { ...arc, from, to, centre: frames.toMachine(arc.centre) };
    if (block.has(A)) findings.fault(block.line, 'A cannot turn along an upright arc under a rotation; use lines');
    const spline = splineOfArc(arc);
    toolpath.countControlPoints(spline.points.length);
    const inner = spline.points.slice(1, -1).map((point) => frames.toMachine(point));
    return { ...spline, from, to, points: [from, ...inner, to] };
  }
}
