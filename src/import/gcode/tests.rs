//! Short programs, with `|` for line ends.

use std::f64::consts::PI;

use crate::Scene;
use crate::import::testing::{
    assert_near, assert_refused, assert_survives_damage, assert_warns, counts, length, paints, saved_variants,
};
use crate::testing::{bounds, scene};

const PRINT: &str = "; sliced|M201 X500|G28|M117 G1 X99 E99|;TYPE:Skirt|;LAYER:0|G1 Z.2|G1 X10 E1|G1 E0|G1 X50 Y50|G0 X10 Y0|G92 E0|\
                     ;TYPE:WALL-OUTER|G1 Y5 E.5|;LAYER:1|M83|G1 X0 Z.4 E.1|G1 Y9 E-.1";

/// Programs, with their least and greatest corners and their length.
const CUTS: [(&str, [[f64; 3]; 2], f64); 14] = [
    (
        "%|(a (nested) remark)|N1 g0x1y1|n2 G01 (here) X 4 Y5 ; X99|Y6*71|M3 X5",
        [[1.0, 1.0, 0.0], [5.0, 6.0, 0.0]],
        7.0,
    ),
    ("G20 G91 G1 X1|Y-1|G90 G21 Y0", [[0.0, -25.4, 0.0], [25.4, 0.0, 0.0]], 76.2),
    ("G1 X5|G92 X0|G1 X5|G4 X9", [[0.0; 3], [10.0, 0.0, 0.0]], 10.0),
    ("G28 XY|G1 X5|G92 X0|G92 B0|G92.1|G53 G1 X7", [[0.0; 3], [7.0, 0.0, 0.0]], 7.0),
    ("G92 X5 Y5|G1 X6", [[5.0, 5.0, 0.0], [6.0, 5.0, 0.0]], 1.0),
    ("G0 Z9|G31 Z-99|G92 Z0|G1 X1", [[0.0; 3], [1.0, 0.0, 0.0]], 1.0),
    ("G2 X2 I1|X4 I1", [[0.0; 3], [4.0, 1.0, 0.0]], 2.0 * PI),
    ("G3 J1", [[-1.0, 0.0, 0.0], [1.0, 2.0, 0.0]], 2.0 * PI),
    ("G3 X1 Y1 R1", [[0.0; 3], [1.0, 1.0, 0.0]], PI / 2.0),
    ("G3 X1 Y1 R-1", [[0.0, -1.0, 0.0], [2.0, 1.0, 0.0]], 1.5 * PI),
    ("G0 X5|G90.1 G2 X7 I6 J0", [[5.0, 0.0, 0.0], [7.0, 1.0, 0.0]], PI),
    ("G18 G2 X2 I1|G19 G2 Y2 J1", [[0.0, 0.0, -1.0], [2.0, 2.0, 1.0]], 2.0 * PI),
    ("G2 Z-3 I1 P2", [[0.0, -1.0, -3.0], [2.0, 1.0, 0.0]], 12.919_507),
    ("G0 Z9|G81 X1 R1 Z-2|X3|G80|X9", [[1.0, 0.0, -2.0], [3.0, 0.0, 1.0]], 6.0),
];

fn program(lines: &str) -> String {
    lines.replace('|', "\n")
}

fn names(scene: &Scene) -> Vec<&str> {
    scene.world.root.parts.children.iter().map(|child| child.parts.name.as_str()).collect()
}

#[test]
fn feed_moves_have_their_bounds_and_their_length() {
    for (lines, [low, high], expected) in CUTS {
        let cut = scene(&program(lines));
        assert_near(bounds(&cut)[0], low, 1e-5);
        assert_near(bounds(&cut)[1], high, 1e-5);
        assert_near([length(&cut)], [expected], 1e-3);
        assert!(cut.warnings.is_empty(), "{lines}");
    }
}

#[test]
fn a_print_is_what_extrudes_by_feature_with_its_travel_withheld() {
    let print = scene(&program(PRINT));
    assert_eq!(bounds(&print), [[0.0, 0.0, 0.2], [10.0, 5.0, 0.4]]);
    assert_eq!(names(&print), ["Skirt", "WALL-OUTER", "travel"]);
    assert_eq!(paints(&print).len(), 2);
    assert_eq!(print.world.root.parts.children[2].parts.withheld.as_ref().unwrap().counts.segments, 4);
    for bytes in saved_variants(&program(PRINT)) {
        assert_eq!(counts(bytes), [3, 0, 0]);
    }
}

#[test]
fn without_features_each_height_has_its_colour() {
    let pocket = scene(&program("G1 Z-1|X5|Z-2|X0"));
    assert_eq!(names(&pocket), ["z -2.00 to -1.94", "z -1.06 to -1.00"]);
    assert_eq!(paints(&pocket).len(), 2);
    assert_eq!(names(&scene("G1 X5")), ["work"]);
}

#[test]
fn layers_are_the_slicers_or_else_the_level_cuts() {
    assert_eq!(*scene(&program(PRINT)).layers, [0.2, 0.4]);
    assert_eq!(*scene(&program("G0 Z5|G1 Z-1|X5|Z-2|X0|G0 Z5|X9")).layers, [-2.0, -1.0]);
}

#[test]
fn flaws_are_named() {
    assert_warns(program("G1 X1|SET_FAN_SPEED SPEED=1|PURGE_LINE|G1 X#1"), "line 3: `PURGE_LINE`");
    assert_warns(program("G1 X1|o100 endwhile"), "`o100 endwhile`");
    assert_warns(program("G1 X1|G68 X9 R45"), "G68");
    assert_warns("G2 X9 R1", "no circle");
    assert_refused(program("G21|G1 X1,5"), "scene:2:5: this number has a comma");
    assert_refused(program("G21|G1 X1.2.3"), "scene:2:5: expected a number");
    assert_refused(program("G21|G1 X"), "scene:2:1: a coordinate");
    assert_refused("G2 I1 P999999999", "limit");
    assert_refused("G0 X5", "no moves that extrude or feed");
}

#[test]
fn a_damaged_file_draws_or_is_refused() {
    assert_survives_damage(
        CUTS.iter().map(|case| case.0).chain([PRINT]).map(|lines| program(lines).into()).collect(),
    );
}
