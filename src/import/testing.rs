//! Helpers shared by the readers' tests.

use std::collections::BTreeSet;

use glam::DVec4;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::TestRunner;

use crate::color::{Paint, Rgb};
use crate::geometry::split_in_half;
use crate::testing::seeded;
use crate::world::{Node, Shape};
use crate::{Canvas, Scene, Style, View, render};

#[track_caller]
pub(super) fn open(bytes: impl AsRef<[u8]>) -> Scene {
    Scene::parse(bytes).unwrap_or_else(|error| panic!("{error}"))
}

/// The numbers of segments, faces and dots in a model.
#[track_caller]
pub(super) fn counts(bytes: impl AsRef<[u8]>) -> [u64; 3] {
    let counts = open(bytes).world.root.counts;
    [counts.segments, counts.faces, counts.points]
}

#[track_caller]
pub(super) fn assert_refused(bytes: impl AsRef<[u8]>, words: &str) {
    let message = Scene::parse(bytes).map(drop).expect_err(words).to_string();
    assert!(message.contains(words), "expected {words}, but got {message}");
}

/// Asserts that there is exactly one warning, and that it contains `words`.
#[track_caller]
pub(super) fn assert_warns(bytes: impl AsRef<[u8]>, words: &str) {
    let warnings = open(bytes).warnings;
    assert!(warnings.len() == 1 && warnings[0].contains(words), "expected {words}, but got {warnings:?}");
}

#[track_caller]
pub(super) fn assert_near<const N: usize>(found: [f64; N], expected: [f64; N], tolerance: f64) {
    let is_near = found.iter().zip(expected).all(|(found, expected)| (found - expected).abs() <= tolerance);
    assert!(is_near, "expected {expected:?}, but got {found:?}");
}

/// The total length of the lines and curves, for a model whose nodes have no transforms.
pub(super) fn length(scene: &Scene) -> f64 {
    fn piece_length(controls: &[DVec4], halvings: u32) -> f64 {
        let degree = controls.len() - 1;
        let halves = split_in_half(controls);
        match halvings {
            0 => controls[0].project().distance(controls[degree].project()),
            _ => {
                piece_length(&halves[..=degree], halvings - 1) + piece_length(&halves[degree..], halvings - 1)
            }
        }
    }
    fn node_length(node: &Node) -> f64 {
        let own: f64 = match &node.parts.shape {
            Some(Shape::Mesh(mesh)) => mesh
                .edges
                .expanded()
                .iter()
                .map(|edge| piece_length(&edge.map(|id| mesh.vertex(id)), 0))
                .sum(),
            Some(Shape::Curves(curves)) => {
                (0..curves.len()).map(|index| piece_length(curves.piece(index), 7)).sum()
            }
            _ => 0.0,
        };
        own + node.parts.children.iter().map(|child| node_length(child)).sum::<f64>()
    }
    node_length(&scene.world.root)
}

/// `text` in the encodings, line ends and spacing that editors save it with.
pub(super) fn saved_variants(text: &str) -> Vec<Vec<u8>> {
    let utf16 = |text: String, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    vec![
        format!("\u{feff}{text}").into(),
        utf16(format!("\u{feff}{text}"), u16::to_le_bytes),
        utf16(format!("\u{feff}{text}"), u16::to_be_bytes),
        utf16(text.to_owned(), u16::to_le_bytes),
        text.chars().map(|char| char as u8).collect(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.replace('\n', " \t\n\n").into(),
        text.replace(' ', "\u{a0}").into(),
        format!("\n\n{}", text.trim_end()).into(),
    ]
}

/// Asserts that each of `files`, with a few bytes changed or its end cut off, draws or gives a named error.
pub(super) fn assert_survives_damage(files: Vec<Vec<u8>>) {
    assert_survives_damage_to(files, |file| file);
}

/// Like [`assert_survives_damage`], but damages the `contents` before `as_file` adds a checksum to them.
pub(super) fn assert_survives_damage_to(contents: Vec<Vec<u8>>, as_file: impl Fn(Vec<u8>) -> Vec<u8>) {
    let byte = prop_oneof![any::<u8>(), b'0'..=b'9', select(&b"-e.\n "[..])];
    let changes = prop::collection::vec((any::<Index>(), byte), 1..4);
    let damage = (select(contents), changes, prop::option::weighted(0.2, any::<Index>()));
    let outcome = TestRunner::new(seeded(800)).run(&damage, |(mut bytes, changes, cut)| {
        for (index, byte) in changes {
            *index.get_mut(&mut bytes) = byte;
        }
        bytes.truncate(cut.map_or(usize::MAX, |cut| cut.index(bytes.len())));
        match Scene::parse(as_file(bytes)) {
            Ok(scene) => {
                let view = View::new(&scene).with_style(Style::Shaded);
                let stats = render(&scene, &view, &mut Canvas::new(8, 4).unwrap());
                prop_assert_eq!(stats.segments.total > 0, scene.world.root.counts.segments > 0);
            }
            Err(error) => prop_assert!(error.to_string().starts_with("scene:")),
        }
        Ok(())
    });
    outcome.unwrap();
}

/// The colours of a model that is one mesh, from its vertex of least x to that of the greatest.
pub(super) fn vertex_colors(scene: &Scene) -> Vec<Option<Rgb>> {
    let Some(Shape::Mesh(mesh)) = &scene.world.root.parts.shape else { panic!("a mesh") };
    let mut ids: Vec<u32> = (0..mesh.vertices.len() as u32).collect();
    ids.sort_by(|&a, &b| mesh.vertex(a).x.total_cmp(&mesh.vertex(b).x));
    ids.into_iter().map(|id| mesh.color(id)).collect()
}

/// The distinct paints that the scene's shapes are drawn with, sorted.
pub(super) fn paints(scene: &Scene) -> Vec<Paint> {
    fn gather(node: &Node, inherited: Paint, found: &mut BTreeSet<Paint>) {
        let paint = node.parts.paint.unwrap_or(inherited);
        if node.parts.shape.is_some() {
            found.insert(paint);
        }
        for child in &node.parts.children {
            gather(child, paint, found);
        }
    }
    let mut found = BTreeSet::new();
    gather(&scene.world.root, Paint::default(), &mut found);
    found.into_iter().collect()
}
