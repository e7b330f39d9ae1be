import type { ToolPath } from '../../geometry/tool-path.ts';
import { AS_PROGRAMMED, type Route } from '../../planner/route.ts';

const PIECES_AT_A_TIME = 5000;

/** Some of the path, with no stop inside it. */
export interface Section {
  readonly path: ToolPath;
  readonly endsAtRest: boolean;
}

/** Walks a route from `from` until its first `endMove` moves are done, or as far as `to`. It cannot go back. */
export function* sectionsOf(route: Route, endMove: number, from: number, to = Infinity): Generator<Section> {
  while (from < to && !route.hasFinished(endMove, from)) {
    const { distance, mustStop } = route.reach(from, to, PIECES_AT_A_TIME);
    yield { path: route.slice(from, distance, AS_PROGRAMMED), endsAtRest: mustStop };
    route.forgetBefore(distance);
    from = distance;
  }
}
