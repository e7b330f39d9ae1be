// The files that the commands read, apart from the profile.
import { readFileSync, statSync } from 'node:fs';
import { extname } from 'node:path';
import { decodeText } from '../gcode/decode.ts';
import { MAX_FILE_BYTES } from '../gcode/limits.ts';
import { readToolTable } from '../gcode/tool-table.ts';
import { Refusal, causeOf } from './errors.ts';
import { reportFindings } from './findings.ts';

const DRAWING_FORMATS = ['DXF', 'SVG'];

export function readText(file: string): string {
  try {
    if (statSync(file).size <= MAX_FILE_BYTES) return decodeText(readFileSync(file));
  } catch (error) {
    throw new Refusal(`${file}: cannot be read: ${causeOf(error)}`);
  }
  throw new Refusal(`${file}: the file is larger than ${MAX_FILE_BYTES / 1e6} MB; split it into several`);
}

export function readProgramText(file: string): string {
  const format = extname(file).slice(1).toUpperCase();
  if (DRAWING_FORMATS.includes(format)) {
    throw new Refusal(`${file}: ${format} drawings are not supported; make G-code from it in a CAM program`);
  }
  return readText(file);
}

export function checkToolTable(file: string | undefined): void {
  if (file !== undefined) reportFindings(file, readToolTable(readText(file)).findings);
}
