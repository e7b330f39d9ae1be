// A program's text as the editor's document, and back. Each takes a slice at a time, since there may be millions of lines.
import { Text } from '@codemirror/state';
import { LineReader, type ProgramText } from '../../core/gcode/lines.ts';

const LINES_A_SLICE = 32_768;
const CHARACTERS_A_SLICE = 2 ** 20;

const nextTask = (): Promise<void> => new Promise((resolve) => setTimeout(resolve));

/** Its lines are numbered as the interpreter numbers them, and it ends with a line end. */
export async function documentOf(text: ProgramText): Promise<Text> {
  let document = Text.empty;
  for (const reader = new LineReader(text); !reader.isAtEnd;) {
    if (reader.line > 0) await nextTask();
    const lines: string[] = [];
    while (!reader.isAtEnd && lines.length < LINES_A_SLICE) lines.push(reader.read());
    document = document.append(Text.of([...lines, '']));
  }
  return document;
}

export async function fileOf(document: Text, name: string): Promise<File> {
  const slices: Blob[] = [];
  for (let from = 0; from < document.length;) {
    if (from > 0) await nextTask();
    // At a line's end, so never in the middle of a character.
    const { to } = document.lineAt(Math.min(document.length, from + CHARACTERS_A_SLICE));
    slices.push(new Blob([document.sliceString(from, to)]));
    from = to;
  }
  return new File(slices, name, { type: 'text/plain' });
}
