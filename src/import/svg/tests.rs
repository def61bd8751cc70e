//! Small drawings on a page of 100 by 100.

use std::f64::consts::PI;
use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;
use glam::{DVec2, dvec2};
use proptest::prelude::*;

use crate::color::{Paint, Rgb};
use crate::import::testing::{
    assert_near, assert_refused, assert_survives_damage, assert_warns, counts, length, open, paints,
};
use crate::testing::{bounds, inside_rings, scene, seeded};

const SQUARE: &str = "<rect x='10' y='10' width='10' height='10'/>";

fn page(content: &str) -> String {
    format!("<svg xmlns='http://www.w3.org/2000/svg' width='100' height='100'>{content}</svg>")
}

/// The bounds of a drawing as left, top, right and bottom, with y running down as in the file.
fn sides(content: &str) -> [f64; 4] {
    let [[left, bottom, _], [right, top, _]] = bounds(&scene(&page(content)));
    [left, 100.0 - top, right, 100.0 - bottom]
}

fn clipped(clip: &str, shape: &str) -> String {
    format!("<clipPath id='c'>{clip}</clipPath><g style='clip-path:url(#c)' stroke='red'>{shape}</g>")
}

#[test]
fn a_fill_that_covers_its_clip_path_takes_that_outline() {
    let (cover, triangle) = ("<rect width='100' height='100'/>", "<path d='M0 0H30V40'/>");
    for (content, expected) in [
        (clipped(SQUARE, cover), 40.0),
        (clipped(triangle, cover), 120.0),
        (clipped(SQUARE, SQUARE), 40.0),
        (clipped("<circle cx='50' cy='50' r='20'/>", cover), 40.0 * PI),
        (clipped(SQUARE, &format!("<svg width='15' height='100'>{cover}</svg>")), 30.0),
        (clipped(SQUARE, "<path fill-rule='evenodd' d='M0 0H99V99H0ZM5 5H25V25H5Z'/>") + SQUARE, 40.0),
    ] {
        assert_near([length(&scene(&page(&content)))], [expected], 0.02);
    }
}

#[test]
fn clip_paths_cut_lines_and_curves() {
    let disc = "<circle cx='50' cy='50' r='25'/>";
    let ring = "<path clip-rule='evenodd' d='M10 10H90V90H10ZM30 30H70V70H30Z'/>";
    let across = "<path d='M0 50H100'/>";
    for (content, expected) in [
        (clipped(disc, "<path d='M30 0V100'/>"), 30.0),
        (clipped(disc, disc), 50.0 * PI),
        (
            clipped("<rect width='60' height='100'/>", "<circle cx='50' cy='50' r='20'/>"),
            40.0 * PI * 2.0 / 3.0,
        ),
        (clipped(ring, across), 40.0),
        (clipped(&ring.replace("evenodd", "nonzero"), across), 80.0),
        (clipped(&format!("{disc}<rect width='10' height='99' transform='scale(3 1)'/>"), across), 75.0),
        (clipped(disc, &format!("<svg width='40' height='100'>{across}</svg>")), 15.0),
        (clipped("<rect x='0.1' y='0.1' width='0.7' height='0.7'/>", "<path d='M0.8 0V1'/>"), 0.7),
    ] {
        assert_near([length(&scene(&page(&content))) / expected], [1.0], 1e-3);
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn a_tangled_clip_path_keeps_what_is_inside_it(corners in prop::collection::vec(prop::array::uniform2(0_i32..20), 3..12)) {
        let ring: Vec<DVec2> = corners.iter().map(|&[x, y]| 5.0 * dvec2(x.into(), y.into())).collect();
        let points: String = ring.iter().map(|corner| format!("{},{} ", corner.x, corner.y)).collect();
        let clip = format!("<polygon clip-rule='evenodd' points='{points}'/>");
        let drawing = scene(&page(&(clipped(&clip, "<path d='M0 11.3L80 71.3'/>") + SQUARE)));
        let rings = [ring];
        let samples = (0..5000).map(|k| dvec2(0.0, 11.3) + dvec2(80.0, 60.0) * (f64::from(k) + 0.5) / 5000.0);
        let expected = samples.filter(|&point| inside_rings(point, &rings)).count() as f64 / 50.0;
        assert_near([length(&drawing) - 40.0], [expected], 0.1);
    }
}

#[test]
fn what_is_wholly_transparent_is_not_drawn() {
    let clear =
        "<linearGradient id='g'><stop stop-opacity='0'/><stop offset='1' stop-opacity='0'/></linearGradient>";
    for style in [
        "opacity:0",
        "fill:transparent",
        "fill-opacity:0",
        "fill:none;stroke:red;stroke-opacity:0",
        "fill:url(#g)",
    ] {
        let content = format!("{clear}{SQUARE}<rect width='99' height='99' style='{style}'/>");
        assert_eq!(sides(&content), [10.0, 10.0, 20.0, 20.0], "{style}");
    }
}

#[test]
fn dashes_are_dashes_up_to_a_limit() {
    let line = |style: &str| format!("<path d='M0 0H50' transform='scale(2)' stroke='red' style='{style}'/>");
    assert_near([length(&scene(&page(&line("stroke-dasharray:4 6"))))], [40.0], 1e-6);
    assert_eq!(sides(&line("stroke-dasharray:4 6;stroke-dashoffset:-3")), [6.0, 0.0, 94.0, 0.0]);
    assert_warns(page(&line("stroke-dasharray:0.000001")), "drawn solid");
}

#[test]
fn a_symbol_is_moved_once() {
    for overflow in ["visible", "hidden"] {
        let symbol = format!(
            "<symbol id='s' overflow='{overflow}'>{SQUARE}</symbol><use href='#s' x='1' transform='translate(5 5)'/>"
        );
        assert_eq!(sides(&symbol), [16.0, 15.0, 26.0, 25.0]);
    }
}

#[test]
fn text_has_its_place_size_anchor_and_angle() {
    let styled = |style: &str, text: &str| {
        sides(&format!(
            "<style>.big {{ font: bold 20px serif }}</style><g class='big'><text x='50%' y='60' {style}>{text}</text></g>"
        ))
    };
    let [left, top, right, bottom] = styled("", "HH");
    assert_near([top, bottom], [45.8, 60.0], 1e-4);
    assert!((50.0..54.0).contains(&left) && (70.0..80.0).contains(&right));

    let [left, _, right, _] = styled("text-anchor='middle'", "\n  HH ");
    assert_near([left + right], [100.0], 1e-4);
    let [left, _, right, _] = styled("transform='rotate(-90 50 60)'", "HH");
    assert_near([left, right], [35.8, 50.0], 1e-4);
    let [_, top, _, bottom] = styled("", "H<tspan x='50' dy='1em' font-size='50%'>H</tspan>");
    assert_near([top, bottom], [45.8, 70.0], 1e-4);
}

#[test]
fn text_has_its_colours_and_may_be_hidden() {
    let text = "<style>text { fill: red } path { fill: none }</style><text>H<tspan fill='blue'>H</tspan><tspan opacity='0'>H</tspan></text>";
    let drawing = scene(&page(text));
    assert_eq!(paints(&drawing), [[0, 0, 255], [255, 0, 0]].map(|color| Paint::Rgb(Rgb(color))));
    assert_eq!(drawing.world.root.counts.segments, 6);
}

#[test]
fn spans_cannot_multiply_their_attributes_without_limit() {
    let text = format!("<text fill='{}'>{}</text>", "x".repeat(1_000_000), "<tspan>a</tspan>".repeat(200));
    assert_refused(page(&text), "its text stands for more than the limit");
}

#[test]
fn what_is_left_out_is_named() {
    assert_warns(page(&format!("{SQUARE}<foreignObject/>")), "`foreignObject`");
    assert_warns(page(&format!("<mask id='m'>{SQUARE}</mask><g mask='url(#m)'>{SQUARE}</g>")), "masks");
    assert_warns(page("<text>名</text>"), "font lacks");
}

#[test]
fn a_zipped_file_opens() {
    let mut zipped = GzEncoder::new(Vec::new(), Compression::fast());
    zipped.write_all(page(SQUARE).as_bytes()).unwrap();
    let zipped = zipped.finish().unwrap();
    assert_eq!(counts(&zipped), [4, 0, 0]);
    assert!(open(&zipped).warnings.is_empty());
    assert_refused(&zipped[..40], "truncated");
}

#[test]
fn a_damaged_file_draws_or_is_refused() {
    let shapes = "<circle cx='40' cy='40' r='25' stroke-dasharray='13 2'/><text x='10 30' y='50' font-size='30'>a<tspan dy='5'>b</tspan></text>";
    let file = page(&clipped("<path d='M10 10L90 20L50 40L80 90L15 70Z'/>", shapes));
    assert_survives_damage(vec![file.into()]);
}
