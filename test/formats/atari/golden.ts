// Images for which The!Cart Studio's and romtool's output is known. An entry is a seed, a size and a first bank.
import { createHash } from 'node:crypto';

const A = [
  [1, 8 << 10, 0],
  [2, 16 << 10, 32],
  [3, 128 << 10, 64],
];
const B = [...A, [4, 1 << 20, 1920]];

export const goldenEntries = {
  A,
  A2: [A[0], [6, 16 << 10, 32], A[2], [7, 8 << 10, 96]],
  B,
  C: [...B, [5, 8 << 10, 16383]],
};

export const goldenLabel = { name: 'GOLDEN', date: Date.UTC(2020, 0, 2, 3, 4, 5) / 1000 };

export const goldenHashes = {
  'A single': 'ed6bfd6f306e1068b7a8f31ae5072110d325ade822b31cad157e3783566db3bc',
  'A split': '77a1b784b2fce6af0fbf7effcc4211c12603b5653222b81ff17761eac2481b99',
  'A2 single': '86fb1a1d512a079a805de00a0fe8d0455caf28ecc7a59e8ebd8ff3f0950366ee',
  'B single': '2d3b3dfa5d973819186b6122ba0d3806a2807308b2c7793afadb24286faf8ecc',
  'B part 1': 'ec1b8d4e690cd831d6ddb501f8a685b04ffd0a137720667aab478a1f2bad009a',
  'B part 2': '01ddc20cf878180929761aa64303292ec168ae837c23ae0c8bf7515af787c991',
  'C single': 'fed20889e3a6c5d4dfcdd180b0b14f615b78caef8b5e4176b01de2a7afb0fe6a',
  'C part 9': '0bd91d26eedcabd501d3565b82eeda29e6f61b58339ae5af56ad452ef0a3e3cf',
  'C split': 'e61581afae4662d98a7b9a0707bec85014fb8ba0ce6a271225f25723c217ff2b',
  'A flash': '8070659f8d8ea6f535600e8bb3d91364c5aa279d7a6aee98bbff73ee11c3073c',
  'A rom': '1cc598441052490980473f2190674fe37f9db2fd4c7389381cd11df994283b07',
  'A car': '6196cdbfc5c50f3cf5021006bc5eeaaa1b8f5d383049f7d5c7fa4bf7f0986363',
};

export const goldenBytes = (seed, size) => new Uint8Array(size).map((_, at) => Math.imul(at + seed, 0x9e3779b1) >>> 24);

export function sha256(chunks: Iterable<Uint8Array>) {
  const hash = createHash('sha256');
  for (const chunk of chunks) hash.update(chunk);
  return hash.digest('hex');
}
