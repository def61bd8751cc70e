//! A snapshot test of a scene, as your own crate would have it: `cargo test --example snapshot`.

use clipview::{Canvas, Error, Scene, Style, View};

fn picture() -> Result<String, Error> {
    // With a file of your own, this is `Scene::load("scenes/part.ron")?`.
    let scene = Scene::parse("(nodes: [(shape: Cube)])")?;
    let mut canvas = Canvas::new(20, 8)?;
    clipview::render(&scene, &View::new(&scene).with_style(Style::Hidden), &mut canvas);
    Ok(canvas.to_string())
}

fn main() -> Result<(), Error> {
    print!("{}", picture()?);
    Ok(())
}

#[test]
fn the_cube_looks_as_it_did() {
    insta::assert_snapshot!(picture().unwrap());
}
