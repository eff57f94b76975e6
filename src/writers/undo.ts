// Takes back a half-done write after an error, at exit, or on Ctrl-C.

/** Steps that take back what has been done, to be run last first. */
export type Undo = (() => void)[];

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** All writes that are under way share one handler, which can so tell whether the program has one of its own. */
const underWay = new Set<Undo>();

export function tryTo(step: () => void): void {
  try {
    step();
  } catch {
    // The remaining steps still matter, and the first failure is the one to report.
  }
}

function rollBack(undo: Undo): void {
  for (const step of undo.splice(0).reverse()) tryTo(step);
}

function rollBackAll(): void {
  // The latest first: an earlier write may have made the folder that it is in.
  for (const undo of [...underWay].reverse()) rollBack(undo);
}

function onSignal(signal: NodeJS.Signals): void {
  // A program that has its own handler decides for itself whether to exit.
  if (process.listenerCount(signal) > 1) return;
  rollBackAll();
  listen('off');
  process.kill(process.pid, signal);
}

function listen(change: 'on' | 'off'): void {
  process[change]('exit', rollBackAll);
  for (const signal of SIGNALS) process[change](signal, onSignal);
}

/** Whatever `work` leaves in its list is run when it ends, however it ends. */
export async function withUndo<Result>(work: (undo: Undo) => Promise<Result>): Promise<Result> {
  const undo: Undo = [];
  if (underWay.size === 0) listen('on');
  underWay.add(undo);
  try {
    return await work(undo);
  } finally {
    rollBack(undo);
    underWay.delete(undo);
    if (underWay.size === 0) listen('off');
  }
}
