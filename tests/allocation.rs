//! A steady frame allocates nothing that grows with the model.

use clipview::{Canvas, Scene, Style, View, render};

#[test]
fn a_larger_model_allocates_no_more_in_a_frame() {
    for style in [Style::Wire, Style::Points, Style::Hidden, Style::Shaded] {
        let [small, large] = [40, 200].map(|segments| {
            let scene =
                Scene::parse(format!("(nodes: [(shape: Torus(segments: {segments}, sides: {segments}))])"))
                    .unwrap();
            let (view, mut canvas) = (View::new(&scene).with_style(style), Canvas::new(80, 24).unwrap());
            render(&scene, &view, &mut canvas);
            allocation_counter::measure(|| _ = render(&scene, &view, &mut canvas)).bytes_total
        });
        assert!(large <= small + 16_384, "{style:?}: {small} bytes, and then {large}");
    }
}
