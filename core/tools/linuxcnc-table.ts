import type { Finding } from '../gcode/program.ts';
import type { Tool } from '../gcode/start.ts';
import { readToolTable } from '../gcode/tool-table.ts';
import { rounded, type ToolFile } from './tool-file.ts';

/** The format has no word for its units. */
const HEADING = ';Lengths in mm';

export function writeLinuxCncTable(tools: readonly Tool[]): string {
  const lines = tools.map(({ number, offset: [x, y, z], diameter, comment }, index) => {
    const words = [
      `T${number}`,
      `P${index + 1}`,
      x && `X${rounded(x)}`,
      y && `Y${rounded(y)}`,
      `Z${rounded(z)}`,
      `D${rounded(diameter)}`,
    ];
    return `${words.filter(Boolean).join(' ')} ;${comment.replace(/[\r\n]+/g, ' ')}`;
  });
  return `${[HEADING, ...lines].join('\n')}\n`;
}

export function readLinuxCncTable(text: string): ToolFile {
  const { tools, lines, findings } = readToolTable(text);
  const listed = [...tools].map(
    ([
      number,
      {
        offset: [x, y, length],
        diameter,
        comment,
      },
    ]) => ({
      line: lines.get(number) ?? 1,
      number,
      x,
      y,
      length,
      diameter,
      comment,
    }),
  );
  const unused = /^[^;\r\n]*\b([ABCUVWIJQ][+-]?[0.]*[1-9])/im.exec(text);
  const remarks: Finding[] = unused
    ? [
        {
          severity: 'warning',
          line: text.slice(0, unused.index).split(/\r\n?|\n/).length,
          message: 'Fairpath has no use for A, B, C, U, V, W, I, J and Q, and leaves them out',
        },
      ]
    : [];
  return { tools: listed, units: text.startsWith(HEADING) ? 'mm' : undefined, findings: [...findings, ...remarks] };
}
