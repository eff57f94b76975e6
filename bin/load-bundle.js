// Starts dist/cli.cjs with the bytecode that `npm run bundle` saved, which halves the time of a small build.
// V8 turns down bytecode from another version of itself, and then compiles the source as usual.
const { existsSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const { Script } = require('node:vm');

const bundleFile = join(__dirname, '..', 'dist', 'cli.cjs');
const bytecodeFile = join(__dirname, '..', 'dist', 'cli.bytecode');

function loadBundle() {
  const source = `(function (require, __filename) {${readFileSync(bundleFile, 'latin1')}\n})`;
  const cachedData = existsSync(bytecodeFile) ? readFileSync(bytecodeFile) : undefined;
  const script = new Script(source, { filename: bundleFile, cachedData });
  script.runInThisContext()(require, bundleFile);
  return script;
}

module.exports = { bytecodeFile, loadBundle };
