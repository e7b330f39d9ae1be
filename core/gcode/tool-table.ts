// LinuxCNC's tool.tbl, in mm: a tool a line, as in "T1 P1 Z-42.5 D6 ;end mill".
import { FindingList } from './findings.ts';
import { MAX_LENGTH_MM } from './limits.ts';
import { splitLines } from './lines.ts';
import type { Finding } from './program.ts';
import type { Tool as NumberedTool } from './start.ts';
import { excerpt } from './syntax/faults.ts';

export type Tool = Omit<NumberedTool, 'number'>;

export interface ToolTable {
  /** By tool number. */
  readonly tools: ReadonlyMap<number, Tool>;
  /** The line of each. */
  readonly lines: ReadonlyMap<number, number>;
  readonly findings: readonly Finding[];
}

const WORD = /^([TPXYZABCUVWDIJQ])([+-]?(?:\d+(?:\.\d*)?|\.\d+))$/i;
const COUNTS = 'TPQ';

export function readToolTable(text: string): ToolTable {
  const tools = new Map<number, Tool>();
  const lines = new Map<number, number>();
  const findings = new FindingList();
  splitLines(text).forEach((line, index) => {
    const [data, ...comment] = line.split(';');
    if (data.trim() === '') return;
    const words = readWords(data);
    if (typeof words === 'string') return findings.fault(index + 1, words);
    const { T: tool, X = 0, Y = 0, Z = 0, D = 0 } = words;
    if (tool === undefined) findings.fault(index + 1, 'the line has no tool number; add a T word');
    else if (tools.has(tool)) findings.fault(index + 1, `T${tool} is in the table twice; keep one`);
    else {
      tools.set(tool, { offset: [X, Y, Z], diameter: D, comment: comment.join(';').trim() });
      lines.set(tool, index + 1);
    }
  });
  return { tools, lines, findings: findings.inLineOrder() };
}

/** The words by letter, or what is wrong with them. */
function readWords(data: string): Partial<Record<string, number>> | string {
  const words: Partial<Record<string, number>> = {};
  for (const word of data.trim().split(/\s+/)) {
    const match = WORD.exec(word);
    if (!match) {
      if (/\d,\d/.test(word)) return `"${excerpt(word)}" has a comma in its number; write decimals with a point`;
      return `"${excerpt(word)}" is not a tool table word; write lines such as "T1 P1 Z-42.5 D6 ;comment"`;
    }
    const letter = match[1].toUpperCase();
    const value = Number(match[2]);
    if (letter in words) return `${letter} is given twice; keep one`;
    if (Math.abs(value) > MAX_LENGTH_MM)
      return `the number in "${excerpt(word)}" is too large; check its decimal point`;
    if (COUNTS.includes(letter) && (!Number.isInteger(value) || value < 0)) {
      return `"${excerpt(word)}" is not a count; give a whole number, 0 or more`;
    }
    words[letter] = value;
  }
  return words;
}
