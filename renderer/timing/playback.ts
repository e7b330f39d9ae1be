import { onScopeDispose, ref, watch, type Ref } from 'vue';
import { useMachineStore } from '../machine/store.ts';
import { usePlaceStore } from '../run/place-store.ts';
import { useTimingStore } from './store.ts';

const RATES = [1, 5, 25, 100];

export interface Playback {
  readonly isPlaying: Readonly<Ref<boolean>>;
  readonly rate: Readonly<Ref<number>>;
  toggle(): void;
  nextRate(): void;
}

/** Moves the chosen place along the plan. It sends nothing, and gives way to any other choice of place. */
export function usePlayback(): Playback {
  const machine = useMachineStore();
  const place = usePlaceStore();
  const timing = useTimingStore();
  const isPlaying = ref(false);
  const rate = ref(RATES[0]);
  let frame = 0;

  function pause(): void {
    cancelAnimationFrame(frame);
    isPlaying.value = false;
  }

  function playFrom(seconds: number, total: number): void {
    const shownAt = performance.now();
    place.choose({ seconds: Math.min(seconds, total) });
    if (seconds >= total) return pause();
    frame = requestAnimationFrame(() => {
      if (place.moment?.seconds !== seconds) return pause();
      playFrom(seconds + (rate.value * (performance.now() - shownAt)) / 1000, total);
    });
  }

  function toggle(): void {
    const total = timing.preview?.times.at(-1);
    if (isPlaying.value || total === undefined) return pause();
    isPlaying.value = true;
    playFrom(place.moment && place.moment.seconds < total ? place.moment.seconds : 0, total);
  }

  // Whoever takes the ghost for the tool will press Feed hold or Stop.
  watch([() => machine.brakings, () => machine.inJob], pause);
  onScopeDispose(pause);

  return {
    isPlaying,
    rate,
    toggle,
    nextRate: () => (rate.value = RATES[(RATES.indexOf(rate.value) + 1) % RATES.length]),
  };
}
