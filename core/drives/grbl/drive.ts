// The drive for GRBL 1.1, grblHAL and FluidNC. They take lines of G-code, and plan the motion themselves.
import type { Abilities } from '../../control/abilities.ts';
import type { Clock } from '../../control/clock.ts';
import { OUTPUTS_OFF, type DriveStatus, type Outputs } from '../../control/drive.ts';
import type { BlockDrive, Motion } from '../../control/motion.ts';
import type { Inputs, LinkStatus } from '../../control/status.ts';
import { POSE_AXIS_NAMES, poseDistance, scalePose, subtractPoses, ZERO_POSE, type Pose } from '../../geometry/pose.ts';
import type { Kinematics } from '../../machine/kinematics/index.ts';
import type { Profile } from '../../machine/profile.ts';
import { jointsOf } from '../../machine/rotary.ts';
import { slideKinematicsOf } from '../../machine/slides.ts';
import type { OpenLine } from '../serial/line.ts';
import { SpindleModel } from '../simulator/spindle-model.ts';
import { agreementOf } from './agreement.ts';
import { Board, Silence } from './board.ts';
import { Channel, REAL_TIME, type Ticket } from './channel.ts';
import { Coordinates } from './coordinates.ts';
import { BlockFollower } from './follower.ts';
import { Handshake } from './handshake.ts';
import { BoardHoming } from './homing.ts';
import { BlockJogger } from './jogger.ts';
import { RAPID_PERCENTS, STEPPED_PERCENTS } from './overrides.ts';
import { Parts } from './parts.ts';
import type { Reply } from './replies.ts';
import { BoardFault } from './wording.ts';

const ABILITIES: Abilities = {
  limitsJerk: false,
  leastFeedPercent: STEPPED_PERCENTS.min,
  rapidPercents: [0, ...RAPID_PERCENTS],
  mist: false,
  digitalOutputs: false,
  tapping: false,
  spindleReverse: true,
  backlash: false,
  secondMotors: false,
  jogsWithDoorOpen: false,
  stopsUnaided: false,
};
const CONNECTING: LinkStatus = { state: 'connecting', firmware: undefined, remarks: [] };

export class GrblDrive implements BlockDrive {
  readonly simulated = false;
  readonly motion: Motion = {
    home: () => new BoardHoming(this.parts),
    jogger: (isHomed) => new BlockJogger(this.parts, isHomed),
    follower: (outline, planner) => new BlockFollower(this.parts, planner, outline),
  };
  private readonly profile: Profile;
  private readonly clock: Clock;
  private readonly openLine: OpenLine;
  /** The board speaks of the tool, also where it drives an H-bot. */
  private readonly kinematics: Kinematics;
  /** No board reports the true speed. */
  private readonly spindle: SpindleModel;
  private parts: Parts;
  private handshake: Handshake | undefined;
  private link = CONNECTING;
  private abilities = ABILITIES;
  private fault: string | undefined;
  private isResetOwed = false;
  private direction = ZERO_POSE;
  private velocity = ZERO_POSE;

  constructor(profile: Profile, clock: Clock, openLine: OpenLine) {
    this.profile = profile;
    this.clock = clock;
    this.openLine = openLine;
    this.kinematics = slideKinematicsOf(profile);
    this.spindle = new SpindleModel(profile, clock, 0);
    this.parts = this.connect(undefined, undefined);
  }

  read(): DriveStatus {
    this.touch();
    const { board, accessories, contact } = this.parts;
    const { toJoints } = this.kinematics;
    const isWorking = this.fault === undefined;
    const outputs = isWorking ? accessories.wanted : OUTPUTS_OFF;
    const beam = isWorking && outputs.laserEnabled ? (board.report?.spindleSpeed ?? 0) / accessories.laserScale : 0;
    return {
      time: this.clock.now(),
      commanded: {
        position: toJoints(board.coordinates.position),
        velocity: toJoints(isWorking ? this.velocity : ZERO_POSE),
        acceleration: ZERO_POSE,
      },
      actual: toJoints(board.coordinates.measured),
      inputs: this.inputs,
      outputs,
      laserPower: Math.min(1, beam),
      actualRpm: this.spindle.motor.rpm,
      spindleAtSpeed: this.spindle.motor.hasReached(outputs.spindle),
      latched: [],
      secondLatched: [],
      probeLatched: contact && toJoints(contact),
      link: this.link,
      abilities: this.abilities,
      isHeldByBoard: board.isHeldByItself,
      fault: this.fault,
    };
  }

  setOutputs(changes: Partial<Outputs>, programmedRpm?: number): void {
    if (this.fault === undefined) this.parts.accessories.set(changes, programmedRpm);
    this.touch();
  }

  burn(laserPower: number, seconds: number): void {
    if (this.fault === undefined) this.parts.accessories.burn(laserPower, seconds);
    this.touch();
  }

  /** The board arms its own for a probing move. */
  armProbe(): void {
    this.parts.contact = undefined;
  }

  shiftPosition(shift: Pose): void {
    this.parts.board.coordinates.renumber(this.kinematics.toTool(shift));
  }

  cut(reason: string): void {
    if (this.fault !== undefined) return;
    this.fault = reason;
    const { channel } = this.parts.board;
    // A stranger on the port is sent nothing more.
    if (this.handshake?.hasAnswered !== false) channel.command(REAL_TIME.reset);
    channel.dropLines();
    this.isResetOwed = true;
    if (this.handshake) this.loseLink();
  }

  reset(): void {
    this.touch();
    if (this.fault === undefined) return;
    this.fault = undefined;
    const { channel, coordinates } = this.parts.board;
    this.parts = this.connect(this.link.state === 'lost' ? undefined : channel, coordinates);
  }

  close(): void {
    this.cut('The connection was closed');
    this.loseLink();
  }

  private get inputs(): Inputs {
    const { board } = this.parts;
    const isLive = this.link.state !== 'lost';
    const pins = isLive ? (board.report?.pins ?? '') : '';
    const axes = jointsOf(this.profile);
    return {
      // On stock Grbl it is wired to the reset input.
      emergencyStop: /[ER]/.test(pins),
      probe: pins.includes('P'),
      doorOpen: isLive && (this.fault === undefined ? board.isDoorOpen : pins.includes('D')),
      spindleFault: false,
      // An axis has one input for all its switches, so the board cannot tell which end has tripped.
      homeSwitches: axes.map((axis) => pins.includes(POSE_AXIS_NAMES[axis])),
      secondHomeSwitches: axes.map(() => false),
      limitSwitches: axes.map(() => 0),
    };
  }

  private connect(open: Channel | undefined, before: Coordinates | undefined): Parts {
    const { profile, clock } = this;
    const channel = open ?? new Channel(this.openLine(), clock);
    const board = new Board(channel, new Coordinates(profile.joints.length, before), clock);
    const baud = profile.connection?.type === 'grbl' ? profile.connection.baud : 0;
    this.handshake = new Handshake(board, baud, !open);
    this.link = CONNECTING;
    return new Parts(profile, board);
  }

  private loseLink(): void {
    this.parts.board.channel.line.close();
    this.link = { ...this.link, state: 'lost' };
  }

  private touch(): void {
    const { board, overrides, accessories } = this.parts;
    const { channel } = board;
    this.spindle.catchUp(this.fault === undefined ? accessories.spindle : OUTPUTS_OFF.spindle);
    if (this.link.state === 'lost') return;
    channel.receive((reply, ticket) => this.guarded(() => this.hear(reply, ticket)));
    const { state } = channel.line;
    if (state.name === 'closed') {
      this.fault ??= state.reason;
      return this.loseLink();
    }
    this.guarded(() => {
      if (this.fault !== undefined) return;
      if (this.handshake?.hasAnswered !== false) board.work();
      if (this.handshake?.work()) this.finishHandshake(this.handshake.listing);
      if (this.handshake) return;
      overrides.work();
      accessories.work();
    });
    channel.transmit();
  }

  private guarded(work: () => void): void {
    try {
      work();
    } catch (error) {
      if (!(error instanceof BoardFault)) throw error;
      this.cut(error.message);
      if (error instanceof Silence) this.loseLink();
    }
  }

  private hear(reply: Reply, ticket: Ticket | undefined): void {
    const { board, overrides, accessories } = this.parts;
    const { coordinates } = board;
    if (this.fault !== undefined) return this.hearInFault(reply);
    this.handshake?.hear(reply);
    if (this.handshake?.hasAnswered === false) return;
    const before = coordinates.measured;
    board.hear(reply, ticket);
    if (reply.kind !== 'report') return;
    overrides.note(reply);
    accessories.note(reply);
    const moved = poseDistance(before, coordinates.measured);
    // At a slow feed, two reports may have no step between them.
    if (moved > 0) this.direction = scalePose(subtractPoses(coordinates.measured, before), 1 / moved);
    const isMoving = ['Run', 'Jog'].includes(reply.state) || moved > 0;
    this.velocity = scalePose(this.direction, isMoving ? coordinates.speedOf(reply) : 0);
    // A reset input that stays active leaves no other trace.
    if (/[ER]/.test(reply.pins)) throw new BoardFault('The emergency stop was pressed');
  }

  /** The reset is repeated if noise has eaten it. After a limit alarm Grbl needs another, to report its switches again. */
  private hearInFault(reply: Reply): void {
    const { board } = this.parts;
    if (reply.kind === 'report') {
      board.report = reply;
      const isAtWork = ['Run', 'Jog', 'Hold', 'Home'].includes(reply.state) || /[SC]/.test(reply.accessories);
      if (isAtWork) board.channel.command(REAL_TIME.reset);
    }
    if (reply.kind !== 'text' || !reply.text.includes('Reset to continue') || !this.isResetOwed) return;
    this.isResetOwed = false;
    board.channel.command(REAL_TIME.reset);
  }

  private finishHandshake(listing: string | undefined): void {
    const { figures, report } = this.parts.board;
    const { faults, remarks } = agreementOf(this.profile, figures, report?.position.length ?? 0);
    this.link = { state: 'connected', firmware: figures.firmware, remarks, listing };
    if (faults.length > 0) throw new BoardFault(faults.join('. '));
    this.abilities = { ...ABILITIES, mist: figures.isBuiltWith('M') };
    this.handshake = undefined;
  }
}
