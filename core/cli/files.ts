// The files that the commands read, apart from the profile.
import { readFileSync, statSync } from 'node:fs';
import { decodeText } from '../gcode/decode.ts';
import { MAX_FILE_BYTES } from '../gcode/limits.ts';
import type { Tool } from '../gcode/start.ts';
import { readToolTable } from '../gcode/tool-table.ts';
import { Refusal, causeOf } from './errors.ts';
import { reportFindings } from './findings.ts';

export function readBytes(file: string, maxBytes: number, tooLarge: string): Uint8Array {
  try {
    if (statSync(file).size <= maxBytes) return readFileSync(file);
  } catch (error) {
    throw new Refusal(`${file}: cannot be read: ${causeOf(error)}`);
  }
  throw new Refusal(`${file}: ${tooLarge}`);
}

export function readText(file: string): string {
  const tooLarge = `the file is larger than ${MAX_FILE_BYTES / 1e6} MB; split it into several`;
  return decodeText(readBytes(file, MAX_FILE_BYTES, tooLarge));
}

export function readTools(file: string): Tool[] {
  const { tools, findings } = readToolTable(readText(file));
  reportFindings(file, findings);
  return [...tools].map(([number, tool]) => ({ number, ...tool }));
}
