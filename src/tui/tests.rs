//! The viewer without a terminal: events in, a screen out.

use std::time::Duration;

use crossterm::event::{KeyCode, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use ratatui::buffer::Buffer;

use super::graphics::{Graphics, Host};
use super::jobs::LoadRequest;
use super::keymap::GROUPS;
use super::options::Options;
use super::state::{Document, Effect, State};
use super::terminal::{Input, TerminalEvent, TerminalMetrics};
use super::update::{Event, render, update};
use super::view;
use crate::inspect::{Survey, Tools};
use crate::pipeline::{Halt, Overrides};
use crate::raster::Size;
use crate::scene::{Loader, Source, examples};
use crate::theme::{ColorMode, ThemeSource};

struct Harness(State);

fn source(text: &str) -> Source {
    Source::Bytes { name: "a.ron".to_owned(), bytes: text.as_bytes().into() }
}

impl Harness {
    fn open(sources: Vec<Source>, columns: u16, rows: u16) -> Self {
        let options = Options {
            load: Default::default(),
            sources,
            baseline: None,
            tolerance: None,
            overrides: Overrides::default(),
            tools: Tools::default(),
            observer: false,
            theme: ThemeSource::Named("default".into()),
            color_mode: ColorMode::None,
            medium: None,
            graphics: Graphics::Auto,
            host: Host::Terminal,
            cell_aspect: None,
            size: None,
            poll: false,
            print_camera: false,
        };
        let mut viewer = Self(State::new(options).unwrap());
        viewer.resize(columns, rows);
        viewer
    }

    fn scene(text: &str) -> Self {
        Self::open(vec![source(text)], 80, 24)
    }

    fn example(name: &str, columns: u16, rows: u16) -> Self {
        Self::open(vec![examples::source(name).unwrap()], columns, rows)
    }

    fn resize(&mut self, columns: u16, rows: u16) {
        let metrics = TerminalMetrics { size: Size::clamped(columns, rows), cell_aspect: None, cell: None };
        update(&mut self.0, Event::Measured(metrics));
        self.settle();
    }

    fn input(&mut self, input: Input) {
        update(&mut self.0, Event::Terminal(TerminalEvent::Input(input)));
    }

    fn click(&mut self, column: u16, row: u16) -> &mut Self {
        for kind in [MouseEventKind::Down(MouseButton::Left), MouseEventKind::Up(MouseButton::Left)] {
            self.input(Input::Mouse(MouseEvent { kind, column, row, modifiers: KeyModifiers::NONE }));
        }
        self.settle();
        self
    }

    fn answer(&mut self, request: &LoadRequest) {
        update(&mut self.0, Event::Loaded(Box::new(request.answer(&mut Loader::default()))));
    }

    fn settle(&mut self) {
        for effect in self.0.take_effects() {
            match effect {
                Effect::Load(request) => self.answer(&request),
                Effect::Compare(request) => update(&mut self.0, Event::Compared(request.answer())),
                Effect::Survey(world, time) => {
                    update(&mut self.0, Event::Surveyed(Box::new(Survey::of(&world, time))))
                }
                _ => {}
            }
        }
        if self.0.is_stale {
            render(&mut self.0, &Halt::default());
        }
        // Made-up times, which vary enough to give the sparkline a shape.
        self.0.record_frame(Duration::from_micros(400 + 300 * (self.0.frame_times.len() as u64 % 3)));
    }

    fn press(&mut self, keys: &str) -> &mut Self {
        for key in keys.chars() {
            let code = match key {
                '\t' => KeyCode::Tab,
                '\n' => KeyCode::Enter,
                '\x1b' => KeyCode::Esc,
                '↓' => KeyCode::Down,
                '→' => KeyCode::Right,
                _ => KeyCode::Char(key),
            };
            self.input(Input::Key(code.into()));
            self.settle();
        }
        self
    }

    fn save(&mut self, text: &str) -> &mut Self {
        self.0.options.sources[0] = source(text);
        self.0.load(Vec::new());
        self.settle();
        self
    }

    fn screen(&self) -> String {
        let mut buffer = Buffer::empty(self.0.screen());
        view::draw(&self.0, &mut buffer);
        let line = |cells: &[ratatui::buffer::Cell]| {
            cells.iter().map(|cell| cell.symbol()).collect::<String>().trim_end().to_owned() + "\n"
        };
        buffer.content.chunks(buffer.area.width.into()).map(line).collect()
    }

    fn document(&self) -> &Document {
        self.0.document.as_ref().unwrap()
    }

    fn camera(&self) -> crate::camera::ViewCamera {
        self.document().view.camera
    }
}

#[test]
fn each_screen_looks_as_it_did() {
    for (name, example, columns, rows, keys) in [
        ("default", "demo", 80, 24, ""),
        ("roomy", "keyframes", 120, 34, "....a"),
        ("help", "demo", 80, 24, "?"),
        ("help_more", "demo", 80, 24, "?→"),
        ("observer", "fates", 100, 26, "io"),
        ("observer_narrow", "fates", 80, 24, "o"),
        ("fates", "fates", 80, 24, "c"),
        ("hulls", "primitives", 80, 24, "b"),
        ("segment", "blinn", 80, 24, "nn"),
        ("tree", "demo", 80, 24, "Tjljjj "),
        ("section_and_camera", "primitives", 80, 24, "xxx]]]]]]]]]]y"),
    ] {
        insta::assert_snapshot!(name, Harness::example(example, columns, rows).press(keys).screen(), keys);
    }
    let screen = Harness::example("starter", 80, 24).save("(nodes: [\n(shape: Cube(sise: 2))])").screen();
    insta::assert_snapshot!("error", screen, "a broken save");
}

#[test]
fn the_help_has_every_key_whole_at_any_usual_size() {
    for (columns, rows, most_pages) in [(40, 12, 9), (80, 24, 2), (132, 40, 1)] {
        let mut viewer = Harness::example("gears", columns, rows);
        viewer.press("xo?");
        let pages = viewer.0.help_pages().len();
        let text: String = (0..pages).map(|_| viewer.screen() + &viewer.press("→").screen()).collect();
        let groups = GROUPS.iter().filter(|group| group.bindings[0].action().unwrap().panel().is_none());
        let missing = Vec::from_iter(
            groups
                .flat_map(|group| group.bindings)
                .filter(|key| !text.contains(key.purpose))
                .map(|key| key.label),
        );
        assert_eq!((missing, pages <= most_pages), (vec!["Tab", "Ctrl-E", "C", "u"], true), "{text}");
    }
}

/// A screen in the manual follows a comment such as `<!-- screen: fates 80x24 "o" -->`, with the keys to press.
#[test]
fn the_manuals_screens_are_what_the_viewer_shows() {
    for path in ["README.md", "docs/tour.md"] {
        let page = std::fs::read_to_string(path).unwrap().replace('\r', "");
        let mut parts: Vec<String> = page.split("<!-- screen: ").map(str::to_owned).collect();
        assert!(parts.len() > 1, "{path} has no screens");
        for part in &mut parts[1..] {
            let (recipe, rest) = part.split_once(" -->\n```text\n").unwrap();
            let [example, size, keys] = recipe.splitn(3, ' ').collect::<Vec<_>>()[..] else {
                panic!("{recipe}")
            };
            let (columns, rows) = size.split_once('x').unwrap();
            let mut viewer = Harness::example(example, columns.parse().unwrap(), rows.parse().unwrap());
            let screen = viewer.press(keys.trim_matches('"')).screen();
            *part = format!("{recipe} -->\n```text\n{screen}{}", &rest[rest.find("```").unwrap()..]);
        }
        let true_page = parts.join("<!-- screen: ");
        if std::env::var("INSTA_UPDATE").is_ok_and(|mode| mode == "always") {
            std::fs::write(path, true_page).unwrap();
        } else {
            assert!(page == true_page, "{path} is out of date; run docs/pictures/make.sh");
        }
    }
}

#[test]
fn every_key_works_at_every_size() {
    let keys = "hjklHJKL+-wsfr1235u vVtmip,.gza(){}coObBnNTjl s\nTx[]Xy?jj\x1b\t";
    for (columns, rows) in [(1, 1), (2, 5), (7, 3), (30, 6), (41, 2), (57, 13), (80, 24), (300, 1), (1, 200)]
    {
        for mut viewer in [
            Harness::example("keyframes", columns, rows),
            Harness::open(vec![source("(broken")], columns, rows),
        ] {
            for key in keys.chars() {
                assert_eq!(viewer.press(&key.to_string()).screen().lines().count(), usize::from(rows));
            }
        }
    }
    assert!(Harness::example("demo", 1000, 500).screen().contains("global accept"));
}

#[test]
fn a_reload_keeps_the_view_unless_the_scenes_camera_changed() {
    let scene = |eye: u8, shape: &str| {
        format!("(camera: Perspective(eye: (0, 0, {eye})), nodes: [(shape: {shape})])")
    };
    let mut viewer = Harness::scene(&scene(5, "Cube"));
    let moved = viewer.press("hh+").camera();
    assert_eq!(viewer.save(&scene(5, "Cone")).camera(), moved);
    assert_eq!(viewer.save("(broken").camera(), moved);
    assert_eq!(viewer.save(&scene(7, "Cone")).camera().eye_position().z, 7.0);
    assert!(!viewer.screen().contains("Error"));
}

#[test]
fn the_first_geometry_of_an_empty_scene_is_fitted() {
    let far_away = "(nodes: [(shape: Cube, transform: [Translate(90, 0, 0)])])";
    let fitted = Harness::scene(far_away).camera();
    assert_eq!(Harness::scene("()").save(far_away).camera(), fitted);
}

#[test]
fn a_late_answer_to_an_earlier_load_is_ignored() {
    let mut viewer = Harness::scene("(nodes: [(shape: Cube)])");
    viewer.0.load(Vec::new());
    let Some(Effect::Load(earlier)) = viewer.0.take_effects().pop() else { panic!("a load") };
    viewer.save("(title: \"Later\", nodes: [(shape: Cone)])");
    viewer.answer(&earlier);
    assert!(viewer.screen().contains("Later"));
}

#[test]
fn a_load_is_shown_though_a_later_one_is_asked_for_unless_it_is_of_another_file() {
    let mut viewer = Harness::open(vec![source("()"), source("(title: \"Other\")")], 80, 24);
    let mut request = |text: &str| {
        viewer.0.options.sources[0] = source(text);
        viewer.0.load(Vec::new());
        let Some(Effect::Load(request)) = viewer.0.take_effects().pop() else { panic!("a load") };
        request
    };
    let requests = ["(title: \"First\")", "(half", "(title: \"Last\")"].map(&mut request);
    viewer.answer(&requests[0]);
    viewer.answer(&requests[1]);
    assert!(viewer.screen().contains("First") && !viewer.screen().contains("Error") && viewer.0.is_loading());
    viewer.input(Input::Key(KeyCode::Tab.into()));
    viewer.answer(&requests[2]);
    assert!(!viewer.screen().contains("Last"));
}

#[test]
fn a_long_load_shows_its_progress() {
    let mut viewer = Harness::example("demo", 80, 24);
    viewer.0.load(Vec::new());
    update(&mut viewer.0, Event::Tick { elapsed: Duration::from_millis(1500), percent: 40 });
    assert!(viewer.screen().contains("Loading demo… 40% read, 1.5 s"));
}

#[test]
fn only_keys_that_change_the_picture_render_it_again() {
    let mut viewer = Harness::example("demo", 40, 12);
    let renders = |&key: &char| {
        viewer.input(Input::Key(KeyCode::Char(key).into()));
        viewer.0.is_stale && render(&mut viewer.0, &Halt::default())
    };
    assert_eq!(String::from_iter("?j?yye hvtmiT".chars().filter(renders)), "hvtmiT");
}

#[test]
fn only_playing_or_spinning_keeps_the_viewer_awake() {
    let mut viewer = Harness::example("keyframes", 80, 24);
    assert_eq!(
        ["", "p", "p", "p.", " "].map(|keys| viewer.press(keys).0.is_moving()),
        [false, true, false, false, true]
    );
    assert!(!Harness::example("demo", 80, 24).press("p").0.is_moving());
}

#[test]
fn a_drawing_is_panned_by_the_keys_that_orbit_and_files_are_stepped_through() {
    let drawing = source(include_str!("../../tests/fixtures/drawing.svg"));
    let mut viewer = Harness::open(vec![drawing, examples::source("demo").unwrap()], 80, 24);
    let before = viewer.camera();
    let after = viewer.press("l").camera();
    assert!(after.axes() == before.axes() && after.pivot().x > before.pivot().x);
    assert!(viewer.press(&"l".repeat(30)).screen().contains("Nothing is in view"));
    assert!(viewer.press("\t").screen().contains("2/2 Rotunda"));
}

#[test]
fn a_click_picks_the_segment_under_it_and_a_click_on_nothing_does_nothing() {
    let mut viewer = Harness::example("blinn", 80, 24);
    assert!(viewer.click(23, 12).screen().contains("Hull tests"));
    assert!(viewer.click(23, 7).screen().contains("alpha0 1/2"));
}

#[test]
fn dollying_makes_the_near_plane_cut() {
    let mut viewer = Harness::scene("(nodes: [(shape: Cube)])");
    let clipped = |viewer: &mut Harness| viewer.document().findings.stats.segments.clipped;
    assert_eq!(clipped(viewer.press("--------")), 0);
    assert!(clipped(viewer.press("wwwwwwwww")) > 0);
    assert_eq!(clipped(viewer.press("z")), 0);
}

#[test]
fn the_section_keys_step_through_the_layers_of_a_toolpath() {
    let mut viewer = Harness::scene("G1 Z1\nX5 E1\nZ2\nY5 E2\nZ3\nX0 E3");
    assert!(viewer.press("[").screen().contains("layer 2 of 3"));
    assert!(viewer.press("]]").screen().contains("layer 3 of 3"));
    assert!(viewer.press("x").screen().contains("section x"));
}

#[test]
fn a_model_tells_its_size_and_where_it_is_open() {
    let brick = "(style: Hidden, nodes: [(shape: Cube, transform: [Scale(60, 35, 40)])])";
    let mut viewer = Harness::scene(brick);
    let screen = viewer.press("IG").screen();
    assert!(["11800", "84000", "yes", " grid"].iter().all(|fact| screen.contains(fact)), "{screen}");
    insta::assert_snapshot!("model", screen);

    // The scale bar is as long as it says, beside the 60 of the brick.
    let screen = viewer.press("G15f").screen();
    let dots = |line: &str| {
        line.chars().take(47).filter(|glyph| ('\u{2801}'..='\u{28ff}').contains(glyph)).count() as f64
    };
    let widest = screen.lines().map(dots).fold(0.0, f64::max);
    let bar = dots(screen.lines().nth(22).unwrap());
    assert!(screen.lines().nth(21).unwrap().contains("20") && (bar - widest / 3.0).abs() <= 1.5, "{screen}");

    viewer
        .save("(nodes: [(shape: Mesh(vertices: [(0, 0), (1, 0), (0, 1)], faces: [[0, 1, 2]]))])")
        .press("E");
    assert!(viewer.screen().contains("open edges                  3"), "{}", viewer.screen());
}

#[test]
fn the_ruler_snaps_to_what_is_in_sight_by_keys_and_by_mouse() {
    let brick = "(camera: Orthographic(eye: (0, 0, 9), height: 12), style: Hidden,
        nodes: [(shape: Cube, transform: [Scale(8, 6, 2)]), (shape: Points([(0, 0, -5), (0, 5, -5)]))])";
    let mut viewer = Harness::scene(brick);
    viewer.press("d");
    for keys in [&[KeyCode::Down, KeyCode::Down, KeyCode::Left][..], &[KeyCode::Right]] {
        for &key in keys {
            viewer.input(Input::Key(key.into()));
        }
        viewer.press("\n");
    }
    viewer.click(37, 6);
    let points = viewer.document().ruler.points();
    assert_eq!(points, [[-4.0, -3.0, 1.0], [4.0, -3.0, 1.0], [4.0, 3.0, 1.0]].map(glam::DVec3::from));
    let screen = viewer.screen();
    let facts = ["to 2              8", "90°", "Diameter                    10"];
    assert!(facts.iter().all(|fact| screen.contains(fact)), "{screen}");
    insta::assert_snapshot!("ruler", screen);
}

#[test]
fn a_section_tells_where_it_is_and_slides_by_round_steps() {
    let brick = source("(nodes: [(shape: Cube, transform: [Scale(60, 35, 40)])])");
    let mut viewer = Harness::open(vec![brick.clone(), brick], 80, 24);
    assert!(viewer.press("x[[").screen().contains("section x = 4 "), "{}", viewer.screen());
    viewer.0.options.overrides.cut = "y=-3.25".parse().ok();
    assert!(viewer.press("\t]").screen().contains("section y = -4.25 "), "{}", viewer.screen());
}

#[test]
fn a_large_model_is_a_wireframe_until_its_surface_is_built_and_a_halted_frame_is_never_shown() {
    let torus = source("(style: Hidden, nodes: [(shape: Torus(segments: 400, sides: 260))])");
    let mut viewer = Harness::open(vec![torus], 100, 24);
    assert!(viewer.screen().contains("building the surface"));
    let world = viewer.document().world.clone();
    assert!(!world.is_prepared(crate::Style::Hidden));
    world.prepare(crate::Style::Hidden);
    update(&mut viewer.0, Event::Prepared);
    let before = viewer.press("v").screen();
    assert!(before.contains("outline") && !before.contains("building"), "{before}");

    let halt = Halt::new();
    halt.set();
    viewer.input(Input::Key(KeyCode::Char('k').into()));
    assert!(!render(&mut viewer.0, &halt) && viewer.0.is_stale);
    assert_eq!(viewer.screen(), before);
}

#[test]
fn the_observer_shows_the_labels_that_the_camera_does_not() {
    let mut viewer = Harness::example("fates-labelled", 160, 40);
    assert!(!viewer.press("i").screen().contains("global reject"));
    assert!(viewer.press("o").screen().contains("global reject"));
}

const SLIDERS: &str = r#"(params: {"half": "side / 2", "side": (value: 2, min: 0, max: 4, step: 0.5), "n": 1},
    nodes: [(shape: Cube(size: "side"), repeat: (count: "n"))])"#;

fn values(viewer: &Harness) -> Vec<f64> {
    viewer.document().scene.parameters().iter().map(|parameter| parameter.value).collect()
}

#[test]
fn sliders_follow_keys_and_the_mouse_and_a_bad_value_keeps_the_last_picture() {
    let mut viewer = Harness::scene(SLIDERS);
    assert_eq!(values(viewer.press("P→→↓→")), [1.5, 3.0, 2.0]);
    assert_eq!(viewer.document().world.root.counts.segments, 24);
    assert!(viewer.press("y").screen().contains(r#""side": (value: 3, min: 0, max: 4, step: 0.5)"#));
    assert_eq!(values(viewer.press("yu").click(78, 4)), [2.0, 4.0, 1.0]);
    assert_eq!(values(viewer.click(49, 4)), [2.0, 4.0, 1.0]);
    assert!(viewer.screen().contains("last good picture") && viewer.screen().contains("where side = 0"));
    assert!(!viewer.press("→").screen().contains("Error"));
}

#[test]
fn a_value_survives_a_reload_unless_the_file_changes_it() {
    let mut viewer = Harness::scene(SLIDERS);
    viewer.press("P→↓→");
    assert_eq!(values(viewer.save(&SLIDERS.replace("/ 2", "/ 5"))), [0.5, 2.5, 2.0]);
    assert_eq!(values(viewer.save(&SLIDERS.replace("value: 2", "value: 1"))), [0.5, 1.0, 2.0]);
}

#[test]
fn a_key_shows_what_the_last_save_changed() {
    let cubes = |x: f64| format!("(nodes: [(shape: Cube), (shape: Cube, transform: [Translate({x}, 0)])])");
    let mut viewer = Harness::scene(&cubes(3.0));
    assert!(viewer.press("C").screen().contains("Once the file has been saved"));
    let screen = viewer.save(&cubes(5.5)).press("C").screen();
    assert!(
        screen.lines().any(|line| line.contains("greatest distance") && line.contains(" 2.5")),
        "{screen}"
    );
    let right = |viewer: &Harness| viewer.document().world.hull().max.x;
    assert_eq!([right(viewer.press("o")), right(viewer.press("n"))], [3.5, 6.0]);
    let before = viewer.camera();
    assert!(viewer.press("b\n").screen().contains("1 of 2") && viewer.camera() != before);
    assert_eq!(viewer.press("C").document().world.root.counts.faces, 12);
}
