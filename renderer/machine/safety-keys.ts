import type { MachineStatus } from '../../core/control/status.ts';
import { isField, targetOf } from '../common/focus.ts';
import { useWindowEvent } from '../common/listen.ts';
import { useMachineStore } from './store.ts';

/**
 * The one space that does not hold: that after a word in the MDI field, while nothing but MDI can be moving the machine.
 * In an empty field, as just after Enter, or as the second in a row, it does hold.
 */
export function isSpaceBetweenWords(
  textBeforeCaret: string,
  { state, manual }: Pick<MachineStatus, 'state' | 'manual'>,
): boolean {
  // Idle too, since the line just entered may have started after the last status.
  return /\S$/.test(textBeforeCaret) && (state === 'idle' || manual?.kind === 'mdi');
}

/** Space holds and Escape stops, wherever the focus is. Space never presses the focused button. */
export function useSafetyKeys(): void {
  const machine = useMachineStore();

  function keepSpaceFromButtons(event: KeyboardEvent): void {
    if (event.key === ' ' && !isField(targetOf(event))) event.preventDefault();
  }

  useWindowEvent('keyup', keepSpaceFromButtons);
  useWindowEvent('keydown', (event) => {
    keepSpaceFromButtons(event);
    const target = targetOf(event);
    if (event.key === ' ' && target instanceof HTMLInputElement && 'mdi' in target.dataset && machine.status) {
      const before = target.value.slice(0, target.selectionStart ?? 0);
      if (!isSpaceBetweenWords(before, machine.status)) machine.brake('feedHold');
    } else if (!event.repeat && (event.key === ' ' || event.key === 'Escape')) {
      machine.brake(event.key === ' ' ? 'feedHold' : 'stop');
    }
  });
}
