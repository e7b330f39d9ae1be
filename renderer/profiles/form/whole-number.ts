// Numbers as a drive's manual has them. Text that is no number is kept as typed, for the profile's check to refuse.
import { hexadecimal } from '../../../core/machine/connection/hexadecimal.ts';

/** An object's index is always hexadecimal: read as decimal, 6098 would be another valid one. */
export function parseWhole(typed: string, isIndex: boolean): number | string | undefined {
  const text = typed.trim();
  if (text === '') return undefined;
  if (isIndex) return /^[\da-f]+$/i.test(text) ? `0x${text.toUpperCase()}` : text;
  return /^-?\d{1,15}$/.test(text) ? Number(text) : text;
}

export function formatWhole(written: unknown, isIndex: boolean): string {
  return isIndex && typeof written === 'number' ? hexadecimal(written) : String(written ?? '');
}
