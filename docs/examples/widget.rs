//! A scene as a widget in a ratatui app of your own: `cargo run --example widget`.

use std::error::Error;
use std::io::stdout;

use clipview::{Canvas, Scene, Theme, View};
use ratatui::backend::CrosstermBackend;
use ratatui::widgets::Block;
use ratatui::{Terminal, crossterm};

fn main() -> Result<(), Box<dyn Error>> {
    let scene = Scene::parse("(style: Hidden, nodes: [(shape: Torus)])")?;
    crossterm::terminal::enable_raw_mode()?;
    crossterm::execute!(stdout(), crossterm::terminal::EnterAlternateScreen)?;
    let result = show(&scene);
    crossterm::execute!(stdout(), crossterm::terminal::LeaveAlternateScreen)?;
    crossterm::terminal::disable_raw_mode()?;
    result
}

fn show(scene: &Scene) -> Result<(), Box<dyn Error>> {
    let mut terminal = Terminal::new(CrosstermBackend::new(stdout()))?;
    let (mut view, theme) = (View::new(scene), Theme::default());
    loop {
        terminal.draw(|frame| {
            let border = Block::bordered().title(" Space tilts it; any other key quits ");
            let area = border.inner(frame.area());
            frame.render_widget(border, frame.area());
            if let Ok(mut canvas) = Canvas::new(area.width, area.height) {
                clipview::render(scene, &view, &mut canvas);
                frame.render_widget(canvas.picture(&theme), area);
            }
        })?;
        match crossterm::event::read()?.as_key_press_event() {
            Some(key) if key.code.is_char(' ') => view = view.orbit(0.0, 10.0),
            Some(_) => return Ok(()),
            None => {}
        }
    }
}
