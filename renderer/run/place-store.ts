import { defineStore } from 'pinia';
import { computed, shallowRef, watch } from 'vue';
import { useConnectionStore } from '../connection/store.ts';
import { useMachineStore } from '../machine/store.ts';
import { useTimingStore } from '../timing/store.ts';
import { lastPointWithin, lineAtDistance, momentAt, passesOfLine, secondsAtDistance } from './places.ts';

const MAX_LIT_PASSES = 200;

/** As the operator named it: in the text, on the path, or on the timeline. */
export type Choice = { readonly line: number } | { readonly distance: number } | { readonly seconds: number };

/** The place in the job that the operator is looking at. The text, the path and the timeline all show it. */
export const usePlaceStore = defineStore('place', () => {
  const connection = useConnectionStore();
  const machine = useMachineStore();
  const timing = useTimingStore();
  const choice = shallowRef<Choice>();
  const path = computed(() => connection.latest.path);

  const distanceChosen = computed(() => {
    if (!choice.value || 'line' in choice.value) return undefined;
    if ('distance' in choice.value) return choice.value.distance;
    return timing.preview && momentAt(timing.preview, choice.value.seconds).distance;
  });
  const line = computed(() => {
    if (choice.value && 'line' in choice.value) return choice.value.line;
    return path.value && distanceChosen.value !== undefined
      ? lineAtDistance(path.value, distanceChosen.value)
      : undefined;
  });
  /** An approach bears the number of the line that it leads to, but is no part of it. */
  const approachLength = computed(() => connection.latest.analysis?.approach?.distance ?? 0);
  const passes = computed(() =>
    path.value && line.value
      ? passesOfLine(path.value, line.value, MAX_LIT_PASSES, lastPointWithin(path.value, approachLength.value))
      : [],
  );
  /** For a line, the middle of its first pass. */
  const distance = computed(() => {
    if (distanceChosen.value !== undefined || !path.value || passes.value.length === 0) return distanceChosen.value;
    const [first, last] = passes.value[0];
    return (path.value.distances[first] + path.value.distances[last]) / 2;
  });
  const moment = computed(() => {
    if (!timing.preview || !choice.value || distance.value === undefined) return undefined;
    const seconds =
      'seconds' in choice.value ? choice.value.seconds : secondsAtDistance(timing.preview, distance.value);
    return momentAt(timing.preview, seconds);
  });

  function choose(place: Choice | undefined): void {
    choice.value = place;
  }

  // From another start, distances and times mean other places. The line stays what it was.
  watch([() => timing.preview, line], ([preview], [previewBefore, lineBefore]) => {
    if (previewBefore && !preview && choice.value) choose(lineBefore === undefined ? undefined : { line: lineBefore });
  });
  watch([() => connection.latest.program?.id, () => machine.inJob], () => choose(undefined));

  return { line, passes, distance, moment, choose };
});
