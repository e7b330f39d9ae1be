// CodeMirror, set up for G-code. Import this on demand: it is a large part of the screen's code.
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { EditorState, type Extension, type Text } from '@codemirror/state';
import { EditorView, highlightActiveLine, highlightActiveLineGutter, highlightSpecialChars } from '@codemirror/view';
import { keymap, lineNumbers } from '@codemirror/view';
import { editorTheme } from './editor-theme.ts';
import { gcode } from './gcode-language.ts';

export { EditorView };

/** Left to type over highlighted text, the browser would carry its look over as an inline style, which the policy forbids. */
const typeOverSelection = EditorView.domEventHandlers({
  beforeinput({ inputType, data }, view) {
    if (inputType !== 'insertText' || data === null || view.state.selection.main.empty) return false;
    view.dispatch(view.state.replaceSelection(data), { userEvent: 'input.type', scrollIntoView: true });
    return true;
  },
});

export function editorStateOf(doc: string | Text, label: string, extensions: Extension): EditorState {
  return EditorState.create({
    doc,
    extensions: [
      extensions,
      lineNumbers(),
      highlightActiveLine(),
      highlightActiveLineGutter(),
      highlightSpecialChars(),
      history(),
      keymap.of([...defaultKeymap, ...historyKeymap]),
      typeOverSelection,
      gcode,
      editorTheme,
      EditorView.contentAttributes.of({ 'aria-label': label, tabindex: '0' }),
    ],
  });
}

/**
 * In a shadow root CodeMirror adopts its style sheets, which the content security policy allows. From outside, its key
 * presses then seem to be the host's, so that is marked as a field: typing in it never jogs.
 */
export function mountEditor(host: HTMLElement, state: EditorState): EditorView {
  host.dataset.field = '';
  const root = host.attachShadow({ mode: 'open' });
  return new EditorView({ state, root, parent: root });
}
