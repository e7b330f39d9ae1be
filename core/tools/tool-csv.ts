// The tool table as a spreadsheet has it: a heading, and a tool a row.
import Papa from 'papaparse';
import { FindingList } from '../gcode/findings.ts';
import type { Tool } from '../gcode/start.ts';
import { excerpt } from '../gcode/syntax/faults.ts';
import { INCHES } from '../gcode/units.ts';
import { plainText, writeCsv, type DecimalMark } from '../jobs/csv.ts';
import { rounded, type Figure, type LengthUnits, type ListedTool, type ToolFile } from './tool-file.ts';

type Column = Figure | 'number' | 'comment';

const COLUMN_NAMES: Readonly<Record<Column, RegExp>> = {
  number: /^(t|tool|number|no|tool (number|no|#))$/,
  comment: /^(description|comment|name|tool name)$/,
  length: /^(z|length|z offset|length offset|tool length)$/,
  diameter: /^(d|dia|diameter|tool diameter)$/,
  x: /^x( offset)?$/,
  y: /^y( offset)?$/,
};
const UNIT_NAMES = new Map<string, LengthUnits>([
  ['mm', 'mm'],
  ['in', 'inch'],
  ['inch', 'inch'],
  ['inches', 'inch'],
]);
const DECIMAL = /^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i;
/** 1,250 is 1.25 in some countries and 1250 in others. */
const AMBIGUOUS = /^[+-]?[1-9]\d{0,2},\d{3}$/;

export function writeToolCsv(tools: readonly Tool[], units: LengthUnits, decimalMark: DecimalMark): string {
  const [unit, perUnit] = units === 'mm' ? ['mm', 1] : ['in', INCHES.millimetres];
  const heading = [
    'Tool',
    'Description',
    ...['Length', 'Diameter', 'X offset', 'Y offset'].map((name) => `${name} (${unit})`),
  ];
  const rows = tools.map(({ number, comment, offset: [x, y, length], diameter }) => [
    number,
    comment,
    ...[length, diameter, x, y].map((value) => rounded(value / perUnit)),
  ]);
  return writeCsv([heading, ...rows], decimalMark);
}

interface Row {
  readonly line: number;
  readonly cells: readonly string[];
}

export function readToolCsv(text: string): ToolFile {
  const findings = new FindingList();
  const { rows, delimiter } = splitRows(text, findings);
  const [heading = { line: 1, cells: [] }, ...body] = rows;
  const { columns, units } = readHeading(heading, findings);
  const tools: ListedTool[] = [];
  for (const row of columns.includes('number') ? body : []) {
    const tool = readRow(row, columns, delimiter);
    if (typeof tool === 'string') findings.fault(row.line, tool);
    else tools.push(tool);
  }
  return { tools, units, findings: findings.inLineOrder() };
}

/** Without the empty rows. The heading decides on the delimiter, since it has no decimal commas. */
function splitRows(saved: string, findings: FindingList): { rows: Row[]; delimiter: string } {
  const text = saved.replace(/\r\n?/g, '\n').replace(/^sep=.(?=\n)/i, '');
  const delimiter = /[;,\t]/.exec(text)?.[0] ?? ',';
  const rows: Row[] = [];
  let [line, start] = [1, 0];
  Papa.parse<string[]>(text, {
    delimiter,
    newline: '\n',
    step({ data, errors, meta }) {
      const cells = data.map((cell) => cell.trim());
      if (errors.length > 0)
        findings.fault(line, 'a cell in double quotes is not closed properly; add the missing quote');
      else if (cells.some(Boolean)) rows.push({ line, cells });
      line += text.slice(start, meta.cursor).split('\n').length - 1;
      start = meta.cursor;
    },
  });
  return { rows, delimiter };
}

function readHeading(
  { line, cells }: Row,
  findings: FindingList,
): { columns: (Column | undefined)[]; units: LengthUnits | undefined } {
  const columns: (Column | undefined)[] = [];
  const units = new Set<LengthUnits | undefined>();
  const unknown: string[] = [];
  for (const cell of cells) {
    const [, name, unit] = /^(.*?)[.\s]*(?:[([](.*)[)\]])?$/s.exec(cell.toLowerCase().replace(/[\s_]+/g, ' ')) ?? [];
    const column = (Object.keys(COLUMN_NAMES) as Column[]).find((key) => COLUMN_NAMES[key].test(name));
    if (column && columns.includes(column))
      findings.fault(line, `"${excerpt(cell)}" means the same as an earlier column; keep one`);
    if (!column && cell) unknown.push(`"${excerpt(cell)}"`);
    if (column && column !== 'number' && column !== 'comment' && unit !== undefined) {
      if (UNIT_NAMES.has(unit)) units.add(UNIT_NAMES.get(unit));
      else findings.fault(line, `"${excerpt(cell)}" is in neither mm nor in; convert it`);
    }
    columns.push(column);
  }
  if (units.size > 1) findings.fault(line, 'some columns are in mm and some in inches; use one unit');
  if (!columns.includes('number'))
    findings.fault(line, 'no column is headed Tool; start with a row such as "Tool,Description,Length,Diameter"');
  else if (unknown.length > 0)
    findings.warn(line, `Fairpath has no use for ${unknown.join(', ')}, and leaves that out`);
  return { columns, units: [...units][0] };
}

/** The tool, or what is wrong with the row. */
function readRow(
  { line, cells }: Row,
  columns: readonly (Column | undefined)[],
  delimiter: string,
): ListedTool | string {
  if (cells.slice(columns.length).some(Boolean))
    return `the row has more cells than the heading; put quotes round any that has "${delimiter}" in it`;
  const figures: Partial<Record<Figure, number>> = {};
  let comment: string | undefined;
  for (const [index, column] of columns.entries()) {
    const cell = cells[index] ?? '';
    if (column === 'comment') comment = plainText(cell).replace(/\s*\n\s*/g, ' ');
    else if (column && column !== 'number' && cell !== '') {
      const figure = cell.replace('−', '-');
      if (!DECIMAL.test(figure)) return `"${excerpt(cell)}" is not a number; write one such as -12.5`;
      if (delimiter === ',' && AMBIGUOUS.test(figure))
        return `"${cell}" could mean two things; write ${cell.replace(',', '.')} or ${cell.replace(',', '')}`;
      figures[column] = Number(figure.replace(',', '.'));
    }
  }
  const numberCell = cells[columns.indexOf('number')] ?? '';
  const number = /^T?(\d+)([.,]0*)?$/i.exec(numberCell)?.[1];
  if (number === undefined) return `"${excerpt(numberCell)}" is not a tool number; give a whole number, 1 or more`;
  return { line, number: Number(number), comment, ...figures };
}
