const BYTE_ORDER_MARK = '\uFEFF';
const NUL = '\0';
const CTRL_Z = '\x1a';
const TRAILING = new Set([NUL, CTRL_Z, ' ', '\t', '\r', '\n']);

/** Drops a byte-order mark, and the Ctrl-Z or NULs with which DOS and serial transfers end a file. */
export function stripPadding(text: string): string {
  let end = text.length;
  for (let at = end - 1; at >= 0 && TRAILING.has(text[at]); at--) {
    if (text[at] === NUL || text[at] === CTRL_Z) end = at;
  }
  return text.slice(text.startsWith(BYTE_ORDER_MARK) ? 1 : 0, end);
}

/** The one definition of line numbering: line n is element n - 1. LF, CRLF and CR each end a line. */
export function splitLines(text: string): string[] {
  const bare = stripPadding(text);
  const lines = bare.includes('\r') ? bare.split(/\r\n?|\n/) : bare.split('\n');
  if (lines.at(-1) === '') lines.pop();
  return lines;
}
