// Holds the request, and passes it from the editors to the solver and the answers on to the views.
import { byId } from '../page/dom.js';
import { startTabs } from '../page/tabs.js';
import { chosenOptions, startChoice } from './choice.js';
import { setField } from './fields.js';
import { JsonEditor } from './json-editor.js';
import { Plots } from './plots.js';
import { showNoValuation, showValuation } from './result.js';
import { Sliders } from './sliders.js';
import { Solver } from './solver.js';

export function startPricingPage() {
  /** The last request that was JSON, and the fault in the text if it no longer is. */
  let request, syntaxError;
  const solver = new Solver();
  const plots = new Plots(byId('plots'));
  const editors = { sliders: new Sliders(byId('sliders'), editField), text: new JsonEditor(editText) };
  let editor = editors.sliders;
  const setBusy = (isBusy) => byId('valuation').setAttribute('aria-busy', isBusy);

  function fail(error) {
    const isByField = editor.showError(error);
    showNoValuation(isByField ? 'No price: see the message in the request.' : error.message);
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
      editor.showError();
      showValuation(result, tolerance);
      setBusy(isStale);
    } else plots.show(stage, result, isStale);
  }

  function reprice() {
    if (syntaxError) {
      solver.cancel();
      return fail(syntaxError);
    }
    const options = chosenOptions();
    setBusy(true);
    plots.markStale();
    solver.submit({ request, options }, (reply, isStale) => receive(reply, isStale, options.tolerance));
  }

  function stop() {
    solver.cancel();
    if (byId('valuation').getAttribute('aria-busy') === 'true') showNoValuation('Stopped. Any change starts again.');
    plots.say('Stopped.');
    setBusy(false);
  }

  function editField(keys, value) {
    setField(request, keys, value);
    reprice();
  }

  function editText(edit) {
    syntaxError = edit.error;
    if (!syntaxError) request = edit.request;
    reprice();
  }

  function open(next) {
    solver.cancel();
    [request, syntaxError] = [next, undefined];
    editor.show(request);
    editor.showError();
    reprice();
  }

  byId('stop').addEventListener('click', stop);
  startTabs(byId('editors'), (name) => {
    if (editor === editors[name]) return;
    editor = editors[name];
    open(request);
  });
  startChoice({
    onOptions: reprice,
    onExample(example) {
      showNoValuation();
      plots.say('Solving…');
      open(example);
    },
  });
}
