// What differs between two states of a profile, in the form's words and the screen's units.
import type { WrittenProfile } from '../../../core/machine/profile-schema.ts';
import type { Field } from './layout.ts';
import { valueAt } from './paths.ts';
import { scaleOf, withUnit, type LengthUnit } from './scales.ts';
import { sectionsOf } from './sections.ts';

function wordsFor(field: Field, value: unknown, length: LengthUnit): string {
  if (field.kind === 'choice') return field.choices.find(([key]) => key === (value ?? field.otherwise))?.[1] ?? 'None';
  if (field.kind !== 'figure') return String(value ?? 'None');
  const figure = value ?? field.otherwise;
  return typeof figure === 'number' ? withUnit(figure, scaleOf(field.quantity, length)) : String(figure ?? 'None');
}

function settingsOf(written: WrittenProfile, length: LengthUnit): Map<string, { name: string; words: string }> {
  const groups = sectionsOf(written).flatMap((section) => section.groups);
  return new Map(
    groups.flatMap(({ title, path = '', whenAdded, fields }) => {
      const isOff = whenAdded !== undefined && valueAt(written, path) === undefined;
      return fields
        .filter(({ isDormant }) => !isDormant)
        .map((field) => {
          const words = isOff ? 'None' : wordsFor(field, valueAt(written, field.path), length);
          return [field.path, { name: `${title}: ${field.label}`, words }] as const;
        });
    }),
  );
}

export interface Change {
  readonly name: string;
  readonly before: string;
  readonly after: string;
}

export function changesBetween(before: WrittenProfile, after: WrittenProfile, length: LengthUnit): Change[] {
  const old = settingsOf(before, length);
  return [...settingsOf(after, length)]
    .map(([path, { name, words }]) => ({ name, before: old.get(path)?.words ?? 'None', after: words }))
    .filter((change) => change.before !== change.after);
}
