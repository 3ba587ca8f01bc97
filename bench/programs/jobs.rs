// Runs `JOBS`, in which logos and lexgen take turns. With an argument, only that job runs, once.

#[unsafe(no_mangle)]
extern "C" fn job_count() -> usize {
    JOBS.len()
}

#[unsafe(no_mangle)]
extern "C" fn run_job(job: usize) -> u64 {
    let mut sum = Checksum(0);
    JOBS.get(job).inspect(|job| job(&mut sum));
    sum.0
}

#[cfg(not(target_family = "wasm"))]
fn main() {
    if let Some(job) = std::env::args().nth(1) {
        return println!("{}", run_job(job.parse().expect("the number of a job")));
    }
    let jobs = 0..job_count();
    assert!(jobs.clone().all(|job| run_job(job) == run_job(job ^ 1)), "the checksums differ");
    let jobs = Vec::from_iter(jobs.map(|job| -> Job<'_> { Box::new(move || run_job(job)) }));
    race(&jobs, 15).iter().for_each(|seconds| println!("{seconds}"));
}

#[cfg(target_family = "wasm")]
fn main() {}
