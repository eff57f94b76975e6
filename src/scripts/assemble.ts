// Runs ca65 or pasmo on one source file.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

/** One `; build:` line of a source file. */
export interface Recipe {
  source: string;
  name: string;
  /** For ca65: where a flat binary starts, unless `config` names an ld65 configuration beside the source. */
  origin: number;
  config?: string;
  defines: [name: string, value: number][];
}

export interface Assembled {
  bytes: Buffer;
  symbols: [name: string, value: number][];
}

const SHARED_INCLUDES = join('src', 'firmware');

function run(command: string, args: string[]): void {
  execFileSync(command, args, { stdio: ['ignore', 'inherit', 'inherit'] });
}

function flatConfig(origin: number): string {
  return `MEMORY { IMAGE: start = ${origin}, size = ${0x10000 - origin}, file = %O; }
SEGMENTS {
  CODE: load = IMAGE, type = rw;
  RODATA: load = IMAGE, type = ro, optional = yes;
  DATA: load = IMAGE, type = rw, optional = yes;
  BSS: load = IMAGE, type = bss, optional = yes;
}
`;
}

function runCa65({ source, origin, config, defines }: Recipe, binary: string, symbols: string): void {
  const object = `${binary}.o`;
  const layout = config ? join(dirname(source), config) : `${binary}.cfg`;
  if (!config) writeFileSync(layout, flatConfig(origin));
  const flags = defines.flatMap(([name, value]) => ['-D', `${name}=${value}`]);
  run('ca65', ['-I', dirname(source), '-I', SHARED_INCLUDES, ...flags, '-o', object, source]);
  run('ld65', ['-C', layout, '-Ln', symbols, '-o', binary, object]);
}

function runPasmo({ source, defines }: Recipe, binary: string, symbols: string): void {
  const flags = defines.flatMap(([name, value]) => ['--equ', `${name}=${value}`]);
  run('pasmo', ['-I', dirname(source), '-I', SHARED_INCLUDES, ...flags, '--public', '--bin', source, binary, symbols]);
}

/** ld65 writes "al 00A000 .name", pasmo "name EQU 0A000H". */
const SYMBOL_LINES = [/^al (?<value>\w+) \.(?<name>\w+)$/gm, /^(?<name>\w+)\s+EQU (?<value>\w+)H$/gm];

function readSymbols(text: string): Assembled['symbols'] {
  const matches = SYMBOL_LINES.flatMap((pattern) => [...text.matchAll(pattern)]);
  const symbols = new Map(matches.map(({ groups = {} }) => [groups.name, Number.parseInt(groups.value, 16)]));
  return [...symbols].sort(([a], [b]) => (a < b ? -1 : 1));
}

export function assemble(recipe: Recipe): Assembled {
  const folder = mkdtempSync(join(tmpdir(), 'cartbuild-firmware-'));
  const [binary, symbols] = [join(folder, 'binary'), join(folder, 'symbols')];
  try {
    (recipe.source.endsWith('.s') ? runCa65 : runPasmo)(recipe, binary, symbols);
    return { bytes: readFileSync(binary), symbols: readSymbols(readFileSync(symbols, 'latin1')) };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
