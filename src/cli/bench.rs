//! `clipview bench`: whole frames, from the camera down to coloured cells or pixels, over one orbit.

use std::hint::black_box;
use std::time::Instant;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::widgets::Widget;
use serde::Serialize;

use super::args::BenchArguments;
use super::console::{print, print_json};
use super::input::{open, source, theme};
use super::pixels::covering;
use super::render::canvas;
use crate::device::Device;
use crate::encode::{Fidelity, Image, MAX_COLORS, kitty, to_image, to_png, to_sixel};
use crate::error::Error;
use crate::inspect::{ObserverView, inspect, observer_camera};
use crate::limits::grouped;
use crate::pipeline::{OpenedScene, View};
use crate::raster::{Bitmap, Mosaic, Size};
use crate::scene::Scene;
use crate::style::Style;

const DEFAULT_SIZE: Size = Size { columns: 200, rows: 50 };

#[derive(Serialize)]
struct BenchReport {
    frames: u32,
    style: &'static str,
    /// The number of segments in the last frame.
    segments: u64,
    load_ms: f64,
    /// The first frame's time includes building whatever is built on first use.
    first_ms: f64,
    min_ms: f64,
    median_ms: f64,
    max_ms: f64,
    #[serde(flatten)]
    encoding: Option<EncodingTimes>,
}

/// The time to encode the last frame of pixels for a terminal.
#[derive(Serialize)]
struct EncodingTimes {
    kitty_ms: f64,
    sixel_ms: f64,
}

impl EncodingTimes {
    fn of(image: &Image) -> Self {
        let median = |encode: &dyn Fn() -> Vec<u8>| {
            let mut times = [(); 5].map(|()| {
                let start = Instant::now();
                black_box(encode());
                milliseconds_since(start)
            });
            times.sort_by(f64::total_cmp);
            times[times.len() / 2]
        };
        Self {
            kitty_ms: median(&|| kitty::show(&to_png(image, Fidelity::Exact), None, None)),
            sixel_ms: median(&|| to_sixel(image, MAX_COLORS)),
        }
    }
}

fn milliseconds_since(start: Instant) -> f64 {
    start.elapsed().as_nanos() as f64 / 1e6
}

pub(super) fn run(arguments: &BenchArguments) -> Result<(), Error> {
    let BenchArguments { file, frames, pixels, json, picture } = arguments;
    let theme = theme(picture)?;
    let start = Instant::now();
    let OpenedScene { scene, view } = open(&source(file)?, picture)?;
    let load_ms = milliseconds_since(start);

    let size = picture.size.unwrap_or(DEFAULT_SIZE);
    let covering = picture.asks_for_pixels().then(|| covering(size, None, picture)).transpose()?;
    let mut image = None;
    let (timing, extent) = match pixels.or(covering) {
        Some(size) => {
            let color = |bitmap: &Bitmap| image = Some(to_image(bitmap, &theme, theme.known_background()));
            let timing = OrbitTiming::time(&scene, view, arguments, || Bitmap::new(size), color);
            (timing, format!("{}x{} pixels", size.width, size.height))
        }
        None => {
            let mut cells = Buffer::empty(Rect::new(0, 0, size.columns, size.rows));

            let color = |mosaic: &Mosaic| mosaic.picture(&theme).render(cells.area, black_box(&mut cells));
            let timing = OrbitTiming::time(
                &scene,
                view,
                arguments,
                || Mosaic::new(canvas(picture, size), theme.picture_kind()),
                color,
            );
            (timing, format!("{}x{} cells", size.columns, size.rows))
        }
    };

    let OrbitTiming { mut times, segments, style } = timing;
    let first_ms = times[0];
    let style = style.name();
    times.sort_by(f64::total_cmp);
    let [min_ms, median_ms, max_ms] = [0, times.len() / 2, times.len() - 1].map(|rank| times[rank]);
    let encoding = image.as_ref().map(EncodingTimes::of);
    if *json {
        let frames = *frames;
        let report =
            BenchReport { frames, style, segments, load_ms, first_ms, min_ms, median_ms, max_ms, encoding };
        return print_json(&report);
    }
    let encoding = encoding.map(|EncodingTimes { kitty_ms, sixel_ms }| {
        format!("encode {kitty_ms:.1} ms for kitty, {sixel_ms:.1} for sixel\n")
    });
    print(&format!(
        "{}: {} segments, {style}, {extent}\nload   {load_ms:.1} ms\nframe  {median_ms:.3} ms median of {frames} (least {min_ms:.3}, first {first_ms:.3})\n{}",
        scene.title(),
        grouped(segments),
        encoding.unwrap_or_default(),
    ))
}

struct OrbitTiming {
    /// The time of each frame, in milliseconds.
    times: Vec<f64>,
    segments: u64,
    style: Style,
}

impl OrbitTiming {
    fn time<D: Device>(
        scene: &Scene,
        mut view: View,
        BenchArguments { frames, picture, .. }: &BenchArguments,
        blank: impl Fn() -> D,
        mut color: impl FnMut(&D),
    ) -> Self {
        let (mut device, mut observer_device) = (blank(), blank());
        let observer =
            picture.observer.then(|| observer_camera(&scene.world, &view, device.profile().aspect()));
        let mut times = Vec::new();
        let mut segments = 0;
        for _ in 0..*frames {
            let start = Instant::now();
            let outside =
                observer.as_ref().map(|camera| ObserverView { camera, device: &mut observer_device });
            segments = inspect(&scene.world_at(view.time), &view, picture.tools(), &mut device, outside)
                .stats
                .segments
                .total;
            color(if picture.observer { &observer_device } else { &device });
            times.push(milliseconds_since(start));
            view = view.orbit(360.0 / f64::from(*frames), 0.0);
            view.time += scene.duration() / f64::from(*frames);
        }
        Self {
            times,
            segments,
            style: view.style_on(&scene.world, device.profile().size, device.profile().kind),
        }
    }
}
