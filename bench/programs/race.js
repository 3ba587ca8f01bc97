// @ts-check
// Prints the best seconds of each job of a WebAssembly module, as race.rs does.
const code = new WebAssembly.Module(require("fs").readFileSync(process.argv[2]));
const { job_count, run_job } = /** @type {{ job_count(): number, run_job(job: number): bigint }} */ (
  /** @type {unknown} */ (new WebAssembly.Instance(code).exports)
);
/** @type {number[]} */
const best = Array(job_count()).fill(Infinity);
for (let pass = 0; pass < 25; pass++) {
  /** @type {bigint[]} */
  const sums = best.map((seconds, job) => {
    const start = performance.now();
    const sum = run_job(job);
    best[job] = Math.min(seconds, (performance.now() - start) / 1000);
    return sum;
  });
  if (sums.some((sum, job) => sum !== sums[job ^ 1])) throw new Error("the checksums differ");
}
console.log(best.join("\n"));
