<script setup lang="ts">
// Opens beside its panel, on the left unless told otherwise, and is not modal, so the position and the cycle controls stay in reach.
import { PopoverAnchor, PopoverContent, PopoverPortal, PopoverRoot } from 'reka-ui';
import { clearOfControls } from './popover-room.ts';

defineProps<{ anchor: HTMLElement | null; label: string; side?: 'left' | 'right' | 'top' | 'bottom' }>();
const emit = defineEmits<{ close: [] }>();
</script>

<template>
  <PopoverRoot open @update:open="emit('close')">
    <PopoverAnchor :reference="anchor ?? undefined" as="template" />
    <PopoverPortal>
      <PopoverContent
        class="popover"
        :side="side ?? 'left'"
        align="start"
        :side-offset="8"
        :collision-padding="clearOfControls()"
        :aria-label="label"
        :aria-labelledby="undefined"
        @close-auto-focus.prevent
      >
        <slot />
      </PopoverContent>
    </PopoverPortal>
  </PopoverRoot>
</template>
