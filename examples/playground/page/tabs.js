import { byId } from './dom.js';

/** The tabs pattern of WAI-ARIA: the list is one stop for Tab, and arrows, Home and End move within it. */
export function startTabs(list, onSelect = () => {}) {
  const tabs = [...list.querySelectorAll('[role=tab]')];
  function show(chosen) {
    for (const tab of tabs) {
      tab.setAttribute('aria-selected', tab === chosen);
      tab.tabIndex = tab === chosen ? 0 : -1;
      byId(tab.getAttribute('aria-controls')).hidden = tab !== chosen;
    }
  }
  function select(tab) {
    show(tab);
    tab.focus();
    onSelect(tab.getAttribute('aria-controls'));
  }
  tabs.forEach((tab, index) => {
    tab.addEventListener('click', () => select(tab));
    tab.addEventListener('keydown', (event) => {
      const next = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: -1 }[event.key];
      if (next === undefined || event.altKey || event.metaKey) return;
      event.preventDefault();
      select(tabs.at(next % tabs.length));
    });
  });
  show(tabs[0]);
}
