//! A steady frame allocates nothing that grows with the model.
//!
//! The allocator counts for the whole process, so this binary has one test: a second would add to its counts.

use std::alloc::System;
use std::hint::black_box;

use clipview::{Canvas, Scene, Style, View, render};
use rayon::{ThreadPool, ThreadPoolBuilder};
use stats_alloc::{INSTRUMENTED_SYSTEM, Region, StatsAlloc};

#[global_allocator]
static ALLOCATOR: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

const KIB: usize = 1024;

/// The bytes that all threads allocate while `work` runs.
fn bytes_allocated<T>(work: impl FnOnce() -> T) -> usize {
    let region = Region::new(ALLOCATOR);
    black_box(work());
    region.change().bytes_allocated
}

/// The bytes that the second frame allocates. The first builds what later frames reuse.
fn steady_frame_bytes(pool: &ThreadPool, scene: &Scene, style: Style) -> usize {
    let view = View::new(scene).with_style(style);
    let mut canvas = Canvas::new(80, 24).unwrap();
    pool.install(|| render(scene, &view, &mut canvas));
    bytes_allocated(|| pool.install(|| render(scene, &view, &mut canvas)))
}

fn torus(segments: u32) -> Scene {
    Scene::parse(format!("(nodes: [(shape: Torus(segments: {segments}, sides: {segments}))])")).unwrap()
}

#[test]
fn a_larger_model_allocates_no_more_in_a_frame() {
    // Each thread needs memory of its own, so the two models of a row are drawn on equally many threads. Both
    // models of the second row are large enough to be cut into bands in every style.
    for (threads, segments, slack) in [(1, [40, 200], 16 * KIB), (2, [200, 400], 16 * KIB)] {
        let pool = ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        // `broadcast` runs on each of the pool's threads, and never on this one.
        let on_other_threads = bytes_allocated(|| pool.broadcast(|_| vec![0_u8; 1024 * KIB]));
        assert!(on_other_threads >= threads * 1024 * KIB, "the allocator does not see other threads");

        let scenes = segments.map(torus);
        for style in [Style::Wire, Style::Points, Style::Hidden, Style::Shaded] {
            let [small, large] = scenes.each_ref().map(|scene| steady_frame_bytes(&pool, scene, style));
            assert!(large <= small + slack, "{style:?}, {threads} threads: {small} bytes, and then {large}");
        }
    }
}
