import type { Finding } from './program.ts';

type Severity = Finding['severity'];

export const MAX_LISTED = 100;
export const MAX_REPEATS = 10;

interface Tally {
  listed: number;
  unlisted: number;
  lastUnlistedLine: number;
}

/** Collects findings in bounded memory. One fault on every line must not crowd out the others. */
export class FindingList {
  readonly #findings: Finding[] = [];
  readonly #repeats = new Map<string, number>();
  readonly #saidOnce = new Set<string>();
  readonly #tallies: Record<Severity, Tally> = {
    fault: { listed: 0, unlisted: 0, lastUnlistedLine: 0 },
    warning: { listed: 0, unlisted: 0, lastUnlistedLine: 0 },
  };

  fault(line: number, message: string): void {
    this.#add('fault', line, message);
  }

  warn(line: number, message: string): void {
    this.#add('warning', line, message);
  }

  /** For a cause that lasts, where every later line would only say the same. */
  once(severity: Severity, line: number, message: string): void {
    if (this.#saidOnce.has(message)) return;
    this.#saidOnce.add(message);
    this.#add(severity, line, message);
  }

  inLineOrder(): Finding[] {
    const findings = [...this.#findings];
    for (const severity of ['warning', 'fault'] as const) {
      const { unlisted, lastUnlistedLine } = this.#tallies[severity];
      if (unlisted === 0) continue;
      const count = unlisted === 1 ? `1 more ${severity} is` : `${unlisted} more ${severity}s are`;
      const message = `${count} not listed, up to this line; correct those above and check again`;
      findings.push({ severity, line: lastUnlistedLine, message });
    }
    return findings.sort((a, b) => a.line - b.line);
  }

  #add(severity: Severity, line: number, message: string): void {
    const tally = this.#tallies[severity];
    const repeats = tally.listed < MAX_LISTED ? (this.#repeats.get(message) ?? 0) : MAX_REPEATS;
    if (repeats < MAX_REPEATS) {
      this.#repeats.set(message, repeats + 1);
      this.#findings.push({ severity, line, message });
      tally.listed++;
    } else {
      tally.unlisted++;
      tally.lastUnlistedLine = Math.max(tally.lastUnlistedLine, line);
    }
  }
}
