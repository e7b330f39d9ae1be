// Blocks on the board, from rest to rest.
import type { Block } from '../../control/blocks/block.ts';
import { boardFiguresOf } from '../../control/blocks/board.ts';
import type { Probe, Traits } from '../../gcode/program.ts';
import { poseNorm, type Pose } from '../../geometry/pose.ts';
import type { Profile } from '../../machine/profile.ts';
import { jointsOf } from '../../machine/rotary.ts';
import { BlockWriter } from './block-text.ts';
import type { Board, Mover } from './board.ts';
import type { Ticket } from './channel.ts';
import type { Reply, Report } from './replies.ts';
import { Tracker } from './tracker.ts';
import { describeAlarm, describeError } from './wording.ts';

/** mm/s, from where the tool has stopped on to the path. */
const LEAD_IN_SPEED = 5;
/** So many reports in a row off the path are no slip of the report. */
const STRAY_REPORTS = 3;
const PROBE_TRIPPED_ALARM = 4;
/** For a board that does not say. */
const LARGEST_PLANNER = 1000;
const OFF_PATH = 'The tool is not where the board was told to take it';

/** How far from a block a report of a tool on it can be. An arc's chords stray by up to four times $12. */
export function reportToleranceOf({ coordinates, figures }: Board, profile: Profile): number {
  const [x, y, z, a = 0] = jointsOf(profile).map((axis) => coordinates.resolution(axis));
  return 1.5 * poseNorm(x, y, z, a) + 4 * (figures.arcTolerance ?? boardFiguresOf(profile).arcTolerance);
}

export class Stream implements Mover {
  state: 'running' | 'done' | 'flushed' = 'running';
  failure: string | undefined;
  /** Where the failure is that the board would not take a block. */
  refused: Block | undefined;
  /** Where the probe tripped, once the stream is done. */
  contact: Pose | undefined;
  readonly tracker: Tracker;
  /** The latest that has been sent. */
  last: Block | undefined;
  private readonly board: Board;
  private readonly writer: BlockWriter;
  private readonly topSpeed: number;
  private fence: Ticket | undefined;
  private strays = 0;
  private idleReports = 0;

  constructor(board: Board, profile: Profile, laserScale: number) {
    const { coordinates, figures } = board;
    const axes = jointsOf(profile);
    this.board = board;
    this.tracker = new Tracker(reportToleranceOf(board, profile));
    this.writer = new BlockWriter(coordinates, axes, laserScale);
    this.topSpeed = Math.hypot(...axes.map((axis) => figures.maxVelocity(axis) ?? profile.joints[axis].maxVelocity));
    board.mover = this;
  }

  /** It takes more blocks. */
  get isOpen(): boolean {
    return this.fence === undefined;
  }

  send(block: Block, traits: Traits): void {
    const { board, writer } = this;
    const { channel, coordinates } = board;
    const { from, feed } = block;
    // The board takes an arc's centre from where it stands, which after a stop is a whole step and not the path.
    if (!this.last && (block.arc || !coordinates.isAt(from))) {
      const way = { from: coordinates.position, to: from, feed: Math.min(feed, LEAD_IN_SPEED), arc: undefined };
      this.add({ ...block, ...way, endDistances: [block.fromDistance] }, writer.line(way, 0));
    }
    const beam = writer.beamLine(traits);
    if (beam) channel.send(beam);
    this.add(block, writer.line(block, traits.laserPower));
    if (block.stops) this.dwell();
  }

  /** The board ignores its override here, so `share` scales the feed. */
  probe(block: Block, { until }: Probe, share: number): void {
    this.add(block, this.writer.probeLine(block.to, share * block.feed, until));
    this.close();
  }

  /** A dwell is answered only once all before it has been executed. */
  close(): void {
    if (this.fence) return;
    const dark = this.writer.darkLine();
    if (dark) this.board.channel.send(dark);
    this.fence = this.dwell();
  }

  hear(reply: Reply, ticket: Ticket | undefined): boolean {
    const { board } = this;
    if (reply.kind === 'report') this.note(reply);
    if (reply.kind === 'probe' && reply.isTripped) this.contact = board.coordinates.fromBoard(reply.position);
    if (reply.kind === 'ok' && ticket === this.fence) board.channel.hurry();
    if (reply.kind === 'error' && ticket) {
      const block = this.tracker.endBefore(ticket);
      if (this.failure === undefined) this.refused = block;
      this.fail(describeError(reply.code, ticket.text));
      return true;
    }
    if (reply.kind !== 'alarm' || reply.code !== PROBE_TRIPPED_ALARM) return false;
    // Nothing has moved, so the position holds.
    this.failure ??= describeAlarm(reply.code, board.figures.family);
    board.recover();
    return true;
  }

  giveWay(): void {
    this.board.flush();
  }

  onFlushed(): void {
    this.state = 'flushed';
    // As when the board parks the tool for its door.
    if (this.strays > 0) this.failure ??= OFF_PATH;
  }

  /** Grbl rounds a dwell up to 50 ms, and older FluidNC passes over one of no length. */
  private dwell(): Ticket {
    return this.board.channel.send(this.board.figures.family === 'Grbl' ? 'G4P0' : 'G4P0.001');
  }

  private add(block: Block, text: string): void {
    this.tracker.add(block, this.board.channel.send(text), Math.min(block.feed, this.topSpeed));
    this.last = block;
  }

  /** The lines behind a bad one keep running until the hold. */
  private fail(reason: string): void {
    this.failure ??= reason;
    this.board.flush();
  }

  private note({ state, freeBlocks }: Report): void {
    const { board, tracker, last } = this;
    const { coordinates, figures } = board;
    if (!last || state === 'Alarm') return;
    const planned = figures.plannerBlocks === undefined ? LARGEST_PLANNER : figures.plannerBlocks - (freeBlocks ?? 0);
    this.strays = tracker.note(coordinates.measured, planned) ? 0 : this.strays + 1;
    if (board.isHalted && coordinates.isAt(tracker.point)) coordinates.settleAt(tracker.point);
    if (!board.isReady) return;
    if (this.strays >= STRAY_REPORTS) return this.fail(OFF_PATH);
    this.idleReports = state === 'Idle' && !board.channel.oldest ? this.idleReports + 1 : 0;
    if (this.idleReports === 0) return;
    const isThere = coordinates.isAt(last.to);
    if (isThere && (this.fence || this.idleReports > 1)) tracker.finish();
    if (!this.fence) return;
    if (!isThere && !this.contact) return this.idleReports < STRAY_REPORTS ? undefined : this.fail(OFF_PATH);
    if (!this.contact) coordinates.settleAt(last.to);
    this.state = 'done';
    board.mover = undefined;
  }
}
