//! An orbiting view in a ratatui app of your own: `cargo run --example widget`. The arrows turn it, and q quits.

use clipview::{Orbit, OrbitState, Scene};
use ratatui::crossterm::event;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (scene, mut state) =
        (Scene::parse("(style: Shaded, nodes: [(shape: Torus)])")?, OrbitState::default());
    ratatui::run(|terminal| {
        loop {
            terminal
                .draw(|frame| frame.render_stateful_widget(Orbit::new(&scene), frame.area(), &mut state))?;
            match event::read()? {
                event::Event::Key(key) if key.code.is_char('q') => return Ok(()),
                other => _ = state.handle(&other),
            }
        }
    })
}
