const FIELDS = 'input, textarea, select, [contenteditable], [data-field]';

/** Seen from the window, `event.target` is only the host of a shadow root, such as the editor's. */
export function targetOf(event: Event): EventTarget | null {
  return event.composedPath()[0] ?? event.target;
}

export function isField(target: EventTarget | null): boolean {
  return target instanceof Element && target.matches(FIELDS);
}

/** Whether arrow and page keys belong to where the event happened: a field, a dialog, or what is marked `data-takes-keys`. */
export function takesKeys(event: Event): boolean {
  return event
    .composedPath()
    .some((target) => target instanceof Element && target.matches(`${FIELDS}, [role="dialog"], [data-takes-keys]`));
}

export function dropFocus(): void {
  if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
}
