// Keeps the board supplied with a job's blocks.
//
// A hold leaves them on the board, and a resume goes on with them. If anything else has needed the board meanwhile they
// are gone, and the leg is asked for again from where the tool stopped, in the middle of a move if need be.
import { endDistanceOf, type Block } from '../../control/blocks/block.ts';
import type { LegFollower } from '../../control/motion.ts';
import type { JobOutline } from '../../control/job/outline.ts';
import { JobFailure } from '../../control/job/path-follower.ts';
import type { Pending, Planner } from '../../control/planning.ts';
import type { Probe, Traits } from '../../gcode/program.ts';
import { traitsAt } from '../../gcode/traits.ts';
import { poseDistance, type Pose } from '../../geometry/pose.ts';
import { jointsOf } from '../../machine/rotary.ts';
import type { Overrides } from '../../planner/route.ts';
import type { Parts } from './parts.ts';
import { reportToleranceOf, Stream } from './stream.ts';
import type { Progress } from './tracker.ts';

/** Beyond what it needs for braking, the board gets only this much ahead. It runs all of it if the host dies. */
const LEAD_SECONDS = 1;
/** The planner is asked again once so few blocks are left. */
const LOW_BLOCKS = 64;

export class BlockFollower implements LegFollower {
  fallbacks = 0;
  barredBy: LegFollower['barredBy'];
  private readonly parts: Parts;
  private readonly planner: Planner;
  private readonly outline: JobOutline;
  private readonly brakingSeconds: number;
  private leg: { readonly endMove: number; readonly probe: Probe | undefined } = { endMove: 0, probe: undefined };
  /** The blocks after those that have been sent, up to `endMove`. */
  private supply: { endMove: number; blocks: Block[]; from: number; isLast: boolean; pending?: Pending } | undefined;
  private stream: Stream | undefined;
  private isStreamLocked = false;
  private progress: Progress | undefined;
  /** Where the last stream left the tool. */
  private restPoint: Pose | undefined;
  private failure: string | undefined;
  private hasProbed = false;

  constructor(parts: Parts, planner: Planner, outline: JobOutline) {
    const { profile, board } = parts;
    this.parts = parts;
    this.planner = planner;
    this.outline = outline;
    const secondsOf = jointsOf(profile).map((axis) => {
      const { maxVelocity, maxAcceleration } = profile.joints[axis];
      return (
        (board.figures.maxVelocity(axis) ?? maxVelocity) / (board.figures.maxAcceleration(axis) ?? maxAcceleration)
      );
    });
    this.brakingSeconds = Math.max(...secondsOf);
  }

  beginLeg(endMove: number, _nextEndMove: number | undefined, probe?: Probe): void {
    this.leg = { endMove, probe };
    this.supply = undefined;
    this.hasProbed = false;
  }

  isAtRest(): boolean {
    this.catchUp();
    return !this.stream || this.parts.board.isHalted;
  }

  hasFinishedLeg(): boolean {
    this.catchUp();
    return this.hasProbed || (this.isDrained && this.supply?.endMove === this.leg.endMove);
  }

  progressAt(): Progress | undefined {
    this.catchUp();
    return this.progress;
  }

  brake(): void {
    this.catchUp();
    if (!this.stream) return;
    // Not every board puts the beam out in a hold.
    if (this.parts.profile.laser) this.parts.board.flush();
    else this.parts.board.hold();
  }

  abandon(): void {
    this.catchUp();
    this.stream?.giveWay();
  }

  advance(_now: number, overrides: Overrides): void {
    this.catchUp();
    if (this.failure !== undefined) throw new JobFailure(this.failure);
    if (this.hasProbed) return;
    const { board } = this.parts;
    const { stream } = this;
    const endMove = Math.min(this.leg.endMove, overrides.untilMove ?? Infinity);
    this.barredBy = undefined;
    if (stream && (this.progress?.move ?? -1) >= endMove) this.barredBy = 'stepped';
    if (stream?.tracker.hasRapidAhead && overrides.rapid === 0 && !this.isStreamLocked) this.barredBy ??= 'blocked';
    if (this.barredBy) return this.brake();
    if (stream) this.setOverrides(overrides);
    // Single block was switched on with more than the block sent.
    const hasTooMuch = stream?.last && stream.last.firstMove + stream.last.endDistances.length > endMove;
    if (stream && board.isHalted) return hasTooMuch ? board.flush() : this.resume();
    if (hasTooMuch) return stream.close();
    this.restock(endMove);
    this.feed(overrides);
    if (this.isDrained && endMove < this.leg.endMove) this.barredBy = 'stepped';
  }

  private get isDrained(): boolean {
    return !this.stream && this.supply?.isLast === true && this.supply.blocks.length === 0;
  }

  private catchUp(): void {
    const { stream } = this;
    if (!stream) return;
    this.progress = stream.tracker.progress;
    if (stream.failure !== undefined) this.failure ??= stream.failure + this.originOf(stream.refused);
    if (stream.state === 'running') return;
    this.stream = undefined;
    this.restPoint = stream.tracker.point;
    if (stream.state === 'flushed') this.supply = undefined;
    else if (this.leg.probe) {
      this.hasProbed = true;
      this.parts.contact = stream.contact;
    }
  }

  /** The board reads far ahead of the tool, and the notice of a job's end goes on with the line that the tool is in. */
  private originOf(refused: Block | undefined): string {
    if (!refused) return '';
    const { lines, manualEnd } = this.outline;
    const [first, last] = [0, refused.endDistances.length - 1].map((move) => lines[refused.firstMove + move]);
    // Such as MDI, which has no other line.
    if (manualEnd && lines.every((line) => line === first)) return '';
    return `. That was made from ${first === last ? `line ${first}` : `lines ${first} to ${last}`}. The tool has stopped`;
  }

  private resume(): void {
    const { board, overrides } = this.parts;
    const { probe } = this.leg;
    // The board would take the place of the hold for the contact.
    if (probe && board.report?.pins.includes('P') === (probe.until === 'contact')) {
      throw new JobFailure('The probe tripped during the feed hold');
    }
    if (overrides.areSettled) board.resume();
  }

  /** A pendant, or the board's own web page, can move the machine behind the job's back. */
  private checkPlace(expected: Pose): void {
    const { board, profile } = this.parts;
    if (poseDistance(board.coordinates.position, expected) <= reportToleranceOf(board, profile)) return;
    throw new JobFailure('Something other than Fairpath has moved the machine');
  }

  private setOverrides({ feed, rapid }: Overrides): void {
    const isFixed = this.isStreamLocked || this.leg.probe !== undefined;
    this.parts.overrides.setMotion(isFixed ? 1 : feed, isFixed ? 1 : rapid);
  }

  private traitsOf({ firstMove }: Block): Traits {
    return traitsAt(this.outline.traits.runs, firstMove);
  }

  private restock(endMove: number): void {
    const executed = this.progress?.distance ?? this.outline.startDistance;
    if (this.supply?.endMove !== endMove) {
      const from = this.stream?.last ? endDistanceOf(this.stream.last) : executed;
      this.supply = { endMove, blocks: [], from, isLast: false };
    }
    const { supply } = this;
    if (supply.isLast || supply.blocks.length > LOW_BLOCKS) return;
    const { figures } = this.parts.board;
    const boardSpeeds = jointsOf(this.parts.profile).map((axis) => figures.maxVelocity(axis) ?? Infinity);
    const request = { from: supply.from, endMove, executed, arcTolerance: figures.arcTolerance, boardSpeeds };
    supply.pending ??= this.planner.ask({ type: 'blocks', request });
    const { reply } = supply.pending;
    if (reply?.type === 'failed') throw new JobFailure(`Planning failed: ${reply.message}`);
    if (reply?.type !== 'blocks') return;
    const { blocks, isLast, fallbacks } = reply.run;
    this.fallbacks += fallbacks;
    const from = blocks.length > 0 ? endDistanceOf(blocks[blocks.length - 1]) : supply.from;
    this.supply = { endMove, blocks: supply.blocks.concat(blocks), from, isLast };
  }

  private feed(overrides: Overrides): void {
    const { parts, supply } = this;
    const { board, profile } = parts;
    const leadSeconds = (LEAD_SECONDS + this.brakingSeconds) * Math.max(1, overrides.feed);
    for (let block = supply?.blocks[0]; block; block = supply?.blocks[0]) {
      const traits = this.traitsOf(block);
      const isLocked = traits.lock !== 'none';
      if (block.feed === Infinity && overrides.rapid === 0 && !isLocked) {
        this.barredBy = 'blocked';
        return this.stream?.close();
      }
      if (!this.stream) {
        this.isStreamLocked = isLocked;
        this.setOverrides(overrides);
        if (!parts.claim()) return;
        this.checkPlace(this.restPoint ?? block.from);
        this.stream = new Stream(board, profile, profile.laser ? parts.accessories.laserScale : 0);
      }
      const { stream } = this;
      // An override acts on all that the board holds, so locked moves go by themselves.
      if (isLocked !== this.isStreamLocked) return stream.close();
      if (!stream.isOpen || !board.isReady || !board.channel.hasRoom) return;
      if (stream.tracker.secondsAhead > leadSeconds) return;
      supply?.blocks.shift();
      if (this.leg.probe) stream.probe(block, this.leg.probe, overrides.feed);
      else stream.send(block, traits);
    }
    if (supply?.isLast) this.stream?.close();
  }
}
