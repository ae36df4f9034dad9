// Passes the request from the lists and the editors to the solver, and the answers on to the views.
import { byId, setText } from '../page/dom.js';
import { startTabs } from '../page/tabs.js';
import { MAX_LENGTH } from './address.js';
import { showChoice, startChoice } from './choice.js';
import { Drafts } from './drafts.js';
import { JsonEditor } from './json-editor.js';
import { lineAt, placeOf, read, textOf } from './json-text.js';
import { Plots } from './plots.js';
import { showNoValuation, showValuation } from './result.js';
import { Sliders } from './sliders.js';
import { Solver } from './solver.js';

export function startPricingPage() {
  const drafts = new Drafts(open);
  const solver = new Solver();
  const plots = new Plots(byId('plots'));
  const editors = {
    sliders: new Sliders(byId('sliders'), (request) => change({ text: textOf(request) })),
    text: new JsonEditor((text) => change({ text })),
  };
  let editor = editors.sliders;
  /** The error that is shown, with its `place` in the text if it has one. */
  let fault;
  const setBusy = (isBusy) => byId('valuation').setAttribute('aria-busy', isBusy);

  function showFault(error) {
    const { text } = drafts.current;
    fault = error?.path ? { ...error, place: placeOf(text, error.path) } : error;
    editor.showError(fault);
    byId('locate').hidden = !fault?.place;
    if (fault?.place) setText(byId('locate'), `Go to line ${lineAt(text, fault.place.from)}`);
  }

  function fail(error) {
    showFault(error);
    showNoValuation(error.message);
    plots.say('Nothing to plot.');
    setBusy(false);
  }

  /** A stale result is still shown, dimmed, so that the page follows a slider while it moves. */
  function receive({ stage, result, error }, isStale, tolerance) {
    if (error) {
      if (isStale) return;
      if (stage === 'valuation') fail(error);
      else plots.say(error.message, stage);
    } else if (stage === 'valuation') {
      showFault();
      showValuation(result, tolerance);
      setBusy(isStale);
    } else plots.show(stage, result, isStale);
  }

  function reprice() {
    const { text, tolerance, work } = drafts.current;
    const { request, error } = read(text);
    byId('again').hidden = true;
    if (error) {
      solver.cancel();
      return fail(error);
    }
    // The last error stays until the answer comes, but its place may have moved.
    showFault(fault?.path ? fault : undefined);
    setBusy(true);
    plots.markStale();
    const options = { tolerance, maxWork: work || undefined };
    solver.submit({ request, options }, (reply, isStale) => receive(reply, isStale, tolerance));
  }

  function stop() {
    solver.cancel();
    if (byId('valuation').getAttribute('aria-busy') === 'true') showNoValuation('Stopped.');
    plots.say('Stopped.');
    setBusy(false);
    byId('again').hidden = false;
    byId('again').focus();
  }

  function solveAgain() {
    if (!byId('price').textContent) showNoValuation();
    plots.say('Solving…');
    reprice();
    byId('result').focus();
  }

  function showDraft() {
    const isTooLong = drafts.current.text.length > MAX_LENGTH;
    const notice = isTooLong ? 'This request is too long for a link. Copy its JSON to share it.' : '';
    showChoice(drafts);
    setText(byId('link-fault'), drafts.fault ? `${drafts.fault} Here is the first example instead.` : notice);
    setText(byId('copied'), '');
    byId('copy').hidden = isTooLong;
  }

  function showEditor() {
    const { text } = drafts.current;
    editor.show({ text, ...read(text) });
    editor.showError(fault);
  }

  function change(changes) {
    drafts.change(changes);
    showDraft();
    reprice();
  }

  function open() {
    solver.cancel();
    fault = undefined;
    showNoValuation();
    plots.say('Solving…');
    showDraft();
    showEditor();
    reprice();
  }

  function pick(key) {
    drafts.open(key);
    open();
  }

  async function copyLink() {
    drafts.address.replace(drafts.current);
    drafts.address.flush();
    try {
      await navigator.clipboard.writeText(location.href);
      setText(byId('copied'), 'Copied');
    } catch {
      setText(byId('copied'), 'Copy the address bar');
    }
  }

  function locate() {
    byId('text-tab').click();
    editors.text.select(fault.place);
  }

  const actions = { stop, again: solveAgain, copy: copyLink, locate, reset: () => pick(drafts.current.example) };
  for (const [id, action] of Object.entries(actions)) byId(id).addEventListener('click', action);
  startTabs(byId('editors'), (name) => {
    if (editor === editors[name]) return;
    editor = editors[name];
    showEditor();
  });
  startChoice({ onPick: pick, onOptions: change });
  open();
}
