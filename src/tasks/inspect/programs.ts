// What there is to say of the files that go into a cartridge.

import { basename } from 'node:path';
import { readBasic } from '../../formats/atari/basic.js';
import { densityOf, readBootHeader, readDisk } from '../../formats/atari/disk.js';
import { listDosFiles } from '../../formats/atari/dos2.js';
import { callsInit, endOfSegment, INITAD, RUNAD, readXex, type Segment } from '../../formats/atari/xex.js';
import { readAmsdos } from '../../formats/cpc/amsdos.js';
import { readCpcSna } from '../../formats/cpc/sna.js';
import { identify } from '../../formats/identify.js';
import { readMld } from '../../formats/zx/mld.js';
import { readPok } from '../../formats/zx/pok.js';
import { snapshotReaders } from '../../formats/zx/snapshots.js';
import { readTap } from '../../formats/zx/tap.js';
import { readArchive, startUnpacking } from '../../manifest/archives.js';
import { readWord } from '../../model/bytes.js';
import type { FileKind } from '../../model/file-kind.js';
import { attempt, warning } from '../../model/problem.js';
import { sizeName } from '../../model/units.js';
import { describeDsk } from './dsk.js';
import { type Describe, tell } from './facts.js';
import { describeTzx } from './tzx.js';

function vectorIn(segment: Segment, vector: number): number | undefined {
  const inside = segment.address <= vector && vector + 2 <= endOfSegment(segment);
  return inside ? readWord(segment.bytes, vector - segment.address) : undefined;
}

const executable: Describe = ({ bytes }, facts, problems) => {
  const xex = readXex(bytes);
  const segments = xex.segments.map((segment) => ({
    start: segment.address,
    end: endOfSegment(segment) - 1,
    size: segment.bytes.length,
    init: callsInit(segment) ? vectorIn(segment, INITAD) : undefined,
    run: vectorIn(segment, RUNAD),
  }));
  // Without a RUNAD, loaders start at the first segment.
  tell(facts, { run: segments.findLast(({ run }) => run !== undefined)?.run ?? segments[0]?.start, segments });
  problems.push(...xex.problems);
};

const disk: Describe = ({ bytes }, facts, problems) => {
  const image = readDisk(bytes);
  const { sectorCount: bootSectors, load, init } = readBootHeader(image);
  tell(facts, {
    density: densityOf(image),
    sectorSize: image.sectorSize,
    sectors: image.sectors.length,
    bootSectors,
    load,
    init,
  });
  tell(facts, {
    files: listDosFiles(image).map(({ name, sectorCount, isFolder }) => ({
      name: isFolder ? `${name}/` : name,
      sectors: sectorCount,
    })),
  });
  problems.push(...image.oddities.map((oddity) => warning('odd-disk', oddity)));
};

const basic: Describe = ({ bytes }, facts) => {
  const { form, lineCount } = readBasic(bytes);
  tell(facts, { form, lines: lineCount });
};

const spectrumSnapshot: Describe = ({ bytes }, facts, problems) => {
  const file = snapshotReaders[facts.kind as FileKind]?.(bytes);
  if (!file) return;
  const { memory, registers, border, port7ffd, ay } = file.snapshot;
  tell(facts, {
    format: file.format,
    machine: file.machine,
    memory: `${memory}K`,
    border,
    port7ffd,
    hasAy: ay !== undefined,
    registers: { ...registers },
  });
  problems.push(...file.warnings);
};

const tape: Describe = ({ bytes }, facts, problems) => {
  const blocks = readTap(bytes).map(({ bytes: block, header, parityOk }) => ({
    type: header ? `${header.type} header` : 'data',
    name: header?.name,
    size: block.length,
    parityOk,
  }));
  tell(facts, { blocks });
  for (const [index, { parityOk }] of blocks.entries()) {
    if (!parityOk) problems.push(warning('bad-checksum', `block ${index + 1} has a wrong checksum`));
  }
};

const mld: Describe = ({ bytes }, facts) => {
  const { memory, pages, saveSectors } = readMld(bytes);
  tell(facts, { memory: `${memory}K`, pages, saveSectors });
};

const pokes: Describe = ({ bytes }, facts) => {
  const trainers = readPok(bytes).map(({ name, pokes: list }) => ({
    name,
    pokes: list.length,
    asksForValue: list.some(({ value }) => value === undefined),
  }));
  tell(facts, { trainers });
};

const cpcSnapshot: Describe = ({ bytes }, facts, problems) => {
  const { version, snapshot, chunks, warnings } = readCpcSna(bytes);
  const { model, ram, chips, registers } = snapshot;
  tell(facts, {
    version,
    machine: model,
    memory: sizeName(ram.length),
    screenMode: chips.rmr & 3,
    ramConfig: chips.ramConfig,
    chunks,
    registers: { ...registers },
  });
  problems.push(...warnings);
};

const amsdos: Describe = ({ bytes }, facts) => {
  const { data, ...header } = readAmsdos(bytes);
  tell(facts, { ...header, length: data.length });
};

const archive: Describe = ({ name: archiveName, bytes }, facts, problems) => {
  const files = readArchive(bytes, basename(archiveName), startUnpacking()).map(({ name, read }) => {
    const content = attempt(problems, undefined, read);
    return { name, size: content?.length, kind: content ? identify(content, name) : 'damaged' };
  });
  tell(facts, { files });
};

export const programDescribers: Partial<Record<FileKind, Describe>> = {
  xex: executable,
  atr: disk,
  xfd: disk,
  'atari-basic': basic,
  'zx-sna': spectrumSnapshot,
  'zx-z80': spectrumSnapshot,
  szx: spectrumSnapshot,
  tap: tape,
  tzx: describeTzx,
  mld,
  pok: pokes,
  'cpc-sna': cpcSnapshot,
  amsdos,
  dsk: describeDsk,
  zip: archive,
  '7z': archive,
  gzip: archive,
};
