// A Dandanator leaves a program the machine's own ROMs. One that the build was not given is therefore not missing: our
// run merely ends there.
import type { Outcome } from '../../model/build.js';
import type { Code } from '../../model/codes.js';
import type { Branch } from '../../trials/probe.js';

export type Excuse = (branches: readonly Branch[]) => Branch[];

const ROMS_WANTED: Partial<Record<Code, string>> = {
  'needs-basic': 'BASIC',
  'needs-basic-later': 'BASIC',
  'needs-editor-rom': 'editor ROM',
  'needs-editor-rom-later': 'editor ROM',
};

/** `judging` passes its branches through `excuse`, and the outcome gets a note if that took anything out. */
export function excusingOwnRoms(judging: (excuse: Excuse) => Outcome): Outcome {
  let wanted: string | undefined;
  const outcome = judging((branches) =>
    branches.map((branch) => ({
      ...branch,
      incidents: branch.incidents.filter(({ code }) => {
        const rom = code && ROMS_WANTED[code];
        wanted ??= rom;
        return !rom;
      }),
    })),
  );
  const warnings = outcome.warnings?.filter(({ code }) => code !== 'reads-basic');
  if (warnings?.length !== outcome.warnings?.length) wanted ??= 'BASIC';
  const note = `checked only until it uses the machine's own ${wanted}, which roms.basic does not give`;
  return { ...outcome, warnings, notes: [...(outcome.notes ?? []), ...(wanted ? [note] : [])] };
}
