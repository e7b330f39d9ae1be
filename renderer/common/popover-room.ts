/** The margins of the window that keep a popover off the top bar, the position and the cycle controls. */
export function clearOfControls(): { top: number; right: number; bottom: number } {
  const {
    top = 0,
    right = innerWidth,
    bottom = innerHeight,
  } = document.querySelector('main')?.getBoundingClientRect() ?? {};
  return { top, right: innerWidth - right, bottom: innerHeight - bottom };
}
