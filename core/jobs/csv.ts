// CSV as a spreadsheet wants it.
import Papa from 'papaparse';

export type Cell = string | number | null;

/** A spreadsheet that writes decimals with a comma expects semicolons between the cells. */
export type DecimalMark = '.' | ',';

/** What a spreadsheet would run, also after its own mark for text has been taken off. A negative number is no formula. */
const FORMULA = /^(?!-\d+([.,]\d+)?$)'*[=+\-@\t\r]/;
/** Without it, Excel takes UTF-8 for the system's old code page. */
const BYTE_ORDER_MARK = '\uFEFF';

export function writeCsv(rows: readonly (readonly Cell[])[], decimalMark: DecimalMark): string {
  const cells = rows.map((row) =>
    row.map((cell) => (typeof cell === 'number' ? String(cell).replace('.', decimalMark) : cell)),
  );
  const text = Papa.unparse(cells, {
    delimiter: decimalMark === ',' ? ';' : ',',
    escapeFormulae: FORMULA,
    // A spreadsheet that splits at the other mark must not find a cell's start inside a name.
    quotes: (cell: unknown) => typeof cell === 'string' && /[;\t]/.test(cell),
  });
  return `${BYTE_ORDER_MARK}${text}\r\n`;
}

/** Undoes the escaping of a formula. */
export function plainText(cell: string): string {
  return cell.startsWith("'") && FORMULA.test(cell) ? cell.slice(1) : cell;
}
