// The names of all options. They stand apart from their schema, since public types lead here, and must not need zod.

export type OptionName =
  | 'frames'
  | 'screenshots'
  | 'strict'
  | 'threads'
  | 'onProgress'
  | 'cache'
  | 'verify'
  | 'dryRun'
  | 'repack'
  | 'depfile'
  | 'folder'
  | 'os'
  | 'basic'
  | 'amsdos'
  | 'target'
  | 'type'
  | 'size'
  | 'carType'
  | 'trim'
  | 'load'
  | 'run'
  | 'format'
  | 'output'
  | 'update'
  | 'title';

/** The options of everything that boots an image. */
export const RUN_OPTIONS: readonly OptionName[] = ['frames', 'screenshots', 'strict', 'threads', 'onProgress', 'cache'];
export const ROM_OPTIONS: readonly OptionName[] = ['os', 'basic', 'amsdos'];
