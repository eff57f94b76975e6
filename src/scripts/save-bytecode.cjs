// Runs the executable, and then saves the bytecode of every function that it needed.
const { writeFileSync } = require('node:fs');
const { bytecodeFile, loadBundle } = require('../../bin/load-bundle.js');

const script = loadBundle();
process.on('exit', () => writeFileSync(bytecodeFile, script.createCachedData()));
