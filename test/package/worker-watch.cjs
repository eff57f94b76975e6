// Loaded into a build under test, so that a worker gets a share of the work however fast this machine is, and says so.
const threads = require('node:worker_threads');

// By this clock all work is slow enough to be worth a worker.
let now = 0;
performance.now = () => {
  now += 1000;
  return now;
};

threads.Worker = class extends threads.Worker {
  constructor(file, options) {
    const { counters } = options.workerData;
    const next = counters[0];
    super(file, options);
    this.once('message', () => console.log('a worker answered'));
    // The main thread waits until the worker has taken an item, or else it might finish them all alone.
    for (let tries = 0; tries < 3000 && Atomics.load(counters, 0) === next; tries++)
      Atomics.wait(counters, 0, next, 10);
  }
};
require('node:module').syncBuiltinESMExports();
