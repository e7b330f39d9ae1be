import type { Component } from 'vue';

export type Tone = 'neutral' | 'go' | 'caution' | 'danger' | 'moving';

/** A colour never stands alone: it comes with words and a shape. */
export interface Badge {
  readonly label: string;
  readonly tone: Tone;
  readonly icon: Component;
}
