// Loaded before a measured program, to report its peak resident memory in KiB and its CPU time in microseconds.
if (require('node:worker_threads').isMainThread) {
  process.on('exit', () => {
    const { maxRSS, userCPUTime, systemCPUTime } = process.resourceUsage();
    require('node:fs').writeSync(2, `peak ${maxRSS} cpu ${userCPUTime + systemCPUTime}\n`);
  });
}
