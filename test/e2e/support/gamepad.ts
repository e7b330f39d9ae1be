import type { Page } from 'playwright-core';

/** Puts a gamepad in this state in the browser's list, or with undefined takes it away, and lets the page read it. */
export function setGamepad(page: Page, state: { down?: number[]; axes?: number[] } | undefined): Promise<void> {
  return page.evaluate((state) => {
    const buttons = Array.from({ length: 17 }, (_, button) => ({ pressed: state?.down?.includes(button) === true }));
    const pad = state && { index: 0, connected: true, mapping: 'standard', buttons, axes: state.axes ?? [0, 0, 0, 0] };
    Object.assign(navigator, { getGamepads: () => [pad ?? null] });
    dispatchEvent(new Event(pad ? 'gamepadconnected' : 'gamepaddisconnected'));
  }, state);
}
