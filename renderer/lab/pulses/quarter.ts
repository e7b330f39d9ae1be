// Places on Koren's quarter circle, which runs clockwise from the Y axis. An angle is in degrees from there.
import type { Point } from '../plots/series.ts';
import type { Span } from '../plots/viewport.ts';

export const QUARTER_DEGREES = 90;
const RADIANS = Math.PI / 180;
/** Shows the pulses on both sides of the arc, however short that is. */
const MARGIN_PULSES = 1.5;

export const angleOf = (x: number, y: number): number => Math.atan2(x, y) / RADIANS;

export function pointAt(angle: number, radius: number): Point {
  return { x: radius * Math.sin(angle * RADIANS), y: radius * Math.cos(angle * RADIANS) };
}

/** The square that holds the arc between two angles. */
export function squareAround({ min, max }: Span, radius: number): { x: Span; y: Span } {
  const [from, to] = [pointAt(min, radius), pointAt(max, radius)];
  const half = Math.max(to.x - from.x, from.y - to.y) / 2 + MARGIN_PULSES;
  const around = (a: number, b: number): Span => ({ min: (a + b) / 2 - half, max: (a + b) / 2 + half });
  return { x: around(from.x, to.x), y: around(from.y, to.y) };
}
