// What the form's Wiring section is like on every drive that has one.
import type { Group, Typed } from './layout.ts';
import { valueAt } from './paths.ts';

export const WIRING = 'Wiring';

/** Wiring that is left over from a part that the machine no longer has can only be removed. */
export function partGroups(
  { written }: Typed,
  part: string,
  wiring: Group & { path: string },
  more: Group[] = [],
): Group[] {
  if (valueAt(written, part) !== undefined) return [wiring, ...more];
  if (valueAt(written, wiring.path) === undefined) return [];
  return [{ title: wiring.title, path: wiring.path, entry: { action: 'Remove' }, fields: [] }];
}
