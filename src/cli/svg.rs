//! `clipview render` as SVG: for a screen, or on paper.

use super::args::RenderArguments;
use super::input::source;
use super::load;
use super::render::DEFAULT_SIZE;
use super::still::Still;
use crate::encode::{Backdrop, Pens, Svg};
use crate::error::Error;
use crate::paper::Paper;
use crate::pipeline::View;
use crate::raster::DEFAULT_CELL_ASPECT;
use crate::scene::Scene;
use crate::style::{Look, Style};
use crate::theme::Theme;
use crate::vector::{Drafting, Drawing, Plot, SCREEN_PAGE};

/// In millimetres.
const MARGIN: f64 = 10.0;
const PEN_WIDTH: f64 = 0.3;
/// In widths of the pen.
const HATCH_SPACING: f64 = 3.0;

pub(super) fn frame(arguments: &RenderArguments, theme: &Theme) -> Result<String, Error> {
    let (source, options) = (source(&arguments.file)?, &arguments.plot);
    let scene = load(&source)?;
    let pens = Pens {
        width: if options.need_paper() {
            options.pen_width.unwrap_or(PEN_WIDTH)
        } else {
            Pens::default().width
        },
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
    pens: Pens,
) -> Result<Plot, Error> {
    let draw = |view: &View, blank: &dyn Fn() -> Drawing| Still::new(scene, view, picture, blank).device;
    let dots =
        picture.size.unwrap_or(DEFAULT_SIZE).in_dots(picture.cell_aspect.unwrap_or(DEFAULT_CELL_ASPECT));
    let mut view = picture.overrides().view(scene);
    if !options.are_given() && !picture.is_drafted() {
        return Plot::for_screen(draw(&view, &|| Drawing::new(dots)));
    }
    view.look = Look::Drafted;
    view.style = view.style.or(options.hatch.then_some(Style::Shaded));
    let drafting = Drafting {
        spacing: HATCH_SPACING * pens.width,
        hatches_tone: options.hatch,
        has_seams: options.seams,
    };
    if !options.need_paper() {
        let drafting = Drafting { spacing: drafting.spacing / SCREEN_PAGE, ..drafting };
        return Plot::for_screen(draw(&view, &|| {
            Drawing::drafted(dots * (SCREEN_PAGE / dots.max_element()).max(1.0), drafting)
        }));
    }
    let paper = Paper {
        page: options.page,
        margin: options.margin.unwrap_or(MARGIN),
        scale: options.scale,
        unit: scene.unit.map_or(1.0, |unit| unit.millimetres),
        drafting,
    };
    if options.sheet {
        return paper.sheet(scene, &view, draw);
    }
    paper.single(&view, picture.size.map(|_| dots.x / dots.y), draw)
}
