//! Small STEP files whose measures are known from geometry.

mod damage;
mod drawing;
mod faces;
mod structure;

use std::f64::consts::PI;

use crate::Scene;
use crate::import::testing::open;

const SPACER: &str = include_str!("../../../../tests/fixtures/spacer.step");
const SPACER_AREA: f64 = 2.0 * PI * (100.0 - 36.0) + 2.0 * PI * 16.0 * 8.0;
const SPACER_VOLUME: f64 = PI * (100.0 - 36.0) * 8.0;

/// The spacer with more entities. `<...>` stands for a reference to a new entity with that text.
fn spacer_and(entities: &str) -> String {
    let (mut open, mut nested, mut count) = (vec![String::new()], String::new(), 0);
    for char in entities.chars() {
        match char {
            '<' => open.push(String::new()),
            '>' => {
                count += 1;
                nested += &format!("#{}={};\n", 10_000 + count, open.pop().unwrap());
                open.last_mut().unwrap().push_str(&format!("#{}", 10_000 + count));
            }
            _ => open.last_mut().unwrap().push(char),
        }
    }
    SPACER.replace("ENDSEC;\nEND-", &format!("{}\n{nested}ENDSEC;\nEND-", open[0]))
}

/// A file whose one part holds `item` in place of the spacer.
fn part_of(item: &str, entities: &str) -> String {
    spacer_and(&format!("#999={item};\n{entities}"))
        .replace("(#13),#11", "(#999),#11")
        .replace("#13=MANIFOLD_SOLID_BREP('body',#14);\n", "")
}

fn point(x: f64, y: f64, z: f64) -> String {
    format!("<CARTESIAN_POINT('',({x:?},{y:?},{z:?}))>")
}

fn axes(origin: &str, z: &str, x: &str) -> String {
    format!("<AXIS2_PLACEMENT_3D('',{origin},<DIRECTION('',({z}))>,<DIRECTION('',({x}))>)>")
}

/// Asserts that a file opens without a warning, with this area to 0.3% and this volume to 0.05%.
#[track_caller]
fn assert_measures(file: &str, area: f64, volume: Option<f64>) -> Scene {
    let scene = open(file);
    let summary = scene.summary(0.0);
    assert_eq!(scene.warnings, [""; 0]);
    assert!((summary.area / area - 1.0).abs() < 3e-3, "expected an area of {area}: {summary:?}");
    assert_eq!((summary.volume.is_some(), summary.non_manifold_edges), (volume.is_some(), 0), "{summary:?}");
    if let Some((found, volume)) = summary.volume.zip(volume) {
        assert!((found / volume - 1.0).abs() < 5e-4, "expected a volume of {volume}: {summary:?}");
    }
    scene
}
