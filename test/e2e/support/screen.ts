import axe from 'axe-core';
import type { Browser, Locator, Page } from 'playwright-core';
import { expect, vi } from 'vitest';

/** Only ends a test that hangs. */
const PATIENCE_MS = 60_000;
const POLLING = { timeout: PATIENCE_MS, interval: 50 };
const AXIS_NAMES = ['X', 'Y', 'Z'];

export function eventually<T>(read: () => T | Promise<T>): ReturnType<typeof expect.poll<T>> {
  return expect.poll(read, POLLING);
}

/** The screen as an operator uses it. */
export class Screen {
  readonly page: Page;
  /** Console errors, uncaught exceptions and breaches of the content security policy. */
  readonly errors: string[] = [];

  static async create(browser: Browser): Promise<Screen> {
    const page = await browser.newPage({ viewport: { width: 1366, height: 768 }, colorScheme: 'dark', hasTouch: true });
    page.setDefaultTimeout(PATIENCE_MS);
    await page.addInitScript(() => {
      addEventListener('securitypolicyviolation', (event) => console.error(`CSP: ${event.violatedDirective}`));
    });
    return new Screen(page);
  }

  constructor(page: Page) {
    this.page = page;
    page.on('console', (message) => message.type() === 'error' && this.errors.push(message.text()));
    page.on('pageerror', (error) => this.errors.push(String(error)));
  }

  button(name: string): Locator {
    return this.page.getByRole('button', { name, exact: true });
  }

  region(name: string): Locator {
    return this.page.getByRole('region', { name, exact: true });
  }

  group(name: string): Locator {
    return this.page.getByRole('group', { name, exact: true });
  }

  state(): Promise<string> {
    return this.page.getByRole('status').innerText();
  }

  async untilState(label: string): Promise<void> {
    await vi.waitFor(async () => expect(await this.state()).toBe(label), POLLING);
  }

  message(): Promise<string> {
    return this.page.getByRole('alert').innerText();
  }

  position(kind: 'work' | 'machine'): Promise<number[]> {
    return Promise.all(
      AXIS_NAMES.map(async (axis) => Number(await this.page.getByTestId(`${kind}-${axis}`).innerText())),
    );
  }

  async x(): Promise<number> {
    return (await this.position('machine'))[0];
  }

  async home(): Promise<void> {
    await this.button('Home machine').click();
    await this.untilState('Ready');
  }

  /** Presses a button that first says what it will do, and then the one that does it. Resolves to what it said. */
  async confirm(name: string): Promise<string> {
    await this.page.getByRole('button', { name, exact: true, disabled: false }).click();
    const question = this.page.getByRole('dialog', { name, exact: true });
    const words = await question.innerText();
    await question.getByRole('button').last().click();
    return words;
  }

  banner(): Promise<string> {
    return this.region('Machine state').innerText();
  }

  /** Presses the entry of a list whose text begins with this pattern. */
  async choose(list: string, name: string): Promise<void> {
    await this.group(list)
      .getByRole('button', { name: new RegExp(`^${name}`) })
      .click();
  }

  async chooseJog(choice: 'step' | 'speed', label: string): Promise<void> {
    await this.group(`Jog ${choice}`).getByRole('button', { name: label, exact: true }).click();
  }

  async chooseUnits(units: 'mm' | 'inch'): Promise<void> {
    await this.button(`mm / inch: showing ${units === 'mm' ? 'inch' : 'mm'}`).click();
    await this.button(`mm / inch: showing ${units}`).waitFor();
  }

  async open(name: string, text: string): Promise<void> {
    await this.region('Program').getByRole('button', { name: /^Open/, disabled: false }).waitFor();
    await this.page
      .locator('input[type=file]')
      .setInputFiles({ name, mimeType: 'text/plain', buffer: Buffer.from(text) });
    await this.region('Program').getByRole('heading', { name, exact: true }).waitFor();
  }

  async untilPlanned(): Promise<void> {
    await eventually(() => this.group('Cycle time').innerText()).toMatch(/\d:\d\d/);
  }

  /**
   * Has a harmless command answered and its effect reported. Commands are served in order, so whatever an earlier
   * press would have started shows by then: this is how a test sees that nothing happened, without waiting on time.
   */
  async settle(): Promise<void> {
    const toggle = this.button('Optional stop');
    for (const pressed of ['true', 'false']) {
      await toggle.dispatchEvent('click');
      await eventually(() => toggle.getAttribute('aria-pressed')).toBe(pressed);
    }
  }

  async goTo(pageName: string): Promise<void> {
    await this.page.getByRole('navigation').getByRole('button', { name: pageName, exact: true }).click();
  }

  async expectSound(): Promise<void> {
    expect(await this.accessibilityFindings()).toEqual([]);
    expect(await this.misfits()).toEqual([]);
    expect(this.errors).toEqual([]);
  }

  /** What axe-core finds serious or critical on the page as it is now. */
  async accessibilityFindings(): Promise<string[]> {
    // Through the debugger, since the page's policy allows no script of ours.
    await this.page.evaluate(`window.axe || (() => { ${axe.source} })(); 0`);
    const { violations } = await this.page.evaluate(() =>
      (window as unknown as { axe: typeof axe }).axe.run({ resultTypes: ['violations'], preload: false }),
    );
    return violations
      .filter(({ impact }) => impact === 'serious' || impact === 'critical')
      .flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html.slice(0, 200)}`));
  }

  /** Whatever scrolls, and every button under 44 px. */
  misfits(): Promise<string[]> {
    return this.page.evaluate(() => {
      const overflowing = [...document.querySelectorAll('html, section')].filter(
        (element) => element.scrollHeight > element.clientHeight + 1 || element.scrollWidth > element.clientWidth + 1,
      );
      const small = [...document.querySelectorAll('button')].filter(
        (button) => Math.min(button.offsetWidth, button.offsetHeight) < 44,
      );
      return [...overflowing, ...small].map((element) => element.ariaLabel ?? element.textContent);
    });
  }

  /** How many pixels of the 3D view, without what is laid over it, have about the colour that the theme names. */
  async toolpathPixels(colourName: 'path' | 'go'): Promise<number> {
    const view = this.region('Toolpath');
    const png = await view.locator('canvas').screenshot({ mask: [view.locator('button, ul, svg g')] });
    return this.page.evaluate(
      async ([bytes, name]) => {
        const image = await createImageBitmap(new Blob([new Uint8Array(bytes)]));
        const context = new OffscreenCanvas(image.width, image.height).getContext('2d');
        if (!context) throw new Error('No 2D canvas');
        context.drawImage(image, 0, 0);
        const { data } = context.getImageData(0, 0, image.width, image.height);
        context.fillStyle = getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
        context.fillRect(0, 0, 1, 1);
        const wanted = context.getImageData(0, 0, 1, 1).data;
        let count = 0;
        for (let i = 0; i < data.length; i += 4) {
          if ([0, 1, 2].every((channel) => Math.abs(data[i + channel] - wanted[channel]) < 48)) count++;
        }
        return count;
      },
      [[...png], colourName] as const,
    );
  }
}
