//! PNG, GIF and the terminals' protocols: all must carry the same picture.

use std::fs;

use tempfile::TempDir;

use crate::common::{command, folder_with, run, run_in_empty_folder};
use crate::decode::{self, Pixels};

/// The picture has odd sides, and a height that is not a whole number of sixel bands.
const SHADED: &str = "primitives --style shaded --pixels 321x203";

fn render(arguments: &str) -> Vec<u8> {
    let output = command(&TempDir::new().unwrap(), &format!("render {arguments}")).output().unwrap();
    assert!(
        output.status.success() && output.stderr.is_empty(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    output.stdout
}

fn png(arguments: &str) -> Pixels {
    decode::png(&render(&format!("{arguments} --format png")))
}

fn printed(arguments: &str, protocol: &str) -> Pixels {
    decode::image(protocol, &String::from_utf8(render(&format!("{arguments} --format {protocol}"))).unwrap())
}

/// The frames, and how long they last in hundredths of a second.
fn gif(arguments: &str) -> (Vec<Pixels>, u16) {
    let mut options = gif::DecodeOptions::new();
    options.set_color_output(gif::ColorOutput::RGBA);
    let bytes = render(&format!("{arguments} --format gif"));
    let frames: Vec<gif::Frame> =
        options.read_info(&bytes[..]).unwrap().into_iter().map(Result::unwrap).collect();
    assert!(frames.iter().all(|frame| frame.palette.is_none()), "one palette serves them all");
    let pixels = |frame: &gif::Frame| Pixels {
        size: [frame.width.into(), frame.height.into()],
        rgba: frame.buffer.as_chunks().0.to_vec(),
    };
    (frames.iter().map(pixels).collect(), frames.iter().map(|frame| frame.delay).sum())
}

#[track_caller]
fn assert_alike_but_for_the_palette(actual: &Pixels, expected: &Pixels) {
    let (greatest, mean) = actual.distance(expected);
    assert!(greatest <= 64 && mean < 1.0, "by up to {greatest}, and {mean} on average");
}

#[test]
fn a_png_is_transparent_unless_a_background_is_asked_for() {
    let bare = png(SHADED);
    assert_eq!((bare.size, bare.rgba[0][3]), ([321, 203], 0));
    assert!(bare.rgba.iter().filter(|pixel| pixel[3] == 255).count() > 1000);
    assert_eq!(png(&format!("{SHADED} --background")).rgba[0], [255; 4]);
    assert_eq!(png(&format!("{SHADED} --background --theme night")).rgba[0], [0x14, 0x16, 0x1f, 255]);
    assert_eq!(png("tower --size 20x5").size, [160, 80]);
}

#[test]
fn each_protocol_carries_the_pngs_pixels() {
    let opaque = format!("{SHADED} --background --theme night");
    for arguments in [SHADED, &opaque, "tower --pixels 1x1"] {
        let expected = png(arguments);
        assert!(printed(arguments, "kitty") == expected && printed(arguments, "iterm2") == expected);
    }
    assert_alike_but_for_the_palette(&printed(&opaque, "sixel"), &png(&opaque));
}

#[test]
fn sixel_paints_nothing_where_the_png_is_transparent() {
    for (sixel, png) in printed(SHADED, "sixel").rgba.iter().zip(png(SHADED).rgba) {
        assert!(sixel[3] == png[3] || (1..255).contains(&png[3]));
    }
}

#[test]
fn a_gif_is_one_turn() {
    let (frames, hundredths) = gif(&format!("{SHADED} --frames 12"));
    assert_eq!((frames.len(), hundredths), (12, 400));
    // The last frame is not among those that the palette was made from.
    for frame in [0, 11] {
        assert_alike_but_for_the_palette(
            &frames[frame],
            &png(&format!("{SHADED} --background --orbit {},0", 30 * frame)),
        );
    }
}

#[test]
fn a_gif_of_keyframes_is_one_loop_of_them() {
    let keyframes = "(nodes: [(shape: Cube, keyframes: [(time: 0), (time: 2, translate: (2, 0, 0))])])";
    let folder = folder_with("a.ron", keyframes);
    let scene = format!("{} --pixels 90x60 --background", folder.path().join("a.ron").display());
    let (frames, hundredths) = gif(&format!("{scene} --frames 4"));
    assert_eq!(hundredths, 200);
    assert_alike_but_for_the_palette(&frames[3], &png(&format!("{scene} --time 1.5")));
}

#[test]
fn the_bytes_do_not_depend_on_the_threads() {
    for format in ["png", "sixel", "gif --frames 2"] {
        let [one, three] = [1, 3]
            .map(|threads| render(&format!("city --pixels 200x120 --threads {threads} --format {format}")));
        assert!(one == three, "{format}");
    }
}

#[test]
fn a_png_is_compared_by_its_pixels() {
    let folder = TempDir::new().unwrap();
    let render = |options: &str| run(&folder, &format!("render tower {options}"), "");
    assert_eq!(render("--pixels 90x60 -o a.png").status, 0);
    fs::write(folder.path().join("cut.png"), &fs::read(folder.path().join("a.png")).unwrap()[..99]).unwrap();
    for (options, status, words) in [
        ("--pixels 90x60 --compare a.png", 0, ""),
        ("--pixels 90x60 --compare a.png --zoom 2", 1, "Pixels that differ"),
        ("--pixels 60x90 --compare a.png", 1, "The file is 90x60 and the frame is 60x90"),
        ("--pixels 90x60 --compare cut.png", 2, "cut.png"),
    ] {
        let run = render(options);
        assert!(run.status == status && (run.out + &run.errors).contains(words), "{options}");
    }
}

#[test]
fn what_is_too_large_or_makes_no_sense_is_refused_before_anything_is_read() {
    let folder = TempDir::new().unwrap();
    for (options, words) in [
        ("-o a.png --pixels 60000x60000", "limit"),
        ("-o a.png --size 2000x2000", "limit"),
        ("-o a.gif --pixels 4000x4000 --frames 100", "limit"),
        ("-o a.gif --frames 0", "--frames"),
        ("-o a.png --frames 9", "--format gif"),
        ("--pixels 90x60", "--format png"),
    ] {
        let run = run(&folder, &format!("render missing.ron {options}"), "");
        assert!(run.status == 2 && run.errors.contains(words), "{options}: {}", run.errors);
    }
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
}

#[test]
fn bench_draws_pixels() {
    let run = run_in_empty_folder("bench tower --frames 2 --pixels 90x60", "");
    assert!(run.status == 0 && run.out.contains("90x60 pixels"), "{}", run.out);
}
