import { draftOf, withValue, writtenOf, type Draft } from '../../renderer/profiles/form/draft.ts';
import type { Field, Group } from '../../renderer/profiles/form/layout.ts';

export function draft(written: object, changes: Record<string, unknown> = {}): Draft {
  const begun = draftOf(writtenOf(JSON.stringify(written)));
  return Object.entries(changes).reduce((changed, [path, value]) => withValue(changed, path, value), begun);
}
/** With those of its table. */
export function allFieldsOf({ fields, table }: Group): Field[] {
  return [...fields, ...(table?.rows.flatMap((row) => row.fields) ?? [])];
}
