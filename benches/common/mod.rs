//! Timing, shared by the benchmarks.

use std::time::{Duration, Instant};

/// Whether the environment has `QUICK`, which asks for a short run and accepts noisier times.
pub(crate) fn is_quick() -> bool {
    std::env::var_os("QUICK").is_some()
}

/// Each contender does the same `steps` in turn, in several rounds, so that a busy moment of the
/// machine falls on all of them. Returns each one's median step in milliseconds, of its best round.
pub(crate) fn race<const N: usize>(steps: u32, mut contenders: [&mut dyn FnMut(u32); N]) -> [f64; N] {
    rounds(|index| median_step(steps, contenders[index]))
}

/// The least that `time` gives for each index.
pub(crate) fn rounds<const N: usize>(mut time: impl FnMut(usize) -> f64) -> [f64; N] {
    const ROUNDS: usize = 12;
    let patience = Duration::from_secs(if is_quick() { 1 } else { 6 });
    let (mut best, start) = ([f64::INFINITY; N], Instant::now());
    for _ in (0..ROUNDS).take_while(|&round| round == 0 || start.elapsed() < patience) {
        best.iter_mut().enumerate().for_each(|(index, best)| *best = best.min(time(index)));
    }
    best
}

pub(crate) fn median_step(steps: u32, contender: &mut dyn FnMut(u32)) -> f64 {
    let timed = |step: u32| {
        let start = Instant::now();
        contender(step);
        start.elapsed().as_secs_f64() * 1e3
    };
    let mut times: Vec<f64> = (0..steps).map(timed).collect();
    times.sort_by(f64::total_cmp);
    times[times.len() / 2]
}
