// Timing. The programs that the benchmark writes include this file as text.

pub type Job<'a> = Box<dyn Fn() -> u64 + 'a>;

/// The least seconds that each job took. They take turns, so that noise hits all alike.
pub fn race(jobs: &[Job<'_>], passes: usize) -> Vec<f64> {
    let mut best = vec![f64::INFINITY; jobs.len()];
    for _ in 0..passes {
        for (job, best) in jobs.iter().zip(&mut best) {
            let start = std::time::Instant::now();
            std::hint::black_box(job());
            *best = best.min(start.elapsed().as_secs_f64());
        }
    }
    best
}
