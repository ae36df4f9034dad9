// The editor with the whole request as text.
import { defaultKeymap, history, historyKeymap, isolateHistory } from '@codemirror/commands';
import { json } from '@codemirror/lang-json';
import { bracketMatching, HighlightStyle, indentOnInput, syntaxHighlighting } from '@codemirror/language';
import { lintGutter, setDiagnostics } from '@codemirror/lint';
import { Transaction } from '@codemirror/state';
import { EditorView, keymap, lineNumbers } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { byId, setText } from '../page/dom.js';

const colours = HighlightStyle.define([
  { tag: tags.string, color: 'var(--good)' },
  { tag: [tags.number, tags.bool, tags.null], color: 'var(--accent)' },
]);

// CodeMirror's own marks for errors are data: images, which the page's policy forbids.
const theme = EditorView.theme({
  '&': { height: '100%' },
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': { fontFamily: 'ui-monospace, monospace', lineHeight: '1.45' },
  '.cm-content': { caretColor: 'var(--ink)' },
  '.cm-gutters': { border: 'none', backgroundColor: 'var(--page)', color: 'var(--muted)' },
  '.cm-gutter-lint': { width: '12px' },
  '.cm-gutter-lint .cm-gutterElement': { padding: '0.4em 2px' },
  '.cm-lint-marker-error': {
    content: 'normal',
    width: '8px',
    height: '8px',
    borderRadius: '50%',
    background: 'var(--bad)',
  },
  '.cm-lintRange-error': { background: 'var(--bad-ground)', textDecoration: 'underline wavy var(--bad)' },
  '.cm-tooltip': { maxWidth: '300px', border: '1px solid var(--line)', backgroundColor: 'var(--card)' },
});

/** Left to replace coloured text itself, Chromium keeps the colour in an inline style, which the policy forbids. */
function typeOverSelection(event, view) {
  if (event.inputType !== 'insertText' || !event.data || !event.cancelable || view.state.selection.main.empty)
    return false;
  view.dispatch(view.state.replaceSelection(event.data), { userEvent: 'input.type', scrollIntoView: true });
  return true;
}

export class JsonEditor {
  #view;
  #onEdit;

  /** `onEdit` gets the text after each change by the user. */
  constructor(onEdit) {
    this.#onEdit = onEdit;
  }

  /** Undo brings back the text that this replaces. */
  show({ text }) {
    const { state } = (this.#view ??= this.#start(text));
    if (state.doc.toString() === text) return;
    this.#view.dispatch({
      changes: { from: 0, to: state.doc.length, insert: text },
      selection: { anchor: 0 },
      scrollIntoView: true,
      annotations: [Transaction.remote.of(true), isolateHistory.of('full')],
    });
  }

  /** Marks an error at its `place` in the text, or clears the last. */
  showError(error) {
    const marks = error?.place ? [{ ...error.place, severity: 'error', message: error.message }] : [];
    this.#view.dispatch(setDiagnostics(this.#view.state, marks));
    setText(byId('json-error'), marks[0]?.message ?? '');
    for (const node of [byId('json'), this.#view.contentDOM]) node.setAttribute('aria-invalid', marks.length > 0);
  }

  select({ from, to }) {
    this.#view.focus();
    this.#view.dispatch({
      selection: { anchor: from, head: to },
      effects: EditorView.scrollIntoView(from, { y: 'center' }),
    });
  }

  /** In a shadow root CodeMirror adopts its style sheets. Elsewhere it adds a <style>, which the policy forbids. */
  #start(doc) {
    const root = byId('json').attachShadow({ mode: 'open' });
    const onUpdate = ({ transactions, state }) => {
      const isEdit = transactions.some((each) => each.docChanged && !each.annotation(Transaction.remote));
      if (isEdit) this.#onEdit(state.doc.toString());
    };
    const extensions = [
      [lineNumbers(), lintGutter(), history(), json(), bracketMatching(), indentOnInput()],
      [syntaxHighlighting(colours), theme],
      // Neither binds Tab, which so moves on to the next control.
      keymap.of([...defaultKeymap, ...historyKeymap]),
      EditorView.contentAttributes.of({ 'aria-label': 'Request as JSON' }),
      EditorView.domEventHandlers({ beforeinput: typeOverSelection }),
      EditorView.updateListener.of(onUpdate),
    ];
    return new EditorView({ doc, extensions, root, parent: root });
  }
}
