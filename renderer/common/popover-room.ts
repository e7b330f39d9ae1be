/** The margins of the window that keep a popover off the top bar and the cycle controls. */
export function clearOfControls(): { top: number; bottom: number } {
  const { top = 0, bottom = innerHeight } = document.querySelector('main')?.getBoundingClientRect() ?? {};
  return { top, bottom: innerHeight - bottom };
}
