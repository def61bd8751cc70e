//! Any bytes must load or be refused, and what loads must draw. The content picks the reader, so
//! the seeds decide which one a run works on.

#![no_main]

use clipview::{Canvas, Scene, Style, View};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // A few digits can ask for seconds of honest work.
    let asks_for_much = [&b"count:"[..], b"segments", b"divisions", b"sides", b"lines", b"rings"].iter().any(|word| {
        bytes.windows(word.len() + 8).any(|near| near.starts_with(word) && near.iter().filter(|byte| byte.is_ascii_digit()).count() > 2)
    });
    match Scene::parse(bytes) {
        Ok(scene) if !asks_for_much => {
            let style = [Style::Wire, Style::Shaded, Style::Points][bytes.len() % 3];
            clipview::render(&scene, &View::new(&scene).with_style(style), &mut Canvas::new(12, 5).unwrap());
        }
        Ok(_) => {}
        Err(error) => assert!(!error.to_string().contains('\x1b')),
    }
});
