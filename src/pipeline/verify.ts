// Runs a build's checks, and turns their outcomes into verdicts and problems.
import type { Check, Verdict } from '../model/build.js';
import type { SystemRoms } from '../model/cart.js';
import { mergedNeeds } from '../model/needs.js';
import { error, type Problem, warning, withHint } from '../model/problem.js';
import type { CheckReport, Listing } from '../model/report.js';
import { type RunOptions, threadOptions } from './options.js';
import type { PackedCart } from './pack.js';
import { runWork } from './parallel.js';
import type { Verified } from './work.js';

/** For each of a build's checks; undefined where it was not run. */
export type Outcomes = (Verified | undefined)[];

const WORST_FIRST: readonly Verdict[] = ['failed', 'unknown', 'ok'];

function problemsOf({ build, sources }: PackedCart, check: Check<unknown>, outcome: Verified): Problem[] {
  const source = check.entry === undefined ? undefined : sources.at(check.entry)?.entry;
  const title = check.entry === undefined ? (check.label ?? 'the image') : build.entries[check.entry].title;
  const subject = source?.file ? `${title} (${source.file.name})` : title;
  const path = source ? [...source.path, 'file'] : [sources.length > 0 ? 'entries' : 'banks'];
  const { verdict, reason, hint, warnings = [] } = outcome;
  const problems = warnings.map((problem) => ({
    ...problem,
    message: `${subject}: ${problem.message}`,
    path: problem.path ?? path,
  }));
  if (verdict === 'ok') return problems;
  if (verdict === 'unknown')
    return [
      warning(outcome.code ?? 'verify-unknown', `${subject} cannot be judged: ${reason}`, hint, path),
      ...problems,
    ];
  const override = source && 'if you know that it works on the real machine, give the entry "verify: false"';
  const failure = error('verify-failed', `${subject} failed: ${reason}`, hint ?? override, path);
  return [withHint(failure, source?.file?.leaveOut), ...problems];
}

export async function verifyCart(
  packed: PackedCart,
  roms: SystemRoms,
  screenshots: boolean,
  options: RunOptions,
  problems: Problem[],
): Promise<Outcomes> {
  const { image, plan, checks } = packed.build;
  const wanted = checks.filter(({ entry }) => entry === undefined || packed.sources.at(entry)?.entry.verify !== false);
  const results = await runWork(
    {
      kind: 'verify',
      target: packed.target.id,
      build: { image, plan },
      isBanks: packed.build.entries.length === 0,
      options: { roms, frames: options.frames, screenshots },
      items: wanted.map(({ task }) => task),
    },
    threadOptions('verifying', options),
  );
  for (const [index, check] of wanted.entries()) problems.push(...problemsOf(packed, check, results[index]));
  const outcomes = new Map(wanted.map((check, index) => [check, results[index]]));
  return checks.map((check) => outcomes.get(check));
}

function verdictOf(outcomes: readonly Verified[], earlierNotes: readonly string[] = []): CheckReport {
  const verdict =
    WORST_FIRST.find((candidate) => outcomes.some((outcome) => outcome.verdict === candidate)) ?? 'skipped';
  const notes = [...earlierNotes, ...outcomes.flatMap((outcome) => outcome.notes ?? [])];
  const reason = outcomes.find((outcome) => outcome.verdict === verdict)?.reason;
  return { verdict, ...(reason && { reason }), ...(notes.length > 0 && { notes }) };
}

/** The report of a cart, with its map and pictures. Without outcomes every verdict is `skipped`. */
export function listingOf(
  { target, build, sources }: PackedCart,
  outcomes: Outcomes = [],
  notes: readonly string[] = [],
): Listing {
  const byEntry = build.entries.map((): Verified[] => []);
  const whole: { label: string; found: Verified[] }[] = [];
  for (const [index, { entry, label = 'image' }] of build.checks.entries()) {
    const found = outcomes[index] ? [outcomes[index]] : [];
    if (entry === undefined) whole.push({ label, found });
    else byEntry[entry].push(...found);
  }
  const entries = build.entries.map(({ title, ...stored }, index) => {
    const source = sources.at(index);
    return {
      title: source?.entry.title ?? title,
      file: source?.entry.file?.name,
      ...stored,
      needs: mergedNeeds(stored.needs, ...byEntry[index].map(({ needs }) => needs)),
      ...verdictOf(byEntry[index], source?.notes),
    };
  });
  const pictureOf = (found: Verified[]): Uint8Array | undefined => found.find(({ png }) => png)?.png;
  return {
    report: {
      target: target.id,
      title: build.title,
      size: build.image.size,
      used: build.used,
      entries,
      checks: whole.map(({ label, found }) => {
        const needs = mergedNeeds(...found.map((outcome) => outcome.needs));
        return { label, ...verdictOf(found), ...(needs.length > 0 && { needs }) };
      }),
      runsOn: whole.flatMap(({ found }) => found).find(({ runsOn }) => runsOn)?.runsOn,
      notes: [...notes, ...build.notes],
    },
    bankSize: target.bankSize,
    regions: build.regions,
    screenshots: { entries: byEntry.map(pictureOf), checks: whole.map(({ found }) => pictureOf(found)) },
  };
}
