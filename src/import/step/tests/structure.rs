//! Assemblies, units, names, colours and what starts hidden.

use std::f64::consts::PI;
use std::sync::Arc;

use super::{SPACER, SPACER_AREA, SPACER_VOLUME, assert_measures, axes, part_of, point, spacer_and};
use crate::color::{Paint, Rgb};
use crate::import::testing::{assert_warns, open, paints, saved_variants};
use crate::testing::{bounds, image};
use crate::{Style, View};

/// An assembly, #200, whose shape is #201. Its unit is `unit`.
fn assembly(items: &str, unit: &str) -> String {
    format!(
        "#200=PRODUCT_DEFINITION('','',<PRODUCT_DEFINITION_FORMATION('','',<PRODUCT('7','Ger\\X2\\00E4\\X0\\t','',())>)>,#8);
        #201=SHAPE_REPRESENTATION('',({items}),<(GLOBAL_UNIT_ASSIGNED_CONTEXT(({unit}))REPRESENTATION_CONTEXT('',''))>);
        #202=SHAPE_DEFINITION_REPRESENTATION(<PRODUCT_DEFINITION_SHAPE('','',#200)>,#201);"
    )
}

fn usage(id: u32, representations: &str, placements: &str) -> String {
    format!(
        "#{id}=CONTEXT_DEPENDENT_SHAPE_REPRESENTATION(<(REPRESENTATION_RELATIONSHIP('','',{representations})
            REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION(<ITEM_DEFINED_TRANSFORMATION('','',{placements})>)
            SHAPE_REPRESENTATION_RELATIONSHIP())>,
        <PRODUCT_DEFINITION_SHAPE('','',<NEXT_ASSEMBLY_USAGE_OCCURRENCE('','','',#200,#4,$)>)>);"
    )
}

fn colored(id: u32, item: u32, color: &str) -> String {
    let fill =
        format!("<SURFACE_STYLE_FILL_AREA(<FILL_AREA_STYLE('',(<FILL_AREA_STYLE_COLOUR('',<{color}>)>))>)>");
    format!(
        "#{id}=STYLED_ITEM('',(<PRESENTATION_STYLE_ASSIGNMENT((<SURFACE_STYLE_USAGE(.BOTH.,<SURFACE_SIDE_STYLE('',({fill}))>)>))>),#{item});"
    )
}

#[test]
fn a_part_is_placed_the_same_however_the_file_says_it_and_is_shared() {
    // The spacer's top, #24, goes to x = 100, with its z along x.
    let target = axes(&point(100.0, 0.0, 0.0), "1.,0.,0.", "0.,1.,0.");
    let mapped = format!("#23,<MAPPED_ITEM('',<REPRESENTATION_MAP(#24,#12)>,{target})>");
    let in_place = usage(300, "#12,#201", "#23,#23");
    for entities in [
        assembly("#23", "#10") + &in_place + &usage(301, "#12,#201", &format!("#24,{target}")),
        assembly("#23", "#10") + &in_place + &usage(301, "#201,#12", &format!("{target},#24")),
        assembly(&mapped, "#10") + &in_place + "#301=NEXT_ASSEMBLY_USAGE_OCCURRENCE('','','',#200,#4,$);",
    ] {
        let scene = assert_measures(&spacer_and(&entities), 2.0 * SPACER_AREA, Some(2.0 * SPACER_VOLUME));
        assert_eq!(bounds(&scene), [[-10.0, -10.0, -10.0], [100.0, 10.0, 10.0]]);
        let top = &scene.world.root.parts.children[0].parts;
        let [first, second] = &top.children[0].parts.children[..] else { panic!("two components") };
        assert_eq!([&top.name, &first.parts.name], ["Gerät", "spacer"]);
        assert!(Arc::ptr_eq(&first.parts.children[0], &second.parts.children[0]));
    }
}

#[test]
fn parts_are_converted_to_the_unit_of_the_assembly() {
    let inch = "<(CONVERSION_BASED_UNIT('INCH',<LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(25.4),#10)>)LENGTH_UNIT()NAMED_UNIT(*))>";
    let scene = open(spacer_and(&(assembly("#23", inch) + &usage(300, "#12,#201", "#24,#24"))));
    assert_eq!(scene.summary(0.0).unit, Some("in"));
    assert_eq!(bounds(&scene), [[-0.393701, -0.393701, 7.685039], [0.393701, 0.393701, 8.0]]);
}

#[test]
fn angles_may_be_in_degrees() {
    let degree = "#300=(CONVERSION_BASED_UNIT('DEGREE',<PLANE_ANGLE_MEASURE_WITH_UNIT(PLANE_ANGLE_MEASURE(0.01745329252),\
        <(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))>)>)NAMED_UNIT(*)PLANE_ANGLE_UNIT());";
    let cone = part_of("ADVANCED_FACE('',(#80),<CONICAL_SURFACE('',#23,10.,30.)>,.T.)", degree);
    assert_measures(&cone.replace("((#10))", "((#10,#300))"), 200.0 * PI, None);
}

#[test]
fn a_face_has_its_own_colour_right_up_to_its_edges() {
    let red = colored(200, 13, "COLOUR_RGB('',1.,0.,0.)");
    assert_eq!(paints(&open(spacer_and(&red))), [Paint::Rgb(Rgb([255, 0, 0]))]);

    let scene = open(spacer_and(&(red + &colored(201, 101, "DRAUGHTING_PRE_DEFINED_COLOUR('green')"))));
    let picture = image(&scene, &View::new(&scene).with_style(Style::Shaded), 200);
    let count = |test: fn(u8, u8) -> bool| {
        picture.pixels.iter().filter(|&&[red, green, _, alpha]| alpha == 255 && test(red, green)).count()
    };
    let [red, green] = [
        count(|red, green| red > green.saturating_add(40)),
        count(|red, green| green > red.saturating_add(40)),
    ];
    assert!(red.min(green) > 2000 && count(|_, _| true) < (red + green) * 11 / 10, "{red} and {green}");
}

#[test]
fn invisible_bodies_and_construction_curves_start_hidden_and_are_not_measured() {
    let ball = "#200=MANIFOLD_SOLID_BREP('',<CLOSED_SHELL('',(<ADVANCED_FACE('',(),<SPHERICAL_SURFACE('',#23,50.)>,.T.)>))>);";
    for (entities, warning) in [
        (format!("{ball}#201=INVISIBILITY((<STYLED_ITEM('',(),#200)>));"), "marks #200 as invisible"),
        (
            format!("{ball}#201=INVISIBILITY((<PRESENTATION_LAYER_ASSIGNMENT('','',(#200))>));"),
            "marks #200 as invisible",
        ),
        ("#200=GEOMETRIC_CURVE_SET('',(<CIRCLE('',#23,50.)>));".to_owned(), "curves start hidden"),
    ] {
        let file = spacer_and(&entities).replace("(#13),#11", "(#13,#200),#11");
        assert_warns(&file, warning);
        let scene = open(&file);
        assert_eq!(bounds(&scene)[1], [10.0, 10.0, 8.0]);
        assert!(
            scene.world.root.parts.children[0].parts.children[0].parts.children[1].parts.withheld.is_some()
        );
    }
    assert_measures(&spacer_and("#200=INVISIBILITY((#13));"), SPACER_AREA, Some(SPACER_VOLUME));
}

#[test]
fn a_file_opens_however_it_was_saved_and_without_products() {
    let bare = SPACER
        .lines()
        .filter(|line| !line.contains("PRODUCT") && !line.starts_with("#6="))
        .collect::<Vec<_>>()
        .join("\n");
    let unset =
        spacer_and("#200=SHAPE_DEFINITION_REPRESENTATION(#5,$);#201=INVISIBILITY((<STYLED_ITEM('',(),$)>));");
    let spaced = SPACER.replace(",#", " , /* ;' */\n #").replace("=", " = ");
    for bytes in saved_variants(SPACER).into_iter().chain([
        bare.into(),
        spaced.into(),
        unset.into(),
        format!("/* a */{SPACER}").into(),
    ]) {
        assert_eq!(bounds(&open(bytes)), [[-10.0, -10.0, 0.0], [10.0, 10.0, 8.0]]);
    }
}
