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
const CUTS: [(&str, [[f64; 3]; 2], f64); 33] = [
    (
        "%|(a (nested) remark)|N1 g0x1y1|n2 G01 (here) X 4 Y5 ; X99|Y6*71|M8 X5",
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
    // Repeats of a hole.
    ("G0 Z5|G91 G99 G81 X10 Z-4 R-3 L3|G80", [[10.0, 0.0, -2.0], [30.0, 0.0, 2.0]], 12.0),
    ("G81 X1 R1 Z-1 K0|X2 K5", [[2.0, 0.0, -1.0], [2.0, 0.0, 1.0]], 2.0),
    // A laser that is off.
    ("M4 S0|G1 X2|X3 S9|G4 S0|X4|X6 S0|X7 S1|M5|X9", [[2.0, 0.0, 0.0], [7.0, 0.0, 0.0]], 3.0),
    ("M5|G1 X2 S0", [[0.0; 3], [2.0, 0.0, 0.0]], 2.0),
    (
        "M104 S0|G1 X1|M106 S255|G1 X2|M106 S0|G1 X3|M106|G1 X4|M107|G1 X9",
        [[1.0, 0.0, 0.0], [4.0, 0.0, 0.0]],
        2.0,
    ),
    // Parameters, which are set at the end of their line.
    (
        "#1=2 #<a b>=3|#1=9 G1 X#1 Y-#<AB>|#9=1|G1 Y##1 X[1+2*3**2-#1]",
        [[0.0, -3.0, 0.0], [10.0, 1.0, 0.0]],
        12.549_823,
    ),
    ("#2=1+SIN[30]|G1 X[#2*2] Y[atan[1]/[-1]/45+[7 MOD 3 EQ 1]]", [[0.0; 3], [3.0, 4.0, 0.0]], 5.0),
    // Offsets that the file sets.
    ("G10 L2 P2 X10|G54 G1 X1|G55 G0 X0|G1 X1", [[0.0; 3], [11.0, 0.0, 0.0]], 2.0),
    ("G52 Y5|G0 Y0|G1 X1|G52 Y0|G1 Y0", [[0.0; 3], [1.0, 5.0, 0.0]], 6.0),
    ("G0 X4|G10 L20 P0 X1|G1 X2|G53 G1 X9", [[4.0, 0.0, 0.0], [9.0, 0.0, 0.0]], 5.0),
    // Lathes.
    ("G18 G7 G0 X20|G1 W-3|U4|G8 X1", [[1.0, 0.0, -3.0], [12.0, 0.0, 0.0]], 16.0),
    ("G18 G7 G0 X4|G2 U4 W2 K2", [[2.0, 0.0, 0.0], [4.0, 0.0, 2.0]], PI),
    // An extruder that is switched.
    ("G1 X1|M101|G1 X3|M103|G1 X9", [[1.0, 0.0, 0.0], [3.0, 0.0, 0.0]], 2.0),
    ("M104 S200|M106 S255|M101|G1 X3|M103|G1 X9", [[0.0; 3], [3.0, 0.0, 0.0]], 3.0),
    // Codes beside a move, and axis words that are none.
    ("G1 X1|G43.1 Z25|X2", [[0.0; 3], [2.0, 0.0, 0.0]], 2.0),
    ("G43 H1 Z2|G1 X2", [[0.0, 0.0, 2.0], [2.0, 0.0, 2.0]], 2.0),
    ("G4 P1 G1 X1|M150 P2 G1 X2|M64 P1 X3", [[0.0; 3], [3.0, 0.0, 0.0]], 3.0),
    ("G1 X1|M92 X80|G130 X20|M117 GO G1 X9", [[0.0; 3], [1.0, 0.0, 0.0]], 1.0),
    ("G1 X1|M104 S200 X9|G1 X2", [[0.0; 3], [2.0, 0.0, 0.0]], 2.0),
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
fn what_is_left_out_or_guessed_is_named_and_takes_no_move_with_it() {
    for (lines, words, expected) in [
        ("G1 X1|G187 P3 X2", "G187", 2.0),
        ("G1 X1|G68 X9 R45", "G68", 1.0),
        ("G5 X9 I1 J1 P1 Q1|G1 X8", "G5", 1.0),
        ("o<a> sub|G1 X9|o<a> endsub|G1 X1", "subroutines", 1.0),
        ("#1=#5061|G1 X#1|G1 X1", "line 1", 1.0),
        ("G1 X[#7+1]", "#7", 1.0),
        ("G1 X3 U2|U9", "U, V and W", 3.0),
        ("M104 S220|G1 X1|X3 A1|X4 A0.5|G92 A0|X6 A0.1", "extruders", 4.0),
        ("G1 X1|X3 A90", "A, B and C", 3.0),
    ] {
        assert_warns(program(lines), words);
        assert_eq!(length(&scene(&program(lines))), expected, "{lines}");
    }
}

#[test]
fn the_first_view_frames_the_part_and_not_the_priming() {
    let part = "G0 X100 Y100 Z.2|G1 X110 E1|Y110 E1|G0 Z5|G1 X100 E1|Y100 E1";
    for start in [
        "G1 Y200 E9|;LAYER:0",
        ";LAYER_CHANGE|;TYPE:Custom|G1 Y200 E9|;TYPE:Wall",
        "G1 Y200 E9|G0 X1|G1 Y0 E9",
    ] {
        let print = scene(&program(&format!("M83|{start}|{part}")));
        let subject = print.subject().hull();
        assert_eq!(
            [subject.min, subject.max].map(|corner| corner.to_array()),
            [[100.0, 100.0, 0.2], [110.0, 110.0, 5.0]]
        );
        assert_eq!(bounds(&print)[0], [0.0; 3]);
    }
}

#[test]
fn flaws_are_named() {
    assert_warns(program("G1 X1|SET_FAN_SPEED SPEED=1|PURGE_LINE|G1 X#<_x>"), "line 3: `PURGE_LINE`");
    assert_warns(program("G1 X1|o100 endwhile"), "`o100 endwhile`");
    assert_refused("G91 G81 X1 R1 Z-2 L999999999", "limit");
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
