// The library: what the commands do, as typed functions that neither print nor exit.
export { build } from './build.js';
export type { CartManifest, Manifest } from './manifest/generated/manifest.js';
export type { EntryKind, Verdict } from './model/build.js';
export type { Code as DiagnosticCode } from './model/codes.js';
export type { Diagnostic } from './model/problem.js';
export type { CartReport, CheckReport, EntryReport, OutputReport, Progress, Report } from './model/report.js';
export type { BuildOptions, RunOptions } from './pipeline/options.js';
export { type ConvertOptions, convert } from './tasks/convert.js';
export { type ExtractOptions, type ExtractResult, extract } from './tasks/extract.js';
export { type InitOptions, type InitResult, init } from './tasks/init.js';
export { type Inspection, type InspectOptions, inspect } from './tasks/inspect.js';
export { type Catalogue, targets } from './tasks/targets.js';
export { type VerifyOptions, verify } from './tasks/verify.js';
