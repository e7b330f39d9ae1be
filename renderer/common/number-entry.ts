export type Entry = { readonly value: number } | { readonly error: string };

const MAX_POSITION = 99_999;
const DECIMAL = /^[+-]?(\d+[.,]?\d*|[.,]\d+)$/;
/** 1,250 is 1.25 in some countries and 1250 in others. */
const AMBIGUOUS = /^[+-]?[1-9]\d{0,2},\d{3}$/;

/** A point or a comma is the decimal mark; nothing is guessed or left out. */
export function parseNumber(typed: string): Entry {
  const text = typed.trim().replace('−', '-');
  if (!DECIMAL.test(text)) return { error: 'Type a number, such as -12.5.' };
  if (AMBIGUOUS.test(text)) return { error: `Type ${text.replace(',', '.')} or ${text.replace(',', '')}.` };
  return { value: Number(text.replace(',', '.')) };
}

/** A length or an angle. */
export function parsePosition(typed: string): Entry {
  const entry = parseNumber(typed);
  return 'value' in entry && Math.abs(entry.value) > MAX_POSITION ? { error: 'That is too large.' } : entry;
}

export function withOppositeSign(typed: string): string {
  const text = typed.trim();
  return text.startsWith('-') ? text.slice(1) : `-${text.replace(/^\+/, '')}`;
}
