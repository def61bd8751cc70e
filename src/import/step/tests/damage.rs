//! Files that are broken, and parts of files that cannot be drawn.

use super::{SPACER, part_of, spacer_and};
use crate::import::testing::{assert_refused, assert_survives_damage, assert_warns, open};

#[test]
fn a_damaged_file_is_refused_with_the_line_and_the_cause() {
    let changed = |from: &str, to: &str| SPACER.replace(from, to);
    let doubling: String =
        (200..240).map(|id| format!("#{id}=CLOSED_SHELL('',(#{0},#{0}));", id + 1)).collect();
    let cases = [
        (SPACER[..SPACER.find("#42=").unwrap() + 12].to_owned(), "38:1: the file is truncated"),
        (SPACER[..SPACER.find("#42=").unwrap()].to_owned(), "37:24: the file is truncated"),
        (
            changed("#42=CIRCLE('',#23", "#42=CIRCLE('',#777"),
            "38:15: this refers to entity #777, which is missing",
        ),
        (
            changed("#42=CIRCLE('',#23,6.)", "#42=SURFACE_CURVE('',#42)"),
            "38:22: the references through #42 form a cycle",
        ),
        (changed("#42=CIRCLE('',#23,6.", "#42=CIRCLE('',#23,six"), "38:19: expected a number in entity #42"),
        (changed("#42=CIRCLE('',#23,6.", "#42=CIRCLE('',#23"), "38:5: expected 3 values in entity #42"),
        (changed("#42=", "#41="), "38:1: entity #41 is defined twice"),
        (changed("#42=", "42="), "38:1: expected an entity"),
        (
            changed("#42=CIRCLE('',#23,6.", "#42=BEZIER_CURVE('',4000000000,(#32)"),
            "38:5: the degree is 4000000000, which is past the limit",
        ),
        (
            spacer_and("#200=NEXT_ASSEMBLY_USAGE_OCCURRENCE('','','',#4,#4,$);"),
            "11:4: the assembly has a cycle: #4",
        ),
        (
            part_of(
                "MANIFOLD_SOLID_BREP('',#200)",
                &format!("{doubling}#240=CLOSED_SHELL('{}',());", "x".repeat(9999)),
            ),
            "past the limit of 100 times",
        ),
        (changed("(#13),#11", "(#23),#11"), "no geometry"),
    ];
    for (file, words) in cases {
        assert_refused(file, words);
    }
}

#[test]
fn a_face_that_cannot_be_meshed_keeps_its_edges_and_is_named() {
    for (from, to, words) in [
        (
            "#93=CYLINDRICAL_SURFACE",
            "#93=OFFSET_SURFACE",
            "face #103 has only its edges: #93 is of a type that clipview does not read",
        ),
        (
            "#93=CYLINDRICAL_SURFACE('',#23,6.",
            "#93=CYLINDRICAL_SURFACE('',#23,7.",
            "face #103 has only its edges: its edges do not lie on",
        ),
        (
            "#93=CYLINDRICAL_SURFACE('',#23,6.",
            "#93=CYLINDRICAL_SURFACE('',#23,0.",
            "face #103 has only its edges: #93 has a radius",
        ),
        ("(#85,#86)", "(#85)", "face #103 has only its edges: its boundary encloses no part"),
        ("(#60,#64,#61,#65)", "(#60,#64,#61)", "face #102 has only its edges: its edges do not join up"),
    ] {
        let file = SPACER.replace(from, to);
        assert_warns(&file, words);
        let summary = open(&file).summary(0.0);
        assert!(summary.faces == 4 && summary.segments >= 16 && summary.volume.is_none(), "{summary:?}");
    }
}

#[test]
fn whatever_is_left_out_is_named() {
    assert_warns(
        spacer_and("#200=DOCUMENT_FILE('bolt.stp','',$,#1,'',$);"),
        "#200 refers to another file, bolt.stp",
    );
    assert_warns(spacer_and("#200=MANIFOLD_SOLID_BREP('',#14);"), "solid #200 is in no part's shape");
    assert_warns(
        spacer_and("#200=DRAUGHTING_CALLOUT('',());#201=DRAUGHTING_CALLOUT('',());"),
        "tolerances, such as #200",
    );
    assert_warns(
        spacer_and("#200=CSG_SOLID('',#14);").replace("(#13),#11", "(#13,#200),#11"),
        "#200 is of a type",
    );
    assert_warns(SPACER.replace("#45=LINE", "#45=CLOTHOID"), "edge #54 is drawn straight: #45 is of a type");
}

#[test]
fn no_damage_makes_the_reader_panic() {
    let swept = "SURFACE_OF_REVOLUTION('',<QUASI_UNIFORM_CURVE('',2,(#30,#32,#31),.U.,.F.,.F.)>,<AXIS1_PLACEMENT('',#20,#22)>)";
    let walls = ["CYLINDRICAL_SURFACE('',#23,10.)", "TOROIDAL_SURFACE('',#24,2.,8.)", swept];
    let file =
        |wall: &str| spacer_and(&format!("#200={wall};")).replace("(#84),#92", "(#84),#200").into_bytes();
    assert_survives_damage(walls.map(file).into());
}
