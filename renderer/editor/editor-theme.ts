// The page's style sheets do not reach into the editor's shadow root, but their variables do.
import { EditorView } from '@codemirror/view';

const shade = (colour: string, percent: number): string =>
  `color-mix(in srgb, var(--${colour}) ${percent}%, transparent)`;

const CONTROL = {
  boxSizing: 'border-box',
  minHeight: 'var(--target)',
  margin: '0',
  padding: '0 0.75rem',
  border: '1px solid var(--edge)',
  borderRadius: 'var(--radius)',
  color: 'var(--text)',
  font: 'inherit',
};

/** The library's own marks are inline images, which the content security policy forbids. */
function findingMarks(severity: string, colour: string, sign: string): Record<string, Record<string, string>> {
  return {
    [`.cm-lintRange-${severity}`]: { backgroundImage: 'none', textDecoration: `underline wavy var(--${colour})` },
    [`.cm-lint-marker-${severity}`]: { content: 'normal', color: `var(--${colour})`, fontWeight: '700' },
    [`.cm-lint-marker-${severity}::before`]: { content: `"${sign}"` },
    [`.cm-diagnostic-${severity}`]: { borderLeftColor: `var(--${colour})` },
  };
}

export const editorTheme = EditorView.theme({
  '&': { height: '100%', backgroundColor: 'var(--well)', color: 'var(--text)' },
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': { font: '0.9375rem / 1.5 var(--mono)', scrollbarWidth: 'thin' },
  '.cm-content': { caretColor: 'var(--text)' },
  '.cm-gutters': { border: 'none', backgroundColor: 'var(--well)', color: 'var(--muted)' },
  '.cm-activeLine, .cm-activeLineGutter': { backgroundColor: shade('text', 7) },
  '.cm-specialChar': { color: 'var(--danger)' },
  '.cm-searchMatch': { backgroundColor: shade('text', 18) },
  '.cm-searchMatch-selected': { backgroundColor: shade('text', 18), outline: '2px solid var(--text)' },
  '.cm-panels': { zIndex: '1', borderColor: 'var(--edge)', backgroundColor: 'var(--panel)', color: 'var(--text)' },
  '.cm-panel.cm-search, .cm-panel.cm-dialog': { padding: '0.25rem 3.5rem 0.25rem 0.25rem' },
  '.cm-panel.cm-search input, .cm-panel.cm-search button, .cm-panel.cm-search label': { margin: '0.125rem 0.25rem' },
  '.cm-panel.cm-search label, .cm-panel.cm-dialog label': {
    display: 'inline-flex',
    alignItems: 'center',
    gap: '0.25rem',
    minHeight: 'var(--target)',
    fontSize: 'inherit',
    verticalAlign: 'middle',
  },
  '.cm-textfield': { ...CONTROL, width: '13rem', borderColor: 'var(--faint)', background: 'var(--well)' },
  '.cm-button, .cm-button:active': { ...CONTROL, background: 'var(--control)', cursor: 'pointer' },
  '.cm-panel.cm-search [name=select]': { display: 'none' },
  '.cm-panel.cm-search [name=close], .cm-panel .cm-dialog-close': {
    ...CONTROL,
    top: '0.25rem',
    right: '0.25rem',
    width: 'var(--target)',
    background: 'var(--control)',
  },
  '.cm-tooltip': { border: '1px solid var(--faint)', backgroundColor: 'var(--panel)' },
  '.cm-lint-marker': { height: 'auto' },
  ...findingMarks('error', 'danger', '✕'),
  ...findingMarks('warning', 'caution', '!'),
});
