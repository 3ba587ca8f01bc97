// @ts-check
// Runs a test program for wasm32-unknown-unknown. That target cannot print, so a failed test shows as a
// trap, with its name in the stack.
Error.stackTraceLimit = 50;
const code = new WebAssembly.Module(require("fs").readFileSync(process.argv[2]));
const main = /** @type {(count: number, values: number) => number} */ (new WebAssembly.Instance(code).exports.main);
process.exitCode = main(0, 0);
