import { startBenchmarkPage } from './benchmark/page.js';
import { startChainPage } from './chain/page.js';
import { byId } from './page/dom.js';
import { startTabs } from './page/tabs.js';
import { startPricingPage } from './pricing/page.js';

// Its workers take seconds of work, so the chain waits for its first visit.
let hasChain = false;
startTabs(byId('pages'), (page) => {
  if (page !== 'chain' || hasChain) return;
  hasChain = true;
  startChainPage();
});
startPricingPage();
startBenchmarkPage();
