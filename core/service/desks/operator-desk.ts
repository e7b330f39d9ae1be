import { MAX_MACROS } from '../../control/command-limits.ts';
import type { Command, Preferences } from '../protocol/messages.ts';
import type { Refusal, Workplace } from './workplace.ts';

export { MAX_MACROS };

/** Preferences, macros and the MDI history. */
export class OperatorDesk {
  readonly #place: Workplace;

  constructor(place: Workplace) {
    this.#place = place;
  }

  publish(): void {
    const { operator } = this.#place.store;
    this.#place.audience.publish({
      type: 'operator',
      preferences: operator.preferences(),
      macros: operator.macros(),
      mdiHistory: operator.mdiHistory(),
    });
  }

  setPreferences(changes: Preferences): Refusal {
    this.#place.store.operator.setPreferences(changes);
    this.publish();
    return undefined;
  }

  saveMacro(macro: Extract<Command, { type: 'saveMacro' }>): Refusal {
    const { operator } = this.#place.store;
    const macros = operator.macros();
    const others = macros.filter(({ id }) => id !== macro.id);
    if (macro.id !== undefined && others.length === macros.length)
      return 'That macro has been deleted. Add it as a new one.';
    if (others.some(({ name }) => name === macro.name))
      return `There is already a macro called ${macro.name}. Choose another name.`;
    if (others.length >= MAX_MACROS) return `There is room for ${MAX_MACROS} macros. Delete one first.`;
    operator.saveMacro(macro);
    this.publish();
    return undefined;
  }

  deleteMacro(id: number): Refusal {
    this.#place.store.operator.deleteMacro(id);
    this.publish();
    return undefined;
  }

  async runMdi(command: Extract<Command, { type: 'mdi' }>): Promise<Refusal> {
    const refusal = await this.#place.machine().motion.request({ type: 'command', command });
    if (refusal !== undefined) return refusal;
    this.#place.records.saveMdiLine(command.text);
    this.publish();
    return undefined;
  }
}
