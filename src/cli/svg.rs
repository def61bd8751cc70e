//! `clipview render` as SVG: for a screen, or on paper.

use super::args::RenderArguments;
use super::input::{load, source};
use super::still::{DEFAULT_SIZE, Still};
use crate::encode::{Backdrop, PenSettings, Svg};
use crate::error::Error;
use crate::paper::Paper;
use crate::pipeline::View;
use crate::scene::Scene;
use crate::style::Style;
use crate::theme::Theme;
use crate::vector::{Drawing, PenOptions, Plot, SCREEN_PAGE};

const DEFAULT_MARGIN_MM: f64 = 10.0;
const DEFAULT_PEN_WIDTH_MM: f64 = 0.3;
/// The distance between hatch lines, in pen widths.
const HATCH_SPACING: f64 = 3.0;

pub(super) fn frame(arguments: &RenderArguments, theme: &Theme) -> Result<String, Error> {
    let options = &arguments.plot;
    let source = source(&arguments.file)?;
    let scene = load(&source)?;
    let default_width =
        if options.need_paper() { DEFAULT_PEN_WIDTH_MM } else { PenSettings::default().width };
    let pens = PenSettings {
        width: options.pen_width.unwrap_or(default_width),
        color: options.pen_color,
        shortest_stroke: options.min_stroke.unwrap_or(0.0),
    };
    let plot = plot(arguments, &scene, pens).map_err(|error| error.in_file(source.path().display()))?;
    let backdrop = if arguments.background { Backdrop::Theme } else { Backdrop::Paper };
    Ok(Svg { plot: &plot, title: scene.title(), theme, backdrop, pens }.to_string())
}

fn plot(
    RenderArguments { picture, plot: options, .. }: &RenderArguments,
    scene: &Scene,
    pens: PenSettings,
) -> Result<Plot, Error> {
    let draw = |view: &View, blank: &dyn Fn() -> Drawing| Still::new(scene, view, picture, blank).device;
    let dots = picture.dots_in(picture.size.unwrap_or(DEFAULT_SIZE));
    let mut view = picture.overrides().view(scene);
    if !options.are_given() && !picture.is_drafted() {
        return Plot::for_screen(draw(&view, &|| Drawing::new(dots)));
    }

    view.style = view.style.or(options.hatch.then_some(Style::Shaded));
    let pen_options = PenOptions {
        spacing: HATCH_SPACING * pens.width,
        hatches_tone: options.hatch,
        has_seams: options.seams,
    };
    if !options.need_paper() {
        let pen_options = PenOptions { spacing: pen_options.spacing / SCREEN_PAGE, ..pen_options };
        return Plot::for_screen(draw(&view, &|| {
            Drawing::technical(dots * (SCREEN_PAGE / dots.max_element()).max(1.0), pen_options)
        }));
    }
    let paper = Paper {
        page: options.page,
        margin: options.margin.unwrap_or(DEFAULT_MARGIN_MM),
        scale: options.scale,
        unit: scene.unit.map_or(1.0, |unit| unit.millimetres),
        pen_options,
    };
    if options.sheet {
        return paper.sheet(scene, &view, draw);
    }
    paper.single(&view, picture.size.map(|_| dots.x / dots.y), draw)
}
