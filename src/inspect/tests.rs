//! The trace against the counters, and the tools against known scenes.

use glam::{DMat4, dvec2};

use super::*;
use crate::clip::{Containment, Fate, HullCounts, SegmentCounts};
use crate::geometry::{Aabb, primitives};
use crate::pipeline::{HullTest, Judgement, Trace};
use crate::raster::Canvas;
use crate::scene::examples;
use crate::testing::{example, scene};
use crate::world::{Node, Parts, World};

#[derive(Default)]
struct CountingTrace {
    segments: SegmentCounts,
    hulls: HullCounts,
}

impl Trace for CountingTrace {
    fn wants_every_segment(&self) -> bool {
        true
    }

    fn follows_into(&self, _: &DMat4, _: &Aabb) -> bool {
        true
    }

    fn hull(&mut self, test: &HullTest<'_>) {
        self.hulls.record(test.containment);
    }

    fn segment(&mut self, judgement: &Judgement<'_>) {
        self.segments.record(judgement.fate, 1);
    }
}

fn canvas() -> Canvas {
    Canvas::new(40, 20).unwrap()
}

#[test]
fn the_traced_fates_add_up_to_the_counters_of_an_untraced_frame() {
    for name in examples::names() {
        let scene = example(name);
        let view = View::new(&scene).zoom(1.7).orbit(10.0, 5.0);
        let mut counts = CountingTrace::default();
        let (mut traced, mut untraced) = (canvas(), canvas());
        let stats = draw_traced(&scene.world, &view, &mut traced, &mut counts);
        assert_eq!(stats, crate::render(&scene, &view, &mut untraced), "{name}");
        assert_eq!((counts.segments, counts.hulls), (stats.segments, stats.hulls), "{name}");
        assert_eq!(traced.to_string(), untraced.to_string(), "{name}");
    }
}

#[test]
fn segments_are_picked_by_number_by_place_and_by_likeness() {
    let scene = example("blinn");
    let pick = |pick, view: &View| {
        let tools = Tools { pick: Some(pick), ..Tools::default() };
        inspect(&scene.world, view, tools, &mut canvas(), None).picked.unwrap()
    };
    let view = View::new(&scene);
    assert_eq!([0, 1].map(|nth| pick(Pick::Nth(nth), &view).visible[0].alpha0), [0.5, 2.0 / 3.0]);

    let clicked = pick(Pick::At(Pane::Camera, dvec2(3.0, -14.0)), &view);
    assert_eq!(clicked.node, "two thirds");
    let followed = pick(Pick::Like(clicked.in_world), &view.zoom(50.0));
    assert_eq!((followed.node.as_str(), followed.fate), ("two thirds", Fate::GlobalReject));
}

#[test]
fn choices_in_the_tree_follow_names_through_a_reload() {
    let near = "(name: \"near\", children: [(shape: Cube), (shape: Grid(size: 1, divisions: 1))])";
    let far = "(name: \"far\", shape: Cube, transform: [Translate(90, 0, 0)])";
    let [before, after] = [[near, far], [far, near]]
        .map(|nodes| scene(&format!("(camera: Perspective(eye: (0, 0, 9)), nodes: [{}])", nodes.join(","))));
    let mut tree = SceneTree::default();
    tree.unfold(&tree.rows(&before.world)[0]);
    let rows = tree.rows(&before.world);

    let tools = Tools { hull_outcomes: true, ..Tools::default() };
    let hull_outcomes = inspect(&before.world, &View::new(&before), tools, &mut canvas(), None).hull_outcomes;
    let (inside, outside) = (Containment::Inside, Containment::Outside);
    let outcomes: Vec<Containment> = rows.iter().map(|row| hull_outcomes.of(row).unwrap()).collect();
    assert_eq!(outcomes, [inside, inside, inside, outside]);

    tree.toggle_hidden(&rows[1]);
    assert_eq!(tree.apply(&after.world).root.counts.segments, 4 + 12);
    tree.toggle_alone(&rows[0]);
    assert_eq!(tree.apply(&after.world).root.counts.segments, 4);
    tree.forget_missing(&scene("(nodes: [(shape: Cube)])").world);
    assert!(!tree.leaves_anything_out());
}

#[test]
fn in_colour_the_observer_shows_a_dense_scene_bright_only_inside_the_view_volume() {
    use crate::raster::{Bitmap, PixelSize};
    let scene = scene(
        "(camera: Orthographic(eye: (0, 0, 9), height: 1), nodes: [(shape: Sphere(radius: 2, segments: 80, rings: 40))])",
    );
    let view = View::new(&scene);
    let mut onlooker = view.camera;
    onlooker.zoom(0.25);
    let [mut own, mut device] = [(); 2].map(|()| Bitmap::new(PixelSize::clamped(100, 100)));
    let observer = ObserverView { camera: &onlooker, device: &mut device };
    inspect(&scene.world, &view, Tools::default(), &mut own, Some(observer));
    let black = Some(crate::theme::BLACK);
    let image = crate::encode::to_image(&device, &crate::Theme::default().on_terminal(black), black);
    // The view volume is a square of 25 pixels in the middle, and its wall passes between two pixels.
    let [inside, wall, outside] = [55, 62, 70].map(|x| image.pixels[50 * 100 + x][0]);
    assert!(inside > 150 && wall > 220 && (10..80).contains(&outside), "{inside} {wall} {outside}");
}

#[test]
fn a_node_that_starts_hidden_can_be_shown() {
    let withheld = Some(Node::of(primitives::cube(1.0)));
    let node = Node::new(Parts { name: "a".to_owned(), withheld, ..Parts::default() });
    let world = World::new(Node::group(vec![node]));
    let mut tree = SceneTree::default();
    let row = &tree.rows(&world)[0];
    for expected in [0, 12, 0] {
        assert_eq!(tree.apply(&world).root.counts.segments, expected);
        assert_eq!(tree.is_left_out(row), expected == 0);
        tree.toggle_hidden(row);
    }
    assert_eq!(SceneTree::isolate(&world, row).root.counts.segments, 12);
}

#[test]
fn a_section_steps_through_layers_and_stops_at_their_ends() {
    let layers = [0.2, 0.3, 0.7];
    let mut section = Section::at_layer(&layers, 2).unwrap();
    for (step, expected) in [(1.0, 3), (-1.0, 2), (-1.0, 1), (-1.0, 1), (1.0, 2)] {
        section.slide(step, &layers);
        let kept = layers.iter().filter(|&&height| section.volume().contains([0.0, 0.0, height]));
        assert_eq!(kept.count(), expected);
        assert_eq!(section.label(&layers, ""), format!("layer {expected} of 3"));
    }
}
