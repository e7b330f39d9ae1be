// Judges setpoints one at a time, in constant memory, against a Cartesian program of G0 and G1 that it reads by itself.
import { LineReader } from '../../../core/gcode/lines.ts';
import { gapToSegment } from '../../support/measure.js';

const LIMITS = ['maxVelocity', 'maxAcceleration', 'maxJerk'];
/** No period's step passes more corners than this. */
const MAX_SKIPPED_CORNERS = 20;

function* cornersOf(text) {
  let corner = [0, 0, 0];
  for (const reader = new LineReader(text); !reader.isAtEnd;) {
    const words = reader.read().split(' ');
    if (words[0] !== 'G0' && words[0] !== 'G1') continue;
    corner = [...corner];
    for (const word of words) if ('XYZ'.includes(word[0])) corner['XYZ'.indexOf(word[0])] = Number(word.slice(1));
    yield corner;
  }
}

export class SetpointJudge {
  count = 0;
  /** Setpoints further than the tolerance from the path, which must be followed in order. */
  strays = 0;
  #profile;
  #unread;
  /** From the start of the segment that the tool is on. */
  #corners = [[0, 0, 0]];
  /** For each joint: the last position, velocity and acceleration. */
  #rates = new Float64Array(9);
  #peaks = new Float64Array(9);

  constructor(text, profile) {
    this.#profile = profile;
    this.#unread = cornersOf(text);
  }

  get endPoint() {
    for (const corner of this.#unread) this.#corners = [corner];
    return this.#corners.at(-1);
  }

  get peakShares() {
    const shareOf = (limit, order) =>
      Math.max(...this.#profile.joints.map((joint, index) => this.#peaks[3 * index + order] / joint[limit]));
    return Object.fromEntries(LIMITS.map((limit, order) => [limit, shareOf(limit, order)]));
  }

  add(position) {
    this.count++;
    for (let joint = 0; joint < 3; joint++) {
      for (let at = 3 * joint, value = position[joint]; at < 3 * joint + 3; at++) {
        const rate = (value - this.#rates[at]) / this.#profile.period;
        this.#rates[at] = value;
        this.#peaks[at] = Math.max(this.#peaks[at], Math.abs(rate));
        value = rate;
      }
    }
    if (!this.#follow(position)) this.strays++;
  }

  #follow(position) {
    const corners = this.#corners;
    for (let skipped = 0; skipped <= MAX_SKIPPED_CORNERS; skipped++) {
      const to = corners[skipped + 1] ?? this.#unread.next().value;
      if (to === undefined) return false;
      corners[skipped + 1] = to;
      if (gapToSegment(position, corners[skipped], to) > this.#profile.pathTolerance) continue;
      if (skipped > 0) corners.splice(0, skipped);
      return true;
    }
    return false;
  }
}
