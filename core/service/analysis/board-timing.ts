// The speed over time of a job on a board that plans for itself.
import type { Block } from '../../control/blocks/block.ts';
import type { Phase } from '../../control/blocks/timing/look-ahead.ts';
import { scheduleOnBoard } from '../../control/blocks/timing/schedule.ts';
import type { Program } from '../../gcode/program.ts';
import type { Profile } from '../../machine/profile.ts';
import { pathFeedOf } from '../../planner/move-path.ts';
import type { BindingLimit } from '../protocol/binding-limits.ts';
import type { TimingPreview } from '../protocol/messages.ts';
import { TimingRecorder } from '../timing-recorder.ts';

/** A block's feed is worked out, and may differ from the programmed one by a hair. */
const AT_FEED = 0.999;

function limitIn({ kind, chord }: Phase, feed: number): BindingLimit {
  if (kind === 'ramp') return { kind: 'acceleration', joint: chord.acceleration.joint };
  return chord.speed >= AT_FEED * feed ? { kind: 'feed' } : { kind: 'velocity', joint: chord.topSpeed.joint };
}

export function boardTiming(
  program: Program,
  profile: Profile,
  onProgress: (fraction: number) => void,
): { timing: TimingPreview; cycleTime: number; fallbacks: number } {
  const { moves } = program;
  const recorder = new TimingRecorder();
  let [cycleTime, fallbacks] = [0, 0];
  let block: Block | undefined;
  let [feed, lockedShare] = [0, 0];
  for (const slot of scheduleOnBoard(program, profile)) {
    cycleTime += slot.seconds;
    if (slot.kind === 'legEnd') fallbacks += slot.fallbacks;
    if (slot.kind !== 'ramp' && slot.kind !== 'cruise') {
      recorder.stand(slot.seconds, slot.kind === 'wait');
      continue;
    }
    const { chord, seconds, share, startSpeed } = slot;
    if (chord.block !== block) {
      block = chord.block;
      feed = pathFeedOf(moves.get(block.firstMove), 1);
      lockedShare = Number(moves.traitsAt(block.firstMove).lock !== 'none');
      onProgress(block.firstMove / moves.length);
    }
    const pathLength = chord.toDistance - chord.fromDistance;
    recorder.move({
      seconds,
      lockedShare,
      limit: limitIn(slot, feed),
      endDistance: Math.min(chord.toDistance, chord.fromDistance + share * pathLength),
      startSpeed: startSpeed * chord.toolShare,
      feed: feed === Infinity ? feed : feed * chord.toolShare,
      rapidSpeed: (chord.topSpeed.value * pathLength) / chord.length,
    });
  }
  return { timing: recorder.finish(), cycleTime, fallbacks };
}
