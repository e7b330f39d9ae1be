// Where a way over a surface must be divided, so that heights which change evenly in between stay close to it.
// Between two lines of the grid, the height along a straight way is a parabola. That is sampled finely, and of the
// samples only as many are kept as the error needs.
import type { Vector } from '../../geometry/vector.ts';
import type { Surface } from './surface.ts';

/** Of the error, for the sampling. */
const SAMPLING_SHARE = 1 / 16;
/** Samples that are closer, as where both lines of the grid cross at a point, are one. */
const MIN_SHARE = 1e-12;

export interface Station {
  /** Of the whole way, from 0 to 1. */
  readonly share: number;
  readonly height: number;
}

/** The way's chords count as equally long. The stations come after its start, and the last is its end. */
export function stationsAlong(surface: Surface, from: Vector, vertices: readonly Vector[], error: number): Station[] {
  const samples: Station[] = [{ share: 0, height: surface.heightAt(from[0], from[1]) }];
  vertices.forEach((to, chord) => {
    const start = chord === 0 ? from : vertices[chord - 1];
    const heightAt = (share: number): number =>
      surface.heightAt(start[0] + share * (to[0] - start[0]), start[1] + share * (to[1] - start[1]));
    let low = 0;
    for (const high of surface.crossings(start, to)) {
      const endHeight = heightAt(high);
      const sag = Math.abs(heightAt((low + high) / 2) - (samples[samples.length - 1].height + endHeight) / 2);
      const count = Math.ceil(Math.sqrt(sag / (SAMPLING_SHARE * error)));
      for (let step = 1; step < count; step++) {
        const share = low + ((high - low) * step) / count;
        samples.push({ share: (chord + share) / vertices.length, height: heightAt(share) });
      }
      samples.push({ share: (chord + high) / vertices.length, height: endHeight });
      low = high;
    }
  });
  return thinned(samples, (1 - SAMPLING_SHARE) * error);
}

/** From each station on to the furthest sample whose slope is among those that pass all samples before it closely enough. */
function thinned(samples: readonly Station[], error: number): Station[] {
  const stations: Station[] = [];
  for (let at = 0; at < samples.length - 1;) {
    const { share, height } = samples[at];
    let [least, most] = [-Infinity, Infinity];
    for (let next = at + 1; next < samples.length && least <= most; next++) {
      const run = Math.max(MIN_SHARE, samples[next].share - share);
      const slope = (samples[next].height - height) / run;
      if (slope >= least && slope <= most) at = next;
      least = Math.max(least, slope - error / run);
      most = Math.min(most, slope + error / run);
    }
    stations.push(samples[at]);
  }
  return stations;
}
