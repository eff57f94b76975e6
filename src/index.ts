// The library: what the commands do, as typed functions that neither print nor exit.
export { build } from './build.js';
export type { CartManifest, Manifest } from './manifest/generated/manifest.js';
export type { EntryKind, Verdict } from './model/build.js';
export type { Diagnostic } from './model/problem.js';
export type { CartReport, CheckReport, EntryReport, OutputReport, Progress, Report } from './model/report.js';
export type { BuildOptions, RunOptions } from './pipeline/options.js';
