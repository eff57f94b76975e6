// Flags of the commands that take a file without a manifest.
import type { Command } from 'commander';
import { argumentOf } from './command.js';

export function withRomFlags(command: Command): Command {
  return command
    .option('--os <file>', 'your copy of the Atari or CPC operating system')
    .option('--basic <file>', "your copy of the machine's BASIC")
    .option('--amsdos <file>', "your copy of the CPC's disc ROM");
}

/** For a raw image, which cannot say what it is. */
export function withTypeFlags(command: Command): Command {
  return command
    .option('--target <name>', 'the cartridge, where the file does not say')
    .option('--type <type>', "a raw Atari ROM's mapper, by name or CAR number");
}

/** They have the names of OpenOptions. */
export function withImageFlags(command: Command): Command {
  return withRomFlags(
    withTypeFlags(command).option('--size <size>', "the cartridge's size, such as 512K", argumentOf('size')),
  );
}
