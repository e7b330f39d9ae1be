// One method on one whole program, as published, with the time that it would take on this machine beside that.
import { stagesOf, TIME_SLACK } from '../../control/job/stages.ts';
import type { Program } from '../../gcode/program.ts';
import { endOf, findInterval } from '../../geometry/polyline.ts';
import { poseAt, ROTARY } from '../../geometry/pose.ts';
import type { Profile } from '../../machine/profile.ts';
import { profileForProgram } from '../../planner/limits.ts';
import { AS_PROGRAMMED, Route } from '../../planner/route.ts';
import { durationOf } from '../../planner/trajectory.ts';
import { handoverOf, planWindow, type WindowRequest } from '../../planner/window.ts';
import { speedLimit } from '../bend-limits.ts';
import type { JobMethod } from '../choice.ts';
import type { PlannedTrack } from '../pipeline.ts';
import { MethodPlanner } from '../running/method-planner.ts';
import type { RunOnPath } from '../running/next-run.ts';
import { objectionToProgram } from '../running/objection.ts';
import { MethodRefusal } from '../stages.ts';
import type { Passage } from './meter.ts';
import { passageOfWindow } from './own-passages.ts';

/** A limit that adds less of the time is not named. */
const NOTABLE_SHARE = 0.005;

export interface TrialListener {
  /** Seconds, on any clock. */
  now(): number;
  onPassage(passage: Passage): void;
  onWait(periods: number): void;
  onProgress?(share: number): void;
}

export interface TrialOutcome {
  /** Seconds in the method's own stages, without slowing or measuring. Fairpath's own planner verifies as it goes. */
  computingTime: number;
  /** Of Fairpath's own planner, windows; of the others, steps. */
  fallbacks: number;
  /** What the machine would take. Undefined where it would refuse the method, for the reason in `refusal`. */
  slowedCycleTime: number | undefined;
  /** The limit that costs most of the slowing. */
  slowedBy?: string;
  refusal?: { readonly line: number | undefined; readonly message: string };
}

/** Throws a MethodRefusal where the method does not apply. */
export function tryMethod(
  program: Program,
  profile: Profile,
  choice: JobMethod,
  listener: TrialListener,
): TrialOutcome {
  const objection = choice.method === 'optimal' ? undefined : objectionToProgram(program, choice);
  if (objection) throw new MethodRefusal(objection.message, objection.line);
  return new Trial(program, profile, choice, listener).run();
}

class Trial {
  private readonly program: Program;
  private readonly route: Route;
  private readonly planner: MethodPlanner | undefined;
  private readonly listener: TrialListener;
  private readonly outcome: TrialOutcome = { computingTime: 0, fallbacks: 0, slowedCycleTime: undefined };
  private readonly delays = new Map<string, number>();
  private distance = 0;

  constructor(program: Program, profile: Profile, choice: JobMethod, listener: TrialListener) {
    this.program = program;
    this.route = new Route(program, profileForProgram(profile, program));
    this.planner = choice.method === 'optimal' ? undefined : new MethodPlanner(program, this.route, choice);
    this.listener = listener;
  }

  run(): TrialOutcome {
    const { planner, outcome, route } = this;
    let slowedPeriods = 0;
    for (const stage of stagesOf(this.program, route.profile)) {
      if (stage.kind === 'leg') {
        const { endMove } = stage;
        slowedPeriods += this.periodsIn(
          planner?.plansLeg(endMove) ? this.byMethod(planner, endMove) : this.byOwn(endMove),
        );
      } else {
        const periods = this.periodsIn(stage.waitSeconds);
        if (periods > 0) this.listener.onWait(periods);
        slowedPeriods += periods;
      }
    }
    if (outcome.refusal) return outcome;
    const slowedCycleTime = slowedPeriods * route.profile.period;
    const [worst] = [...this.delays]
      .filter(([, seconds]) => seconds > NOTABLE_SHARE * slowedCycleTime)
      .sort((a, b) => b[1] - a[1]);
    return { ...outcome, slowedCycleTime, slowedBy: worst?.[0] };
  }

  private periodsIn(seconds: number): number {
    return Math.max(0, Math.ceil((seconds - TIME_SLACK) / this.route.profile.period));
  }

  private timed<T>(work: () => T): T {
    const since = this.listener.now();
    const result = work();
    this.outcome.computingTime += this.listener.now() - since;
    return result;
  }

  private advance(distance: number, move: number): void {
    this.route.forgetBefore((this.distance = distance));
    this.listener.onProgress?.(move / this.program.moves.length);
  }

  /** Each of these two plans a leg, and returns the seconds that the machine would take for it. */
  private byMethod(planner: MethodPlanner, endMove: number): number {
    let seconds = 0;
    while (!this.route.hasFinished(endMove, this.distance)) {
      const run = planner.nextRun(this.distance, AS_PROGRAMMED);
      const tracks = this.timed(() => planner.plan(run));
      for (const track of tracks) {
        this.outcome.fallbacks += track.fallbacks;
        this.listener.onPassage(this.passageOf(track, run));
      }
      try {
        const verified = this.outcome.refusal ? undefined : planner.verify(run, tracks);
        seconds += verified ? durationOf(verified.stretch.trajectory) : 0;
        verified?.delays.forEach((delay, limit) => this.delays.set(limit, (this.delays.get(limit) ?? 0) + delay));
      } catch (error) {
        if (!(error instanceof MethodRefusal)) throw error;
        this.outcome.refusal = { line: error.line, message: error.message };
      }
      this.advance(endOf(run.path), run.path.moves[run.path.moves.length - 1]);
    }
    return seconds;
  }

  private byOwn(endMove: number): number {
    const { route } = this;
    const { period } = route.profile;
    let [seconds, periods] = [0, 0];
    let firstMove: number | undefined;
    for (let from: WindowRequest['from'] = this.distance; ;) {
      const request: WindowRequest = { from, endMove, overrides: AS_PROGRAMMED, urgent: false };
      const window = this.timed(() => planWindow(route, request));
      if (typeof window === 'string') return seconds;
      const { path, distances } = window.stretch;
      const handover = handoverOf(window);
      const isLast = typeof handover.from === 'number' && route.hasFinished(endMove, handover.from);
      const end = seconds + handover.time;
      const count = (isLast ? this.periodsIn(end) : Math.floor(end / period)) - periods;
      const ends = Array.from({ length: count }, (_, i) => (periods + i + 1) * period - seconds);
      this.listener.onPassage({
        ...passageOfWindow(window, ends, route.profile),
        firstMove: firstMove ?? path.moves[0],
      });
      if (window.fallback) this.outcome.fallbacks++;
      [seconds, periods, from, firstMove] = [end, periods + count, handover.from, path.moves[0]];
      const reached = distances[window.keptSpans];
      this.advance(reached, path.moves[findInterval(path.distances, reached)]);
    }
  }

  private passageOf({ points, steps, track, setting }: PlannedTrack, { path }: RunOnPath): Passage {
    const angle = this.program.moves.poseAfter(path.moves[0])[ROTARY];
    let covered = 0;
    return {
      poses: points.slice(1).map((point) => poseAt(point, angle)),
      steps,
      feedLimitAt(i) {
        const curvature = track.curvatureAt(track.parameterAt((covered += steps[i]) - steps[i] / 2));
        return speedLimit(curvature, { ...setting, feed: setting.topFeed });
      },
      firstMove: path.moves[0],
      lastMove: path.moves[path.moves.length - 1],
    };
  }
}
