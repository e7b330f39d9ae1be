import { splineOf } from '../../../core/methods/nurbs/from-blocks.ts';
import { nurbs } from './curves.js';

/** A closed cubic of that length, with a bend at each petal's tip and between each two. */
export function flower(petals, length) {
  const at = (radius, petal) => [Math.cos, Math.sin].map((part) => radius * part((2 * Math.PI * petal) / petals));
  const controls = Array.from({ length: petals }, (_, i) => [at(0.3, i), at(1, i + 0.15), at(1, i + 0.85)]).flat();
  controls.push(controls[0]);
  const size = length / splineOf(nurbs(3, controls)).length;
  return nurbs(
    3,
    controls.map((control) => control.map((value) => size * value)),
  );
}
