import { MAX_FAULTS } from './limits.ts';
import type { Finding } from './program.ts';

type Severity = Finding['severity'];

const MAX_LISTED = 100;
const MAX_REPEATS = 10;

interface Tally {
  listed: number;
  unlisted: number;
  lastUnlistedLine: number;
}

/** Collects findings in bounded memory. One fault on every line must not crowd out the others. */
export class FindingList {
  /** Unlisted and repeated ones too. */
  faultCount = 0;
  /** Whether a fault found now may be owed to a guess at a probe's result. It then only warns, until that is known. */
  isGuess = (): boolean => false;
  hasGuessedFault = false;
  readonly #findings: Finding[] = [];
  /** The lines on which each message is listed. */
  readonly #listedLines = new Map<string, number[]>();
  readonly #saidOnce = new Set<string>();
  readonly #tallies: Record<Severity, Tally> = {
    fault: { listed: 0, unlisted: 0, lastUnlistedLine: 0 },
    warning: { listed: 0, unlisted: 0, lastUnlistedLine: 0 },
  };

  get isFull(): boolean {
    return this.faultCount >= MAX_FAULTS;
  }

  fault(line: number, message: string): void {
    this.faultCount++;
    const finding = this.#faultOf(line, message);
    this.#add(finding.severity, line, finding.message);
  }

  /** Why reading has stopped, which is listed however many came before. */
  lastFault(line: number, message: string): void {
    this.#findings.push(this.#faultOf(line, message));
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

  #faultOf(line: number, message: string): Finding {
    if (!this.isGuess()) return { severity: 'fault', line, message };
    this.hasGuessedFault = true;
    return { severity: 'warning', line, message: `if each probe trips at its target, ${message}` };
  }

  #add(severity: Severity, line: number, message: string): void {
    const tally = this.#tallies[severity];
    const lines = this.#listedLines.get(message) ?? [];
    // A loop comes past the same line again.
    if (lines.includes(line)) return;
    if (tally.listed < MAX_LISTED && lines.length < MAX_REPEATS) {
      this.#listedLines.set(message, [...lines, line]);
      this.#findings.push({ severity, line, message });
      tally.listed++;
    } else {
      tally.unlisted++;
      tally.lastUnlistedLine = Math.max(tally.lastUnlistedLine, line);
    }
  }
}
