import { codeOf, messageOf } from '../control/errors.ts';

export const EXIT_REFUSED = 1;
export const EXIT_USAGE = 2;

/** An input that cannot be used. The message is printed as it is, and the command exits with 1. */
export class Refusal extends Error {
  override readonly name = 'Refusal';
}

const SYSTEM_CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'there is no such folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  ENOSPC: 'the disk is full',
};

/** The cause in words, without a stack trace or a system call's name. */
export function causeOf(error: unknown): string {
  return SYSTEM_CAUSES[String(codeOf(error))] ?? messageOf(error);
}
