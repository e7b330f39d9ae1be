import { expect } from 'vitest';
import { importProfile } from '../../../core/machine/importers/import-profile.ts';
import { ImportError } from '../../../core/machine/importers/source.ts';

export const pasted = (text) => importProfile([{ name: '', text }]);

/** Makes each replacement, which must find its text. */
export function edited(text, ...replacements) {
  return replacements.reduce((result, [from, to]) => {
    expect(result).toMatch(from);
    return result.replace(from, () => to);
  }, text);
}

export const subjectsOf = (notes) => notes.map(({ subject }) => subject);

export const settingsUnder = (notes, subject) => notes.find((note) => note.subject === subject)?.settings;

export function refusalOf(...files) {
  try {
    importProfile(files.map((file) => (typeof file === 'string' ? { name: '', text: file } : file)));
  } catch (error) {
    if (error instanceof ImportError) return error.message;
    throw error;
  }
  return undefined;
}
