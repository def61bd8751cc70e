//! `clipview render` as SVG: for a screen, or on paper.

use super::args::RenderArguments;
use super::console::warn;
use super::still::{DEFAULT_SIZE, Still};
use crate::encode::{Backdrop, PenSettings, Svg};
use crate::error::Error;
use crate::paper::Paper;
use crate::pipeline::{OpenedScene, View};
use crate::scene::Scene;
use crate::style::Style;
use crate::theme::Theme;
use crate::unit::Unit;
use crate::vector::{Drawing, PenOptions, Plot, SCREEN_PAGE};

const DEFAULT_MARGIN_MM: f64 = 10.0;
const DEFAULT_PEN_WIDTH_MM: f64 = 0.3;
const SHEET_PEN_WIDTH_MM: f64 = 0.4;
/// The distance between hatch lines, in pen widths.
const HATCH_SPACING: f64 = 3.0;

pub(super) fn frame(
    arguments: &RenderArguments,
    OpenedScene { scene, view }: OpenedScene,
    theme: &Theme,
) -> Result<String, Error> {
    let options = &arguments.plot;
    let default_width = if options.sheet {
        SHEET_PEN_WIDTH_MM
    } else if options.need_paper() {
        DEFAULT_PEN_WIDTH_MM
    } else {
        PenSettings::default().width
    };
    let pens = PenSettings {
        width: options.pen_width.unwrap_or(default_width),
        color: options.pen_color,
        shortest_stroke: options.min_stroke.unwrap_or(0.0),
    };
    let plot = plot(arguments, &scene, view, pens)?;
    let backdrop = if arguments.background { Backdrop::Theme } else { Backdrop::Paper };
    let svg = Svg { plot: &plot, title: scene.title(), theme, backdrop, pens };
    svg.to_text()
}

fn plot(
    RenderArguments { picture, plot: options, .. }: &RenderArguments,
    scene: &Scene,
    mut view: View,
    pens: PenSettings,
) -> Result<Plot, Error> {
    let draw = |view: &View, blank: &dyn Fn() -> Drawing| Still::new(scene, view, picture, blank).device;
    let dots = picture.dots_in(picture.size.unwrap_or(DEFAULT_SIZE));
    if !options.are_given() && !picture.is_drafted() {
        return Plot::for_screen(draw(&view, &|| Drawing::new(dots)));
    }

    // A scene that names no style is a wireframe elsewhere, but a sheet of one would have no hidden lines to dash.
    if options.sheet && !scene.names_style {
        view.style = picture.overrides().style;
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
    if let (None, Some(included), true) =
        (scene.unit, scene.included_unit, options.sheet || options.scale.is_some())
    {
        let (title, symbol) = (scene.title(), included.symbol);
        warn(&format!(
            "{title}: it includes a file in {symbol}, but on paper a scene's unit is a millimetre; add --unit {symbol} if that is wrong, or give the scene a `unit` to have the file converted"
        ));
    }
    let paper = Paper {
        page: options.page,
        margin: options.margin.unwrap_or(DEFAULT_MARGIN_MM),
        scale: options.scale,
        unit: scene.unit.unwrap_or(Unit::MILLIMETRE),
        pen_options,
    };
    if options.sheet {
        return paper.sheet(scene, &view, draw);
    }
    paper.single(&view, picture.size.map(|_| dots.x / dots.y), draw)
}
