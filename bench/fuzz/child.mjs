// Attempts the cases that its parent sends, so that a hang or a crash costs one case and not the run.
import { TARGETS } from './targets.mjs';

process.on('message', async ({ name, seed, number }) => {
  const { draw, attempt } = TARGETS.find((target) => target.name === name);
  const input = draw(seed, number);
  const start = process.cpuUsage();
  const report = {};
  try {
    report.outcome = await attempt(input);
  } catch (error) {
    report.fault =
      error.code === 'ERR_ASSERTION' ? error.message.split('\n')[0] : error.stack.split('\n', 4).join('\n');
  }
  const { user, system } = process.cpuUsage(start);
  process.send({ ...report, seconds: (user + system) / 1e6, megabytes: process.resourceUsage().maxRSS / 1024 });
});
