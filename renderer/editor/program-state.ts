// What a whole program has in the editor, over a few lines of G-code: search, findings, and a record of its changes.
import { lintGutter, setDiagnostics } from '@codemirror/lint';
import { search, searchKeymap } from '@codemirror/search';
import { ChangeSet, EditorState, type Text } from '@codemirror/state';
import { EditorView, keymap } from '@codemirror/view';
import type { Finding } from '../../core/gcode/program.ts';
import { editorStateOf } from './editor-view.ts';

const PHRASES = {
  next: 'Next',
  previous: 'Previous',
  replace: 'Replace',
  'replace all': 'Replace all',
  'match case': 'Match case',
  regexp: 'Pattern',
  'by word': 'Whole word',
  go: 'Go',
  close: 'Close this bar',
};

/** `kept` and what `onChanges` gets are change sets from the original, as JSON, or undefined for the same text. */
export function programStateOf(original: Text, kept: unknown, onChanges: (changes: unknown) => void): EditorState {
  let changes = kept === undefined ? ChangeSet.empty(original.length) : ChangeSet.fromJSON(kept);
  const record = EditorView.updateListener.of((update) => {
    if (!update.docChanged) return;
    changes = changes.compose(update.changes);
    onChanges(update.state.doc.eq(original) ? undefined : changes.toJSON());
  });
  return editorStateOf(changes.apply(original), 'Program being edited', [
    record,
    lintGutter(),
    search({ top: true }),
    keymap.of(searchKeymap),
    EditorState.phrases.of(PHRASES),
  ]);
}

export function markFindings(view: EditorView, findings: readonly Finding[]): void {
  const { doc } = view.state;
  const diagnostics = findings.map(({ severity, line, message }) => {
    const { from, to } = doc.line(Math.min(line, doc.lines));
    return { from, to, message, severity: severity === 'fault' ? ('error' as const) : severity };
  });
  view.dispatch(setDiagnostics(view.state, diagnostics));
}

export function showLine(view: EditorView, line: number): void {
  const { from } = view.state.doc.line(Math.min(line, view.state.doc.lines));
  view.dispatch({ selection: { anchor: from }, effects: EditorView.scrollIntoView(from, { y: 'center' }) });
  view.focus();
}
