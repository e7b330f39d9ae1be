// Moves that a Klipper board cannot step, cannot stop at the probe, or starts late for a tap.
import { FindingList } from '../../gcode/findings.ts';
import { LOCKS, type Move, type Program } from '../../gcode/program.ts';
import { SECONDS_PER_MINUTE } from '../../gcode/units.ts';
import { poseAt, poseDistance, ROTARY } from '../../geometry/pose.ts';
import { LEAD_SECONDS, StepBudget, type Bottleneck } from '../../machine/connection/klipper-limits.ts';
import type { KlipperConnection } from '../../machine/connection/klipper.ts';
import { kinematicsOf } from '../../machine/kinematics/index.ts';
import type { Profile } from '../../machine/profile.ts';
import { millimetresPerDegree } from '../../machine/rotary.ts';
import { flattenMove, pathFeedOf } from '../../planner/move-path.ts';
import { MAX_FEED_PERCENT } from '../command-limits.ts';

/** mm. Only the directions matter. */
const FLATTENING_ERROR = 0.02;
/** Coarse, so that neighbouring moves mostly get the same. */
const CAP_STEP_PERCENT = 10;

interface Piece {
  readonly speeds: number[];
  /** Along the path. */
  readonly speed: number;
  readonly seconds: number;
  /** How many times faster the joints could go. */
  readonly headroom: number;
}

export function checkStepRates(
  program: Program,
  profile: Profile,
  connection: KlipperConnection,
): Pick<Program, 'findings' | 'topFeedPercents'> {
  const budget = new StepBudget(profile, connection);
  const findings = new FindingList();
  checkProbeSpeeds(program, profile, budget, findings);
  checkTapDelay(program, findings);
  const { moves } = program;
  const { firstMoves } = moves.traitRuns;
  const topSpeeds = profile.joints.map((joint) => joint.maxVelocity);
  if (firstMoves.length <= 1 && budget.bottleneckAt(topSpeeds) === undefined)
    return { findings: findings.inLineOrder() };

  // When the laser or an output has switched within the last lead, if every move were at its feed.
  const switchTimes: number[] = [];
  const topFeedPercents = new Uint8Array(moves.length).fill(MAX_FEED_PERCENT);
  let [time, run, hasWarned] = [0, 0, false];
  for (let index = 0; index < moves.length && !findings.isFull; index++) {
    const move = moves.get(index);
    for (; firstMoves[run] <= index; run++) switchTimes.push(time);
    while (switchTimes[0] < time - LEAD_SECONDS) switchTimes.shift();
    const switchings = switchTimes.length / LEAD_SECONDS;
    const isBeyond = ({ speeds }: Piece): boolean => budget.bottleneckAt(speeds, switchings) !== undefined;
    const pieces = piecesOf(move, profile);
    time += pieces.reduce((sum, piece) => sum + piece.seconds, 0);
    if (pieces.some(isBeyond)) {
      findings.fault(move.line, describe(move, pieces.filter(isBeyond), switchings, budget, profile, connection));
    } else if (move.feed < Infinity) {
      const percent = (topFeedPercents[index] = topPercentOf(pieces, switchings, budget));
      if (hasWarned || percent === MAX_FEED_PERCENT) continue;
      hasWarned = true;
      findings.warn(
        move.line,
        `a raised feed override counts only up to ${percent} % here, as the board can step no faster`,
      );
    }
  }
  return { findings: findings.inLineOrder(), topFeedPercents: hasWarned ? topFeedPercents : undefined };
}

function topPercentOf(pieces: readonly Piece[], switchings: number, budget: StepBudget): number {
  const isBeyondAt = (share: number, { speeds, headroom }: Piece): boolean => {
    const gain = Math.min(share, headroom);
    return (
      budget.bottleneckAt(
        speeds.map((speed) => gain * speed),
        share * switchings,
      ) !== undefined
    );
  };
  let percent = MAX_FEED_PERCENT;
  for (const piece of pieces) while (percent > 100 && isBeyondAt(percent / 100, piece)) percent -= CAP_STEP_PERCENT;
  return percent;
}

/** The spindle is switched at once, but steps are sent ahead. It is said once, of the fastest tap. */
function checkTapDelay({ moves }: Program, list: FindingList): void {
  const { firstMoves, locks } = moves.traitRuns;
  const taps = [...firstMoves].filter((move, run) => LOCKS[locks[run]] === 'tapOut' && move < moves.length);
  if (taps.length === 0) return;
  const fastest = taps.reduce((best, move) => (moves.feedAt(move) > moves.feedAt(best) ? move : best));
  const mm = (moves.feedAt(fastest) * LEAD_SECONDS).toFixed(1);
  list.warn(
    moves.lines[fastest],
    `the tap backs out by ${mm} mm before the board starts to follow; its holder must give that much, or tap more slowly`,
  );
}

function checkProbeSpeeds({ events, moves }: Program, profile: Profile, budget: StepBudget, list: FindingList): void {
  const haltSpeeds = budget.haltSpeeds();
  for (const event of events) {
    if (event.kind !== 'probe' || event.afterMoves >= moves.length) continue;
    const excesses = piecesOf(moves.get(event.afterMoves), profile).map(({ speeds }) =>
      Math.max(...speeds.map((speed, joint) => speed / haltSpeeds[joint])),
    );
    const excess = Math.max(...excesses);
    if (excess <= 1 + 1e-9) continue;
    const most = Math.floor((event.feed / excess) * SECONDS_PER_MINUTE + 1e-6);
    list.fault(
      event.line,
      `the board stops dead at the probe, and a motor would slip at this feed; probe at ${most} mm/min or less`,
    );
  }
}

/** The move's straight pieces, each at its feed or as fast as the joints go. */
function piecesOf(move: Move, profile: Profile): Piece[] {
  const kinematics = kinematicsOf(profile);
  const mmPerDegree = millimetresPerDegree(profile);
  const feed = pathFeedOf(move, mmPerDegree);
  const start = poseAt(move.curve.from, mmPerDegree * move.fromAngle);
  return flattenMove(move, FLATTENING_ERROR, kinematics, mmPerDegree).flatMap((end, index, ends): Piece[] => {
    const from = ends[index - 1] ?? start;
    const [before, after] = [kinematics.toJoints(from), kinematics.toJoints(end)];
    const ways = profile.joints.map((_, i) => Math.abs(after[i] - before[i]) / (i === ROTARY ? mmPerDegree : 1));
    const length = poseDistance(from, end);
    const least = Math.max(...ways.map((way, joint) => way / profile.joints[joint].maxVelocity));
    const seconds = Math.max(length / feed, least);
    if (seconds === 0) return [];
    return [{ speeds: ways.map((way) => way / seconds), speed: length / seconds, seconds, headroom: seconds / least }];
  });
}

function describe(
  move: Move,
  pieces: readonly Piece[],
  switchings: number,
  budget: StepBudget,
  profile: Profile,
  { mcu, baud, stepPulse }: KlipperConnection,
): string {
  const shareOf = ({ speeds }: Piece): number =>
    budget.shareWithinReach((share) => speeds.map((speed) => share * speed), switchings);
  const { piece, share } = pieces
    .map((piece) => ({ piece, share: shareOf(piece) }))
    .reduce((worst, other) => (other.share < worst.share ? other : worst));
  const rates = piece.speeds.map((speed, joint) => budget.rateOf(joint, speed));
  const busiest = rates.indexOf(Math.max(...rates));
  const { name } = profile.joints[busiest];
  const unnamed = mcu === undefined ? ' (a 16 MHz AVR, unless connection.mcu names another)' : '';
  const causes: Record<Bottleneck, string> = {
    processor: `the board${unnamed} makes only ${Math.round(budget.stepsPerSecond)}`,
    pulse: `pulses of ${Number((stepPulse * 1e6).toFixed(2))} µs allow a motor only ${Math.round(0.5 / stepPulse)}`,
    line: `${baud} baud cannot carry that`,
    queue: `the move queue of the board${unnamed} cannot hold that`,
  };
  const cause = causes[budget.bottleneckAt(piece.speeds, switchings) ?? 'processor'];
  const isSwitching = budget.bottleneckAt(piece.speeds) === undefined;
  const need =
    `${Math.round(rates.reduce((sum, rate) => sum + rate))} steps/s, most of them for ${name}, ` +
    (isSwitching ? `and ${Math.round(switchings)} switchings a second, ` : '');
  const feed =
    move.fromAngle === move.toAngle
      ? `the feed to ${Math.floor(share * piece.speed * SECONDS_PER_MINUTE)} mm/min`
      : `the speed to ${Math.floor((100 * share * piece.speed) / pathFeedOf(move, millimetresPerDegree(profile)))} %`;
  const cure = move.feed === Infinity ? `${name}'s maxVelocity to ${Math.floor(share * piece.speeds[busiest])}` : feed;
  return `this move needs ${need}but ${cause}; lower ${cure}${isSwitching ? '' : `, or ${name}'s microsteps`}`;
}
