import { onMounted, onScopeDispose, readonly, ref, type Ref } from 'vue';

/** Listens for as long as the component lives, in the capture phase, so that no other element can swallow the event. */
export function useWindowEvent<Name extends keyof (WindowEventMap & DocumentEventMap)>(
  name: Name,
  listener: (event: (WindowEventMap & DocumentEventMap)[Name]) => void,
): void {
  window.addEventListener(name, listener as EventListener, true);
  onScopeDispose(() => window.removeEventListener(name, listener as EventListener, true));
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** The element's content box in CSS pixels. */
export function useSize(element: Readonly<Ref<Element | null>>): Readonly<Ref<Size>> {
  const size = ref<Size>({ width: 0, height: 0 });
  const observer = new ResizeObserver(([{ contentRect }]) => {
    size.value = { width: contentRect.width, height: contentRect.height };
  });
  onMounted(() => element.value && observer.observe(element.value));
  onScopeDispose(() => observer.disconnect());
  return readonly(size);
}
