// Macros as files: all of them in one JSON file, or one in a file of G-code.
import { MAX_MACRO_NAME, MAX_MACROS, MAX_MANUAL_CHARACTERS } from '../control/command-limits.ts';
import { decodeText } from '../gcode/decode.ts';
import { excerpt } from '../gcode/syntax/faults.ts';
import { JsonSyntaxError, parseJson } from '../machine/json-syntax.ts';

export const MACROS_FILE_NAME = 'fairpath-macros.json';
/** Far more than a full list of long macros, and little enough to read at once on the screen's thread. */
export const MAX_MACRO_FILE_BYTES = 4 * MAX_MACROS * MAX_MANUAL_CHARACTERS;

export interface NamedText {
  readonly name: string;
  readonly text: string;
}

export interface MacroFile {
  readonly macros: readonly NamedText[];
  /** Each starts with the file's name and the place in it. */
  readonly faults: readonly string[];
  readonly warnings: readonly string[];
}

class Fault extends Error {}

/** A line of G-code a line, so that it can be read and edited. */
export function writeMacros(macros: readonly NamedText[]): string {
  const listed = macros.map(({ name, text }) => ({ name, lines: text.split('\n') }));
  return `${JSON.stringify({ macros: listed }, undefined, 2)}\n`;
}

export function readMacroFile(fileName: string, bytes: Uint8Array): MacroFile {
  const unusedFields = new Set<string>();
  try {
    const text = decodeText(bytes);
    // eslint-disable-next-line no-control-regex -- no text has these.
    if (/^\{\\rtf|[\x00-\x08]/.test(text)) throw new Fault('this is not plain text; save it as that');
    const isJson = /\.json$/i.test(fileName) || /^\s*[{[]/.test(text);
    const macros = isJson ? readList(text, unusedFields) : [readGcode(fileName, text)];
    const unused = [...unusedFields].slice(0, 10).map((field) => `"${excerpt(field)}"`);
    const warnings =
      unused.length > 0 ? [`${fileName}: Fairpath has no use for ${unused.join(', ')}, and leaves that out`] : [];
    return { macros, faults: [], warnings };
  } catch (error) {
    if (!(error instanceof Fault || error instanceof JsonSyntaxError)) throw error;
    const place = error instanceof JsonSyntaxError ? `${fileName}, line ${error.line}` : fileName;
    return { macros: [], faults: [`${place}: ${error.message}`], warnings: [] };
  }
}

function readGcode(fileName: string, text: string): NamedText {
  if (text.trim() === '') throw new Fault('the file is empty');
  // Notepad adds .txt to any name.
  const name = fileName.replace(/(\.[a-z]\w{0,6})?(\.txt)?$/i, '').trim() || fileName;
  return checked({ name, text: text.replace(/\r\n?/g, '\n') }, 'the macro');
}

function fieldsOf(value: unknown): Record<string, unknown> {
  return typeof value === 'object' && value !== null ? (value as Record<string, unknown>) : {};
}

function readList(json: string, unusedFields: Set<string>): NamedText[] {
  const root = parseJson(json);
  const { macros, ...others } = Array.isArray(root) ? { macros: root } : fieldsOf(root);
  if ('joints' in others) throw new Fault('this is a machine profile; import it on the Machine page');
  if (!Array.isArray(macros)) throw new Fault('there is no list called "macros"; choose a file that Export has saved');
  if (macros.length === 0) throw new Fault('the file lists no macros');
  if (macros.length > MAX_MACROS) throw new Fault(`the file lists more than ${MAX_MACROS} macros; list fewer`);
  return macros.map((entry: unknown, index) => {
    const { name, lines, ...rest } = fieldsOf(entry);
    for (const field of Object.keys({ ...others, ...rest })) unusedFields.add(field);
    if (typeof name !== 'string' || name.trim() === '')
      throw new Fault(`macro ${index + 1} has no "name"; give it one`);
    const subject = `macro ${index + 1} (${excerpt(name)})`;
    if (!Array.isArray(lines) || lines.some((line) => typeof line !== 'string'))
      throw new Fault(`${subject} needs "lines": a list of its lines, each in double quotes`);
    return checked({ name: name.trim(), text: lines.join('\n') }, subject);
  });
}

function checked(macro: NamedText, subject: string): NamedText {
  if (macro.name.length > MAX_MACRO_NAME)
    throw new Fault(`the name of ${subject} is over ${MAX_MACRO_NAME} characters long; shorten it`);
  if (macro.text.length > MAX_MANUAL_CHARACTERS)
    throw new Fault(`${subject} is over ${MAX_MANUAL_CHARACTERS} characters long; run it as a program`);
  return macro;
}
