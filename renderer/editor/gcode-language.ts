import { HighlightStyle, StreamLanguage, syntaxHighlighting } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { tags } from '@lezer/highlight';

/** The first that matches counts. */
const TOKENS: readonly (readonly [RegExp, string])[] = [
  [/^;.*|^\((?:[^()]|\([^()]*\))*\)?/, 'comment'],
  [/^(?:N\s*\d+|%)/i, 'meta'],
  [/^(?:[GM]\s*\d+(?:\.\d+)?|O\s*(?:\d+|<[^>]*>))/i, 'keyword'],
  [/^[FST]\s*[\d.]+/i, 'unit'],
  [/^#\s*(?:\d+|<[^>]*>)/, 'variableName'],
  [/^[A-Z]{2,}/i, 'keyword'],
  [/^[A-Z]/i, 'propertyName'],
];

const language = StreamLanguage.define({
  name: 'gcode',
  token(stream) {
    const token = TOKENS.find(([pattern]) => stream.match(pattern));
    if (!token) stream.next();
    return token?.[1] ?? null;
  },
});

const style = HighlightStyle.define([
  { tag: tags.comment, color: 'var(--muted)', fontStyle: 'italic' },
  { tag: tags.meta, color: 'var(--muted)' },
  { tag: tags.keyword, color: 'var(--moving)', fontWeight: '700' },
  { tag: tags.unit, fontWeight: '700', color: 'var(--moving)', fontStyle: 'italic' },
  { tag: tags.variableName, fontStyle: 'italic', fontWeight: '700' },
  { tag: tags.propertyName, fontWeight: '700' },
]);

export const gcode: Extension = [language, syntaxHighlighting(style)];
