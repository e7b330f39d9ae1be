// Plans a job by a published method, a run at a time. Each run is one window, from rest to rest, and is verified as any is.
import { LOCKS, type Program } from '../../gcode/program.ts';
import { findInterval } from '../../geometry/polyline.ts';
import { ROTARY } from '../../geometry/pose.ts';
import { legEndsOf } from '../../planner/leg-ends.ts';
import { jointsAtStart } from '../../planner/limits.ts';
import type { Overrides, Route } from '../../planner/route.ts';
import { durationOf, joinTrajectories, restAt } from '../../planner/trajectory.ts';
import { verifyStretch, type Stretch } from '../../planner/verifier/path.ts';
import { Rejection } from '../../planner/verifier/rejection.ts';
import { barAtRest, keepWhole, planWindow, type WindowAnswer, type WindowRequest } from '../../planner/window.ts';
import { methodOf } from '../catalogue.ts';
import type { MethodChoice } from '../choice.ts';
import { maxCornerOf, planRun, type PlannedTrack } from '../pipeline.ts';
import { MethodRefusal, type Method } from '../stages.ts';
import { nextRun, type RunOnPath } from './next-run.ts';
import { slowToLimits } from './slowing.ts';

/** Slower playing cannot shorten a chord that cuts a bend, so such a run is planned again at half the feed, this often. */
const MAX_HALVINGS = 5;
const CHORDS = 'path tolerance';
/** A track's spline lasts this many periods longer than its setpoints, to end with no acceleration. */
const SETTLING = { name: 'settling at stops', periods: 2 };

export interface VerifiedRun {
  readonly stretch: Stretch;
  /** The seconds that each limit has added. */
  readonly delays: ReadonlyMap<string, number>;
}

/** A tap or a move under M49 must keep its feed exactly, and a probe must stop sharply. */
function endsOfExactLegs(program: Program): Set<number> {
  const { firstMoves, locks } = program.moves.traitRuns;
  const ends = new Set(program.events.flatMap((event) => (event.kind === 'probed' ? event.afterMoves : [])));
  let run = 0;
  for (const end of legEndsOf(program)) {
    for (; firstMoves[run] < end; run++) {
      if (LOCKS[locks[run]] !== 'none') ends.add(end);
      if (!(firstMoves[run + 1] <= end)) break;
    }
  }
  return ends;
}

export class MethodPlanner {
  private readonly program: Program;
  private readonly route: Route;
  private readonly name: string;
  private readonly method: Method;
  private readonly exactLegEnds: ReadonlySet<number>;

  constructor(program: Program, route: Route, choice: MethodChoice) {
    this.program = program;
    this.route = route;
    this.name = choice.method;
    this.method = methodOf(choice);
    this.exactLegEnds = endsOfExactLegs(program);
  }

  /** The others stay with Fairpath's own planner. */
  plansLeg(endMove: number): boolean {
    return !this.exactLegEnds.has(endMove);
  }

  planWindow(request: WindowRequest): WindowAnswer {
    const { from, endMove, overrides, urgent } = request;
    if (!this.plansLeg(endMove)) return planWindow(this.route, request);
    if (urgent || typeof from !== 'number') throw new Error(`${this.name} plans only from rest`);
    const bar = barAtRest(this.route, request, from);
    if (bar) return bar;
    const run = this.nextRun(from, overrides);
    return { ...keepWhole(this.verify(run, this.plan(run)).stretch, false), onlyFromRest: true };
  }

  nextRun(from: number, overrides: Overrides): RunOnPath {
    return nextRun(this.route, this.program.moves, from, overrides, maxCornerOf(this.method));
  }

  /** As the paper would. */
  plan(run: RunOnPath): PlannedTrack[] {
    try {
      return planRun(run, this.method, this.route.profile);
    } catch (error) {
      if (!(error instanceof MethodRefusal)) throw error;
      throw new MethodRefusal(`${this.name} cannot plan this: ${error.message}`, this.lineAt(run));
    }
  }

  /** Slows what `plan` gave until the verifier passes it, or refuses with the limit that it breaks. */
  verify(run: RunOnPath, asPlanned: readonly PlannedTrack[]): VerifiedRun {
    const { profile } = this.route;
    const start = jointsAtStart(run.path, profile);
    const periodsOf = (tracks: readonly PlannedTrack[]): number =>
      tracks.reduce((sum, { steps }) => sum + steps.length, 0);
    for (let halvings = 0, tracks = asPlanned; ; halvings++) {
      const slowed = tracks.map(({ points }) => slowToLimits(points, start[ROTARY], run.feed, profile));
      try {
        const trajectory = joinTrajectories(slowed.map((track) => track.trajectory));
        const stretch = verifyStretch(trajectory, restAt(start), profile, run.path);
        const delays = new Map([[CHORDS, (periodsOf(tracks) - periodsOf(asPlanned)) * profile.period]]);
        delays.set(SETTLING.name, SETTLING.periods * tracks.length * profile.period);
        for (const { trajectory, factor, limit } of slowed) {
          if (limit) delays.set(limit, (delays.get(limit) ?? 0) + durationOf(trajectory) * (1 - 1 / factor));
        }
        return { stretch, delays };
      } catch (error) {
        if (!(error instanceof Rejection)) throw error;
        if (error.distance === undefined || halvings === MAX_HALVINGS) {
          const cause = `${this.name} cannot be slowed to this machine's limits: ${error.message}`;
          throw new MethodRefusal(`${cause}; choose another method`, this.lineAt(run, error.distance));
        }
      }
      const longestStep = Math.max(...tracks.map(({ steps }) => steps.reduce((most, step) => Math.max(most, step))));
      tracks = this.plan({ ...run, feed: longestStep / profile.period / 2 });
    }
  }

  private lineAt({ path }: RunOnPath, distance = path.distances[0]): number {
    return this.program.moves.lines[path.moves[findInterval(path.distances, distance)]];
  }
}

/** By the program's method, if it has one. */
export function windowPlannerOf(program: Program, route: Route): (request: WindowRequest) => WindowAnswer {
  const planner = program.method && new MethodPlanner(program, route, program.method);
  return (request) => (planner ? planner.planWindow(request) : planWindow(route, request));
}
