const FIELDS = 'input, textarea, select, [contenteditable], [data-field]';

export function isField(target: EventTarget | null): boolean {
  return target instanceof Element && target.matches(FIELDS);
}

/** Whether arrow and page keys belong to the target: a field, a dialog, or a list marked `data-takes-keys`. */
export function takesKeys(target: EventTarget | null): boolean {
  return target instanceof Element && target.closest(`${FIELDS}, [role="dialog"], [data-takes-keys]`) !== null;
}

export function dropFocus(): void {
  if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
}
