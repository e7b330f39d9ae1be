// The stretch of the horizontal axis that a set of plots shows, and the one cursor that they share.
import { computed, reactive, ref, shallowRef, watch } from 'vue';
import { KEY_STEPS } from '../../common/cursor-keys.ts';

/** Places are 32-bit numbers, which tell no finer share of the whole apart. */
export const MIN_SPAN_SHARE = 1e-5;

export interface Span {
  readonly min: number;
  readonly max: number;
}

export interface Viewport {
  /** The axis runs from 0 to this. */
  readonly end: number;
  readonly span: Span;
  readonly isZoomed: boolean;
  readonly cursor: number | undefined;
  show(span: Span): void;
  /** About the cursor if that is in view. Above 1 is closer. */
  zoom(factor: number): void;
  /** The view follows a cursor that leaves it. */
  moveCursor(place: number): void;
}

const clamp = (value: number, min: number, max: number): number => Math.min(max, Math.max(min, value));

/** It shows everything again, without a cursor, whenever one of `subjects` changes. */
export function createViewport(endOf: () => number, ...subjects: (() => unknown)[]): Viewport {
  const end = computed(() => endOf() || 1);
  const wanted = shallowRef<Span>();
  const place = ref<number>();
  const span = computed(() => {
    if (!wanted.value) return { min: 0, max: end.value };
    const width = clamp(wanted.value.max - wanted.value.min, MIN_SPAN_SHARE * end.value, end.value);
    const min = clamp(wanted.value.min, 0, end.value - width);
    return { min, max: min + width };
  });
  const cursor = computed(() => place.value && Math.min(place.value, end.value));
  const isInView = (at: number): boolean => at >= span.value.min && at <= span.value.max;
  watch(subjects, () => (wanted.value = place.value = undefined), { flush: 'sync' });

  function show(shown: Span): void {
    wanted.value = shown.max - shown.min < end.value ? shown : undefined;
  }

  function zoom(factor: number): void {
    const { min, max } = span.value;
    const pivot = cursor.value !== undefined && isInView(cursor.value) ? cursor.value : (min + max) / 2;
    const by = Math.min(factor, (max - min) / (MIN_SPAN_SHARE * end.value));
    show({ min: pivot - (pivot - min) / by, max: pivot + (max - pivot) / by });
  }

  function moveCursor(to: number): void {
    place.value = clamp(to, 0, end.value);
    const half = (span.value.max - span.value.min) / 2;
    if (!isInView(place.value)) show({ min: place.value - half, max: place.value + half });
  }

  const isZoomed = computed(() => wanted.value !== undefined);
  return reactive({ end, span, isZoomed, cursor, show, zoom, moveCursor });
}

const KEY_ZOOMS: Readonly<Record<string, number>> = { '+': 2, '=': 2, '-': 0.5 };

export function obeyKey(viewport: Viewport, event: KeyboardEvent): void {
  const { key } = event;
  if (event.ctrlKey || event.metaKey || !(key in KEY_STEPS || key in KEY_ZOOMS)) return;
  event.preventDefault();
  const { min, max } = viewport.span;
  if (key in KEY_ZOOMS) viewport.zoom(KEY_ZOOMS[key]);
  else viewport.moveCursor((viewport.cursor ?? min) + KEY_STEPS[key] * (max - min));
}
