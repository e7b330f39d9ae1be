// A whole job planned ahead of time: what the controller would do from Cycle start if nobody touched it.
import type { Program } from '../../gcode/program.ts';
import type { Profile } from '../../machine/profile.ts';
import { windowPlannerOf } from '../../methods/running/method-planner.ts';
import { profileForProgram } from '../../planner/limits.ts';
import { AS_PROGRAMMED, Route } from '../../planner/route.ts';
import { handoverOf, type PlannedWindow, type WindowRequest } from '../../planner/window.ts';
import { isWaitOver, stagesOf } from './stages.ts';

/** Seconds from Cycle start. Without a window, the machine stands still. */
export interface Slot {
  readonly start: number;
  readonly end: number;
  readonly window?: PlannedWindow;
  readonly reason?: 'wait';
  /** The laser's share of full power in a wait. */
  readonly laserPower?: number;
}

/** The slots follow each other without gaps, and the last ends on a whole period. */
export function* scheduleProgram(program: Program, profile: Profile): Generator<Slot> {
  const route = new Route(program, profileForProgram(profile, program));
  const planWindow = windowPlannerOf(program, route);
  const { period } = profile;
  /** The controller takes the next stage at the first period at which it sees that the last is over. */
  const firstPeriod = (near: number, isOver: (time: number) => boolean): number => {
    let periods = Math.max(0, Math.floor(near / period) - 1);
    while (!isOver(periods * period)) periods++;
    return periods * period;
  };

  let time = 0;
  let from: WindowRequest['from'] = 0;
  for (const stage of stagesOf(program, profile)) {
    if (stage.kind === 'event') {
      const start = time;
      time = firstPeriod(start + stage.waitSeconds, (now) => isWaitOver(now, start, stage.waitSeconds));
      const laserPower = stage.event.kind === 'dwell' ? stage.event.laserPower : undefined;
      if (time > start) yield { start, end: time, reason: 'wait', laserPower };
      continue;
    }
    for (;;) {
      const window = planWindow({ from, endMove: stage.endMove, overrides: AS_PROGRAMMED, urgent: false });
      if (typeof window === 'string') break;
      const handover = handoverOf(window);
      yield { start: time, end: time + handover.time, window };
      time += handover.time;
      from = handover.from;
      route.forgetBefore(window.stretch.distances[0]);
    }
    const restTime = time;
    time = firstPeriod(restTime, (now) => now >= restTime);
    if (time > restTime) yield { start: restTime, end: time };
  }
}
