//! SVG on paper, read back and measured.

use crate::common::{folder_with, run, run_in_empty_folder};

const BRICK: &str = "(shape: Cube, transform: [Scale(60, 35, 40)])";

type Polyline = Vec<[f64; 2]>;

fn svg(options: &str, nodes: &str) -> String {
    let scene = format!("(style: Outline, nodes: [{nodes}])");
    let done = run_in_empty_folder(&format!("render - --format svg {options}"), &scene);
    assert_eq!(done.status, 0, "{}", done.errors);
    done.out
}

fn paths(svg: &str) -> Vec<Polyline> {
    let point =
        |text: &str| text.split_once(' ').map(|(x, y)| [x, y].map(|number| number.parse().unwrap())).unwrap();
    let data = svg.split("<path d=\"").skip(1).map(|rest| rest.split('"').next().unwrap());
    data.flat_map(|data| data.split('M').skip(1))
        .map(|path| path.trim_end_matches('Z').split('L').map(point).collect())
        .collect()
}

fn layer<'a>(svg: &'a str, words: &str) -> &'a str {
    svg.split("<g ").find(|layer| layer.contains(words)).unwrap_or_else(|| panic!("{words}: {svg}"))
}

fn length(paths: &[Polyline]) -> f64 {
    paths
        .iter()
        .flat_map(|path| path.windows(2))
        .map(|pair| (pair[1][0] - pair[0][0]).hypot(pair[1][1] - pair[0][1]))
        .sum()
}

/// Left, top, right and bottom.
fn bounds(paths: &[Polyline]) -> [f64; 4] {
    let along = |axis: usize| paths.iter().flatten().map(move |point| point[axis]);
    [
        along(0).fold(f64::MAX, f64::min),
        along(1).fold(f64::MAX, f64::min),
        along(0).fold(f64::MIN, f64::max),
        along(1).fold(f64::MIN, f64::max),
    ]
}

#[test]
fn a_view_is_true_to_its_scale_or_fitted_to_its_margin() {
    for (options, page, expected) in [
        ("--view top --scale 1:1", "80mm\" height=\"60mm", [10.0, 10.0, 70.0, 50.0]),
        ("--view left --scale 1:2 --page 100x50", "100mm\" height=\"50mm", [40.0, 16.25, 60.0, 33.75]),
        ("--view top --page a4 --margin 15", "210mm\" height=\"297mm", [15.0, 88.5, 195.0, 208.5]),
    ] {
        let svg = svg(options, BRICK);
        assert!(svg.contains(page), "{svg}");
        assert_eq!(bounds(&paths(&svg)), expected);
    }
}

#[test]
fn a_file_in_inches_is_as_long_as_it_says() {
    let dxf = "0 SECTION 2 HEADER 9 $INSUNITS 70 1 0 ENDSEC 0 SECTION 2 ENTITIES 0 LINE 10 0 20 0 11 2 21 0 0 ENDSEC 0 EOF ".replace(' ', "\n");
    let svg = run_in_empty_folder("render - --format svg --scale 1:1", &dxf).out;
    assert!((length(&paths(&svg)) - 50.8).abs() < 1e-9);
    assert!(run_in_empty_folder("check -", &dxf).out.contains("2 x 0 x 0 in"));
}

#[test]
fn what_cannot_be_plotted_is_refused_with_what_would_do() {
    for (options, words) in [
        (
            "--format svg --view top --scale 5:1 --page a4",
            "300 x 200 mm, and the page has room for 190 x 277 mm; it would fit at --scale 2:1",
        ),
        ("--format svg --sheet --scale 5:1", "--scale 1:1"),
        ("--format svg --page 20x20", "leaves no room"),
        ("--format svg --sheet --page 50x50", "too small"),
        ("--format svg --scale 0:1", "such as 1:2"),
        ("--format svg --keep above", "--section"),
        ("--unit furlong", "mm, cm, m, in"),
        ("--page a4", "need --format svg"),
        ("--section w=1", "such as z=3"),
    ] {
        let refused = run_in_empty_folder(&format!("render - {options}"), &format!("(nodes: [{BRICK}])"));
        assert!(refused.status == 2 && refused.errors.contains(words), "{options}: {}", refused.errors);
    }
}

#[test]
fn hidden_lines_are_dashes_in_a_layer_of_their_own() {
    let svg =
        svg("--view front --scale 1:1 --hidden-lines dashed", &format!("{BRICK}, (shape: Cube(size: 20))"));
    let visible = paths(layer(&svg, "label=\"1\""));
    let hidden = paths(layer(&svg, "label=\"2 hidden\""));
    assert!(
        (length(&visible) - 190.0).abs() < 0.01 && (length(&hidden) / 80.0 - 2.0 / 3.0).abs() < 0.02,
        "{svg}"
    );
    assert!(hidden.chunks(1).all(|dash| length(dash) <= 2.101));
}

#[test]
fn a_cut_is_hatched_and_a_darker_face_more_closely() {
    let cut = svg("--view front --scale 1:1 --section z=5", BRICK);
    let hatching = length(&paths(layer(&cut, "#e5484d"))) - 190.0;
    assert!((hatching * 1.8 / (60.0 * 35.0) - 1.0).abs() < 0.01, "{hatching}");

    let tone = |degrees: i32| {
        let sheet = format!(
            "(shape: Mesh(vertices: [(0, 0), (50, 0), (50, 50), (0, 50)], faces: [[0, 1, 2, 3]]), transform: [RotateX({degrees})])"
        );
        let height = 50.0 * f64::from(degrees).to_radians().cos();
        let drawn = length(&paths(&svg("--view front --scale 1:1 --style shaded --hatch", &sheet)));
        (drawn - 100.0 - 2.0 * height) * 0.9 / (50.0 * height)
    };
    let tones = [-50, 0, 15, 32, 70].map(tone);
    assert!(
        tones.iter().zip([0.0, 0.25, 0.5, 1.0, 1.5]).all(|(tone, expected)| (tone - expected).abs() < 0.03),
        "{tones:?}"
    );
}

#[test]
fn a_seam_goes_round_a_bar_where_it_enters_a_block() {
    let nodes = "(shape: Cube(size: 40)), (shape: Cube, transform: [Scale(10, 10, 60), Translate(1, 2, 0)])";
    let [without, with] = ["", "--seams"]
        .map(|option| length(&paths(&svg(&format!("--view iso --scale 1:1 {option}"), nodes))));
    // Two of the seam's four sides are in sight, and an isometric view shortens every axis alike.
    assert!((with - without - 20.0 * (2.0_f64 / 3.0).sqrt()).abs() < 0.01, "{with} {without}");
}

#[test]
fn faces_hide_a_fill() {
    let fill = "(color: \"red\", shape: Polygon(fill: true, rings: [[(0, -30, -25), (50, -30, -25), (50, 30, -25), (0, 30, -25)]]))";
    let svg = svg("--view front --scale 1:1", &format!("{BRICK}, {fill}"));
    let rings = paths(svg.lines().find(|line| line.contains("evenodd")).unwrap());
    let sides = rings.iter().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
    let area: f64 = sides.map(|(from, to)| (from[0] * to[1] - from[1] * to[0]) / 2.0).sum();
    assert!((area.abs() - (3000.0 - 30.0 * 35.0)).abs() < 10.0, "{area}");
}

#[test]
fn the_pen_has_a_width_a_colour_and_a_shortest_stroke() {
    let nodes = "(color: \"red\", shape: Polyline(points: [(0, 0), (9, 0)])), (shape: Polyline(points: [(0, 1), (9, 1)])), (shape: Polyline(points: [(0, 2), (1, 2)]))";
    assert_eq!(svg("--scale 1:1", nodes).matches("groupmode=\"layer\"").count(), 2);
    let svg = svg("--scale 1:1 --pen-color black --pen-width 0.7 --min-stroke 2", nodes);
    assert!(
        svg.matches("<g ").count() == 1
            && svg.contains("stroke=\"#000000\" fill=\"none\" stroke-width=\"0.7\"")
    );
    assert_eq!(paths(&svg), [[[10.0, 11.0], [19.0, 11.0]], [[19.0, 12.0], [10.0, 12.0]]]);
}

#[test]
fn the_views_of_a_sheet_are_aligned_at_one_round_scale() {
    let svg = svg("--sheet --page a3", BRICK);
    assert!(svg.contains("width=\"420mm\" height=\"297mm\""));
    assert!(layer(&svg, " dimensions").contains("stroke-width=\"0.2\""));
    let outlines: Vec<[f64; 4]> = paths(layer(&svg, "stroke=\"#000000\" fill=\"none\" stroke-width=\"0.4\""))
        .chunks(1)
        .map(bounds)
        .collect();
    let of_size = |width: f64, height: f64| {
        let has_size = |[left, top, right, bottom]: &&[f64; 4]| {
            (right - left - width).abs() + (bottom - top - height).abs() < 0.01
        };
        outlines.iter().find(has_size).unwrap_or_else(|| panic!("{width} x {height}: {outlines:?}"))
    };
    let (front, top, right) = (of_size(120.0, 70.0), of_size(120.0, 80.0), of_size(80.0, 70.0));
    assert!(top[0] == front[0] && top[3] < front[1] && right[1] == front[1] && right[0] > front[2]);
}

#[test]
fn a_cut_that_faces_away_is_named_and_the_other_half_shows_it() {
    let scene = format!("(style: Outline, nodes: [{BRICK}])");
    let [below, above] = ["", "--keep above"].map(|keep| {
        run_in_empty_folder(&format!("render - --format svg --view back --section z=5 {keep}"), &scene)
    });
    assert!(below.errors.contains("--keep above") && above.errors.is_empty(), "{}", below.errors);
    assert!(paths(&above.out).len() > 20 + paths(&below.out).len());
}

#[test]
fn a_cracked_solid_has_a_cap_and_touching_parts_are_hatched_apart() {
    // One face has a vertex in the middle of an edge, and another face is missing, away from the cut.
    let cracked = "(shape: Mesh(vertices: [(0, 0, 0), (40, 0, 0), (0, 40, 0), (0, 0, 30), (0, 0, 13)], faces: [[0, 1, 3, 4], [0, 3, 2], [1, 2, 3]]))";
    let hatching =
        length(&paths(layer(&svg("--view front --scale 1:1 --section z=7.5", cracked), "#e5484d")));
    assert!(((hatching - 60.0 - 30.0 * 2.0_f64.sqrt()) * 1.8 / 450.0 - 1.0).abs() < 0.05, "{hatching}");

    let pair = svg(
        "--view front --scale 1:1 --section z=5",
        &format!("{BRICK}, (shape: Cube(size: 20), transform: [Translate(40, 0, 0)])"),
    );
    let slant = |color: &str| {
        let lines = paths(layer(&pair, color))
            .into_iter()
            .flat_map(|path| path.windows(2).map(<[_]>::to_vec).collect::<Vec<_>>());
        lines.map(|ends| (ends[1][0] - ends[0][0]) * (ends[1][1] - ends[0][1])).sum::<f64>()
    };
    assert!(slant("#e5484d") > 0.0 && slant("#1fa58a") < 0.0);
}

#[test]
fn a_unit_can_be_given_and_one_that_an_included_file_loses_is_named() {
    assert!(
        (length(&paths(&svg("--scale 1:1 --unit inches", "(shape: Polyline(points: [(0, 0), (2, 0)]))")))
            - 50.8)
            .abs()
            < 1e-9
    );
    let dxf =
        "0 SECTION 2 HEADER 9 $INSUNITS 70 1 0 ENDSEC 0 SECTION 2 ENTITIES 0 LINE 11 5 21 1 0 ENDSEC 0 EOF ";
    let (folder, scene) =
        (folder_with("part.dxf", &dxf.replace(' ', "\n")), "(nodes: [(shape: File(\"part.dxf\"))])");
    assert!(run(&folder, "render - --format svg --sheet", scene).errors.contains("--unit in"));
    assert_eq!(run(&folder, "render - --format svg --sheet --unit in", scene).errors, "");
    assert!(run(&folder, "check part.dxf --unit cm", "").out.contains("5 x 1 x 0 cm"));
}

#[test]
fn labels_stay_within_the_margin_and_dashes_within_the_limit() {
    let nodes = "(shape: Polyline(points: [(0, 0), (9, 9)])), (shape: Label(text: \"Origin\"))";
    let [left, .., bottom] = bounds(&paths(&svg("--page 100x100 --margin 20", nodes)));
    assert!(left >= 20.0 && bottom <= 80.0, "{left} {bottom}");

    let options = "render - --format svg --hidden-lines dashed --page 100000x100000 --pen-width 0.01";
    let refused = run_in_empty_folder(options, "(style: Hidden, nodes: [(shape: Sphere)])");
    assert!(refused.status == 2 && refused.errors.contains("dashes"), "{}", refused.errors);
}
