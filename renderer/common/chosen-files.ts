/** Empties the input too. Otherwise choosing the same file again, after correcting it, would do nothing. */
export function takeChosenFiles(input: HTMLInputElement | null): File[] {
  const files = [...(input?.files ?? [])];
  if (input) input.value = '';
  return files;
}
