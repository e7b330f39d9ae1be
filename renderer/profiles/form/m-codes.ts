/** A piece that is no M code becomes NaN, which the profile's checks refuse. */
export function parseMCodes(typed: string): number[] | undefined {
  const pieces = typed.split(/[\s,;]+|(?=m)/i).filter((piece) => piece !== '');
  if (pieces.length === 0) return undefined;
  return pieces.map((piece) => Number(/^m?(\d+(?:\.\d+)?)$/i.exec(piece)?.[1]));
}

export function formatMCodes(codes: readonly number[] = []): string {
  return codes.map((code) => (Number.isNaN(code) ? '?' : `M${code}`)).join(' ');
}
