import { defineStore } from 'pinia';
import { ref, watch } from 'vue';
import { useMachineStore } from '../machine/store.ts';
import { GamepadInput, type PadState } from './gamepad-input.ts';
import { useJogStore } from './store.ts';

const POLL_MS = 20;

/** Reads the first gamepad for as long as one is connected, on every page, since it has Feed hold and Stop. */
export const useGamepadStore = defineStore('gamepad', () => {
  const machine = useMachineStore();
  const jog = useJogStore();
  /** On an `unknownLayout` nobody can tell the enable button from another, so it does nothing. */
  const state = ref<PadState | 'unknownLayout'>();
  const input = new GamepadInput({
    press: jog.press,
    steer: jog.steer,
    release: jog.release,
    endEveryJog: jog.endEveryJog,
    brake: machine.brake,
  });
  let timer: number | undefined;
  let padInUse: number | undefined;

  function poll(): void {
    const pads = navigator.getGamepads().filter((pad): pad is Gamepad => pad?.connected === true);
    const pad = pads.find(({ mapping }) => mapping === 'standard');
    if (pad?.index !== padInUse) input.disarm();
    padInUse = pad?.index;
    input.read(pad, jog.isOffered && document.hasFocus() && !document.hidden, performance.now() / 1000);
    if (pads.length > 0) {
      state.value = pad ? input.state : 'unknownLayout';
      timer ??= window.setInterval(poll, POLL_MS);
    } else {
      window.clearInterval(timer);
      state.value = timer = undefined;
    }
  }

  window.addEventListener('gamepadconnected', poll);
  window.addEventListener('gamepaddisconnected', poll);
  watch([() => jog.interruptions, () => machine.brakings], () => input.disarm(), { flush: 'sync' });
  watch(
    () => machine.state,
    (_, before) => before === 'jogging' && input.noteRest(),
  );

  return { state };
});
