// The addresses that loading an executable is concerned with, under Atari's names.
export const DOSVEC = 0x0a;
export const CRITIC = 0x42;
export const RAMTOP = 0x6a;
export const STACK_PAGE = 0x100;
export const VDSLST = 0x200;
export const CDTMV1 = 0x218;
export const VVBLKI = 0x222;
export const VVBLKD = 0x224;
export const CDTMA1 = 0x226;
export const SDMCTL = 0x22f;
export const SDLSTL = 0x230;
export const COLDST = 0x244;
export const RAMSIZ = 0x2e4;
export const MEMLO = 0x2e7;
export const CHBAS = 0x2f4;
export const ICCOM = 0x342;
export const ICBAL = 0x344;
export const ICAX1 = 0x34a;
/** Below this, the OS's interrupts and the stack change memory all the time. */
export const OS_RAM_END = 0x400;
/** Where a 16K cartridge starts. */
export const CARTRIDGE_16K = 0x8000;
export const WINDOW = 0xa000;
export const WINDOW_END = 0xc000;
export const HARDWARE = 0xd000;
export const IRQEN = 0xd20e;
export const PORTA = 0xd300;
export const PORTB = 0xd301;
export const DMACTL = 0xd400;
export const WSYNC = 0xd40a;
export const VCOUNT = 0xd40b;
export const NMIEN = 0xd40e;
export const CCTL = 0xd500;
export const CCTL_END = 0xd600;
export const HARDWARE_END = 0xd800;
export const CIOV = 0xe456;
export const COLDSV = 0xe477;
export const KNOWN_RTS = 0xe4c0;
export const NMIVEC = 0xfffa;

export const PORTB_OS = 0x01;
export const NMI_VBI = 0x40;
export const NMI_DLI = 0x80;
export const DMA_DISPLAY_LIST = 0x20;
