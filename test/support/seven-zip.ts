import { dirname } from 'node:path/posix';
import start from '7z-wasm';

export async function sevenZip(files: Record<string, Uint8Array>, ...switches: string[]) {
  const { FS, callMain } = await start({ print: () => {} });
  FS.mkdir('/in');
  FS.chdir('/in');
  for (const [name, bytes] of Object.entries(files)) {
    FS.mkdirTree(`/in/${dirname(name)}`.replace(/\/\.$/, ''));
    FS.writeFile(name, bytes);
  }
  callMain(['a', ...switches, '/out.7z', '.']);
  return FS.readFile('/out.7z');
}
