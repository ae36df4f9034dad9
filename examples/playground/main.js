import { startBenchmarkPage } from './benchmark/page.js';
import { byId } from './page/dom.js';
import { startTabs } from './page/tabs.js';
import { startPricingPage } from './pricing/page.js';

startTabs(byId('pages'));
startPricingPage();
startBenchmarkPage();
