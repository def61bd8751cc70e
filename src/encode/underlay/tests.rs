//! Checks coloured cells against the geometry that they show.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::{Color, Modifier};
use ratatui::widgets::Widget;

use super::*;
use crate::device::PictureKind;
use crate::inspect::{Tools, inspect};
use crate::testing::scene;
use crate::{View, render};

const AREA: Rect = Rect::new(0, 0, 40, 20);

/// A scene seen from the front, in a view that runs from -2 to 2.
fn head_on(style: &str, nodes: &str) -> crate::Scene {
    scene(&format!("(camera: Orthographic(eye: (0, 0, 9), height: 4), style: {style}, nodes: [{nodes}])"))
}

fn cells(style: &str, nodes: &str, theme: &Theme) -> Buffer {
    let scene = head_on(style, nodes);
    let view = View::new(&scene);
    let mut cells = Buffer::empty(AREA);
    let mut mosaic = Mosaic::new(Canvas::new(AREA.width, AREA.height).unwrap(), PictureKind::Illustration);
    inspect(&scene.world, &view, Tools::default(), &mut mosaic, None);
    mosaic.picture(theme).render(AREA, &mut cells);
    cells
}

fn glyphs(cells: &Buffer, row: u16) -> String {
    (0..AREA.width).map(|column| cells[(column, row)].symbol()).collect()
}

fn has_dots(text: &str) -> bool {
    text.chars().any(|glyph| ('\u{2801}'..='\u{28ff}').contains(&glyph))
}

#[test]
fn an_edge_stands_where_it_is_to_an_eighth_of_a_cell() {
    for eighths in [2, 4, 6] {
        let shift = f64::from(eighths) / 80.0;
        let cube = format!("(shape: Cube(size: 2), transform: [Translate({shift}, 0, 0)])");
        let cells = cells("Shaded", &cube, &Theme::default());
        let (left, right) = (&cells[(10, 10)], &cells[(30, 10)]);
        let found = " ▏▎▍▌▋▊▉".chars().position(|glyph| right.symbol().starts_with(glyph)).unwrap();
        assert!((found as i32 - eighths).abs() <= 1, "{found} for {eighths}");
        assert_eq!((right.bg, right.modifier), (Color::Reset, Modifier::empty()));
        assert_eq!((left.bg, left.modifier), (Color::Reset, Modifier::REVERSED));
    }
}

#[test]
fn a_shaded_solid_has_no_dots_but_the_lines_around_it_do() {
    let nodes =
        "(shape: Torus, transform: [RotateX(60)]), (shape: Polyline(points: [(-2, -1.9), (2, -1.9)]))";
    let scene = head_on("Shaded", nodes);
    let theme = Theme::default();
    let mut canvas = Canvas::new(AREA.width, AREA.height).unwrap();
    let mut coarse = Buffer::empty(AREA);
    render(&scene, &View::new(&scene), &mut canvas);
    canvas.picture(&theme).render(AREA, &mut coarse);
    for cells in [cells("Shaded", nodes, &theme), coarse] {
        let dotted_rows: Vec<u16> = (0..AREA.height).filter(|&row| has_dots(&glyphs(&cells, row))).collect();
        assert_eq!(dotted_rows, [19]);
        assert!(cells.content.iter().filter(|cell| cell.bg != Color::Reset).count() > 50);
    }
}

#[test]
fn hatching_is_tone_only_where_its_dots_run_together() {
    let hatch = |left: f64, count: u32| {
        let step = 1.5 / f64::from(count);
        format!(
            "(shape: Polyline(points: [({left}, -1), ({left}, 1)]), repeat: (count: {count}, step: [Translate({step}, 0, 0)])),"
        )
    };
    let nodes = hatch(-1.5, 200) + &hatch(0.0, 600) + "(shape: Polyline(points: [(-2, 1.9), (2, 1.9)]))";
    let on_black = cells("Wire", &nodes, &Theme::default().on_terminal(Some(BLACK)));
    let blue = |column: u16| if let Color::Rgb(.., blue) = on_black[(column, 10)].bg { blue } else { 0 };
    assert!(blue(12) > 60 && blue(27) > blue(12) + 80, "{} {}", blue(12), blue(27));
    assert!(has_dots(&glyphs(&on_black, 0)) && !has_dots(&glyphs(&on_black, 10)));

    let on_any = cells("Wire", &nodes, &Theme::default());
    assert_eq!([on_any[(12, 10)].symbol(), on_any[(27, 10)].symbol()], ["▒", "█"]);
    assert!(has_dots(&glyphs(&cells("Wire", &hatch(-1.0, 8), &Theme::default()), 10)));
}
