// What files of macros would do to the stored ones. None is removed, and none replaced unless the operator says so.
import { MAX_MACRO_NAME, MAX_MACROS } from '../control/command-limits.ts';
import type { MacroFile, NamedText } from './macro-file.ts';

/** For a name that is taken by another text. */
export type OnClash = 'keepBoth' | 'replace';

export interface MacroUpdate extends NamedText {
  /** Of the stored macro that it replaces. */
  readonly id?: number;
  /** Its name in the file, if that was taken. */
  readonly renamedFrom?: string;
}

export interface MacroImport {
  /** None if there is any fault. */
  readonly updates: readonly MacroUpdate[];
  readonly unchanged: number;
  readonly hasClash: boolean;
  readonly faults: readonly string[];
  readonly warnings: readonly string[];
}

function numbered(name: string, number: number): string {
  const suffix = ` (${number})`;
  return number === 1 ? name : `${name.slice(0, MAX_MACRO_NAME - suffix.length).toWellFormed()}${suffix}`;
}

/** Invariant: afterwards every text of the files is stored, and a second import of them changes nothing. */
export function planMacroImport(
  files: readonly MacroFile[],
  stored: readonly (NamedText & { readonly id: number })[],
  onClash: OnClash,
): MacroImport {
  const listed = files.flatMap(({ macros }) => macros);
  const texts = new Map(stored.map(({ name, text }) => [name, text]));
  const listedNames = new Set(listed.map(({ name }) => name));
  const seen = new Set<string>();
  const updates: MacroUpdate[] = [];
  let hasClash = false;
  for (const { name, text } of listed) {
    const clashing = seen.has(name) ? undefined : stored.find((old) => old.name === name && old.text !== text);
    seen.add(name);
    hasClash ||= clashing !== undefined;
    if (clashing && onClash === 'replace') {
      updates.push({ id: clashing.id, name, text });
      texts.set(name, text);
      continue;
    }
    const suits = (choice: string): boolean =>
      (choice === name || !listedNames.has(choice)) && (texts.get(choice) ?? text) === text;
    let number = 1;
    while (!suits(numbered(name, number))) number++;
    const chosen = numbered(name, number);
    if (!texts.has(chosen)) updates.push({ name: chosen, text, ...(number > 1 && { renamedFrom: name }) });
    texts.set(chosen, text);
  }
  const faults = files.flatMap((file) => file.faults);
  if (texts.size > MAX_MACROS) faults.push(`That would make ${texts.size} macros, and there is room for ${MAX_MACROS}`);
  return {
    updates: faults.length > 0 ? [] : updates,
    unchanged: listed.length - updates.length,
    hasClash,
    faults,
    warnings: files.flatMap((file) => file.warnings),
  };
}
