// JSON has no hexadecimal numbers, and a drive's manual has hardly any others.
import * as z from 'zod/mini';

type Written = number | string;

/** 0x6098, 6098h as manuals print it, or #x6098 as a device's description file has it. */
const NOTATION = /^(?:(?:0x|#x)([\da-f]{1,8})|([\da-f]{1,8})h)$/i;

/** NaN for anything else. Bare digits in quotes could mean either base. */
export function readWholeNumber(written: unknown): number {
  if (typeof written !== 'string') return Number.isInteger(written) ? Number(written) : NaN;
  const [, prefixed, suffixed] = NOTATION.exec(written.trim()) ?? [];
  return Number.parseInt(prefixed ?? suffixed, 16);
}

export function hexadecimal(value: number, digits = 4): string {
  return `0x${value.toString(16).toUpperCase().padStart(digits, '0')}`;
}

export function wholeNumber(least: number, most: number): z.ZodMiniType<number, Written> {
  const error = ({ input }: { readonly input?: unknown }): string => {
    const form = 'a whole number, or a hexadecimal one in quotes such as "0x6098"';
    if (input === undefined) return `is missing; give ${form}`;
    if (Number.isNaN(readWholeNumber(input))) return `must be ${form}`;
    const hint = typeof input === 'number' && least > 0 ? '; write a hexadecimal one in quotes, as "0x6098"' : '';
    return `must be from ${least > 0 ? hexadecimal(least) : least} to ${hexadecimal(most, 2)}${hint}`;
  };
  const isInRange = (written: unknown): boolean =>
    readWholeNumber(written) >= least && readWholeNumber(written) <= most;
  const written = z.union([z.number(), z.string()], { error }).check(z.refine(isInRange, { error }));
  return z.pipe(written, z.transform<Written, number>(readWholeNumber));
}
