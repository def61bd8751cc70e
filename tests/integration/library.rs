//! The library, as another crate would use it.

use clipview::clip::Volume;
use clipview::{Camera, Canvas, Node, Scene, Style, Theme, View, render, render_png, render_svg};

const CORNERS: [[f64; 3]; 4] = [[0.0, 0.0, 0.0], [2.0, 0.0, 0.0], [0.0, 2.0, 0.0], [0.0, 0.0, 2.0]];

fn built() -> Scene {
    let solid = Node::mesh(CORNERS, [vec![0, 1, 2], vec![0, 2, 3]])
        .clip(Volume::half_space([0.0, 1.5, 0.0], [0.0, -1.0, 0.0]));
    let marks = Node::group([Node::line(CORNERS), Node::points([[1.0, 1.0, 1.0]]), Node::label("here")]);
    let shift = [[1.0, 0.0, 0.0, 0.5], [0.0, 1.0, 0.0, 0.0], [0.0, 0.0, 1.0, 0.0], [0.0, 0.0, 0.0, 1.0]];
    let marks = marks
        .color("red")
        .scale([1.0, 0.5, 1.0])
        .rotate([0.0, 1.0, 0.0], 40.0)
        .translate([-3.0, 0.0, 0.0])
        .transform(shift);
    Scene::build([solid, marks])
        .unwrap()
        .with_camera(Camera::perspective([1.0, 2.0, 9.0], [0.0; 3], 30.0).with_up([0.2, 1.0, 0.0]))
        .unwrap()
}

#[test]
fn a_scene_that_is_built_draws_as_its_file_would() {
    let corners = "[(0, 0, 0), (2, 0, 0), (0, 2, 0), (0, 0, 2)]";
    let written = Scene::parse(format!(
        r#"(camera: Perspective(eye: (1, 2, 9), fov: 30, up: (0.2, 1, 0)), nodes: [
            (shape: Mesh(vertices: {corners}, faces: [[0, 1, 2], [0, 2, 3]]), clip: HalfSpace(point: (0, 1.5, 0), normal: (0, -1, 0))),
            (color: "red", transform: [Scale(1, 0.5, 1), RotateY(40), Translate(-2.5, 0, 0)],
             children: [(shape: Polyline(points: {corners})), (shape: Points([(1, 1, 1)])), (shape: Label(text: "here"))]),
        ])"#
    ));
    let [built, written] = [built(), written.unwrap()].map(|scene| {
        let view = View::new(&scene).with_style(Style::Hidden);
        let mut canvas = Canvas::new(60, 20).unwrap();
        render(&scene, &view, &mut canvas);
        [canvas.to_string(), render_svg(&scene, &view, &Theme::default(), 300, 200).unwrap()]
    });
    assert_eq!(built, written);
    let [text, svg] = built;
    assert!(text.contains("here") && svg.contains(r#"width="300" height="200""#) && svg.contains("#ff0000"));
}

#[test]
fn a_png_has_the_size_that_was_asked_for_and_the_scene_in_it() {
    let png = |width| render_png(&built(), &View::new(&built()), &Theme::default(), width, 50);
    let mut reader = png::Decoder::new(std::io::Cursor::new(png(75).unwrap())).read_info().unwrap();
    let mut pixels = vec![0; 75 * 50 * 4];
    reader.next_frame(&mut pixels).unwrap();
    assert!(reader.info().size() == (75, 50) && pixels.chunks(4).any(|pixel| pixel[..3] == [255, 0, 0]));
    assert!(png(0).is_err() && png(100_000).is_err());
}

#[test]
fn a_built_scene_is_validated_as_a_file_is() {
    let deep = (0..100_000).fold(Node::line(CORNERS), |node, _| Node::group([node]));
    for (node, words) in [
        (Node::line([[0.0, f64::NAN, 0.0]]), "finite"),
        (Node::mesh(CORNERS, [[0, 1, 4]]), "vertex index 4"),
        (Node::label("a").color("rde"), "did you mean `red`"),
        (Node::label("a").rotate([0.0; 3], 1.0), "direction"),
        (Node::label("a").clip(Volume::cuboid([0.0; 3], [f64::NAN; 3])), "finite"),
        (Node::group((0..10_001).map(|_| Node::label("a"))), "limit of 10,000 labels"),
        (deep, "nested too deeply"),
    ] {
        let error = Scene::build([node]).unwrap_err();
        assert!(error.to_string().contains(words) && error.line().is_none(), "{error}");
    }
    assert!(built().with_camera(Camera::orthographic([0.0; 3], [0.0; 3], 1.0)).is_err());
}

#[test]
#[cfg(feature = "crossterm")]
fn the_widget_turns_by_keys_and_by_drags_that_begin_in_it() {
    use clipview::{Orbit, OrbitState};
    use ratatui::crossterm::event::{
        Event, KeyCode, KeyModifiers, MouseButton::Left, MouseEvent, MouseEventKind::*,
    };
    use ratatui::{buffer::Buffer, layout::Rect, widgets::StatefulWidget};

    let scene = built();
    let shown = |view: View, state: &mut OrbitState| {
        let mut cells = Buffer::empty(Rect::new(0, 0, 60, 20));
        Orbit::new(&scene).with_view(view).render(Rect::new(10, 0, 50, 20), &mut cells, state);
        cells
    };
    let key = |code: KeyCode| Event::Key(code.into());
    let mouse =
        |kind, column| Event::Mouse(MouseEvent { kind, column, row: 5, modifiers: KeyModifiers::NONE });
    let own = || View::new(&scene);
    for (events, is_taken, expected) in [
        (vec![key(KeyCode::Right), key(KeyCode::Char('+'))], true, own().orbit(7.5, 0.0).zoom(1.2)),
        (vec![key(KeyCode::Up), key(KeyCode::Char('r'))], true, own()),
        (vec![mouse(Down(Left), 20), mouse(Drag(Left), 28)], true, own().orbit(-30.0, 0.0)),
        (
            vec![key(KeyCode::Char('q')), mouse(Down(Left), 2), mouse(Drag(Left), 28), mouse(ScrollUp, 2)],
            false,
            own(),
        ),
    ] {
        let mut state = OrbitState::default();
        shown(own(), &mut state);
        assert!(events.iter().all(|event| state.handle(event) == is_taken));
        assert_eq!(shown(own(), &mut state), shown(expected, &mut OrbitState::default()));
    }
}
