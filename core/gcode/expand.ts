// A program back to text: G21 G90, machine coordinates, one move a line. Expanding the result changes nothing.
import type { Curve, Nurbs, Plane } from '../geometry/curve.ts';
import { curveLength } from '../geometry/flatten.ts';
import { pointOf, ROTARY } from '../geometry/pose.ts';
import { AXES, distance, type Vector } from '../geometry/vector.ts';
import { centreLetter, nameOf } from './block.ts';
import { codeFor, PATH_MODES, PLANES, PROBES } from './codes.ts';
import { EventWriter } from './expand-events.ts';
import type { Move, Probe, Program } from './program.ts';
import { exact, roundLength, roundPoint, significant } from './rounding.ts';
import type { Dialect } from './start.ts';
import { SECONDS_PER_MINUTE } from './units.ts';
import { toWritablePieces, turnsOf } from './writable-arcs.ts';

const LEFT_OUT = "The rest depends on a probe's result, and is left out";

/** For a program without faults. It ends early where it would depend on what a probe finds. */
export function expand({ moves, events, toolSelections = [], independent }: Program, dialect?: Dialect): string {
  const writer = new Writer();
  const eventWriter = new EventWriter(writer.lines);
  const moveCount = independent?.moves ?? moves.length;
  const eventCount = independent?.events ?? events.length;
  // A tool change writes its own T, and one beside it for the next tool would come between the two.
  const changes = new Set(events.filter(({ kind }) => kind === 'toolChange').map(({ afterMoves }) => afterMoves));
  const selections = toolSelections.filter(({ afterMoves }) => !changes.has(afterMoves));
  let nextEvent = 0;
  let nextTool = 0;
  for (let done = 0; done <= moveCount; done++) {
    while (selections[nextTool]?.afterMoves === done) writer.lines.push(`T${selections[nextTool++].tool}`);
    while (nextEvent < eventCount && events[nextEvent].afterMoves === done) eventWriter.action(events[nextEvent++]);
    if (done === moveCount) break;
    eventWriter.traits(moves.traitsAt(done));
    const before = events[nextEvent - 1];
    if (before?.kind === 'probe') writer.probe(before, moves.get(done).fromAngle);
    else writer.move(moves.get(done));
  }
  if (independent) eventWriter.endEarly(LEFT_OUT);
  return `${(dialect === 'fanuc' ? writer.lines.map(withPoints) : writer.lines).join('\n')}\nM2\n`;
}

/** With a point, a length or a dwell reads the same in every dialect. */
function withPoints(line: string): string {
  return line.startsWith('G') || line.startsWith('K') ? line.replace(/( [XYZAIJK]|^G4 P)-?\d+(?![\d.])/g, '$&.') : line;
}

function axisWords([x, y, z]: Vector): string {
  return `X${roundLength(x)} Y${roundLength(y)} Z${roundLength(z)}`;
}

class Writer {
  readonly lines = ['G21 G90 G17'];
  #plane = 'G17';
  #pathMode = 'G64';
  #feedMode = 'G94';
  #feed = NaN;

  probe({ target, feed, until, isMissAnError }: Probe, fromAngle: number): void {
    const code = PROBES[(until === 'contact' ? 0 : 2) + Number(!isMissAnError)];
    const turns = roundLength(target[ROTARY]) !== roundLength(fromAngle);
    this.#selectFeedMode('G94');
    this.#feed = roundLength(feed * SECONDS_PER_MINUTE);
    this.lines.push(
      `${code} ${axisWords(pointOf(target))}${turns ? ` A${roundLength(target[ROTARY])}` : ''} F${this.#feed}`,
    );
  }

  move(move: Move): void {
    const { curve, fromAngle, toAngle, feed, feedMeasure, pathMode, tolerance } = move;
    const code = codeFor(PATH_MODES, (setting) => setting === pathMode);
    const words = tolerance === undefined ? code : `${code} P${exact(significant(tolerance))}`;
    if (words !== this.#pathMode) this.lines.push(words);
    this.#pathMode = words;
    const turns = roundLength(toAngle) !== roundLength(fromAngle);
    const angleWord = (share: number): string =>
      turns ? ` A${roundLength((1 - share) * fromAngle + share * toAngle)}` : '';
    if (feed === Infinity) {
      this.lines.push(`G0 ${axisWords(curve.to)}${angleWord(1)}`);
      return;
    }
    const isTimed = turns && feedMeasure === 'moves';
    this.#selectFeedMode(isTimed ? 'G93' : 'G94');
    // Where rounding leaves no turn, the move's time becomes a feed along it.
    const rate = feedMeasure === 'moves' && !turns ? feed * (curveLength(curve) || 1) : feed;
    const pieces = curve.kind === 'arc' ? toWritablePieces(curve) : [curve];
    const lengths = pieces.length > 1 ? pieces.map(curveLength) : [1];
    const length = lengths.reduce((sum, part) => sum + part);
    let done = 0;
    pieces.forEach((piece, i) => {
      done += lengths[i];
      this.#cut(piece, angleWord(done / length), isTimed ? (rate * length) / lengths[i] : rate);
    });
  }

  #selectFeedMode(code: string): void {
    if (code === this.#feedMode) return;
    this.lines.push(code);
    this.#feed = NaN;
    this.#feedMode = code;
  }

  #cut(curve: Curve, angleWord: string, feed: number): void {
    const perMinute = roundLength(feed * SECONDS_PER_MINUTE);
    const feedWord = perMinute === this.#feed ? '' : ` F${perMinute}`;
    this.#feed = this.#feedMode === 'G93' ? NaN : perMinute;
    if (curve.kind === 'arc') {
      const { from, to, centre, plane, sweep } = curve;
      this.#selectPlane(plane);
      const offsets = AXES.filter((axis) => axis !== plane[2])
        .map((axis) => `${nameOf(centreLetter(axis))}${roundLength(centre[axis] - from[axis])}`)
        .join(' ');
      const turns = turnsOf(curve);
      this.lines.push(
        `${sweep < 0 ? 'G2' : 'G3'} ${axisWords(to)}${angleWord} ${offsets}${turns > 1 ? ` P${turns}` : ''}${feedWord}`,
      );
    } else if (curve.kind === 'nurbs' && !roundsToPoint(curve)) this.#nurbs(curve, feedWord);
    else this.lines.push(`G1 ${axisWords(curve.to)}${angleWord}${feedWord}`);
  }

  #selectPlane(plane: Plane): void {
    const code = codeFor<Plane>(PLANES, (setting) => setting[2] === plane[2]);
    if (code !== this.#plane) this.lines.push(code);
    this.#plane = code;
  }

  /** Knots and weights have no natural scale, so they are not rounded. */
  #nurbs({ degree, knots, points, weights }: Nurbs, feedWord: string): void {
    knots.forEach((knot, index) => {
      const point = index < points.length ? ` ${axisWords(points[index])} R${exact(weights[index])}` : '';
      const words = `K${exact(knot)}${point}`;
      this.lines.push(index === 0 ? `G6.2 P${degree + 1} ${words}${feedWord}` : words);
    });
  }
}

function roundsToPoint({ from, points }: Nurbs): boolean {
  const start = roundPoint(from);
  return points.every((point) => distance(roundPoint(point), start) === 0);
}
