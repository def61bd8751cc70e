//! Reading images back from a terminal's protocols, with none of the code that wrote them.

use std::collections::HashMap;
use std::io::Cursor;

use base64::prelude::{BASE64_STANDARD, Engine};

#[derive(Clone, PartialEq)]
pub struct Pixels {
    pub size: [usize; 2],
    pub rgba: Vec<[u8; 4]>,
}

impl Pixels {
    /// The greatest difference in any channel of any pixel, and the mean over all of them.
    pub fn distance(&self, other: &Self) -> (u8, f64) {
        assert_eq!(self.size, other.size);
        let gaps =
            || self.rgba.as_flattened().iter().zip(other.rgba.as_flattened()).map(|(a, b)| a.abs_diff(*b));
        (gaps().max().unwrap(), gaps().map(f64::from).sum::<f64>() / (4 * self.rgba.len()) as f64)
    }
}

pub fn png(bytes: &[u8]) -> Pixels {
    let mut decoder = png::Decoder::new(Cursor::new(bytes));
    decoder.set_transformations(png::Transformations::ALPHA);
    let mut reader = decoder.read_info().unwrap();
    let mut samples = vec![0; reader.output_buffer_size().unwrap()];
    let info = reader.next_frame(&mut samples).unwrap();
    Pixels { size: [info.width as usize, info.height as usize], rgba: samples.as_chunks().0.to_vec() }
}

/// Decodes the first image in `text`. `protocol` is "kitty", "iterm2" or "sixel".
pub fn image(protocol: &str, text: &str) -> Pixels {
    match protocol {
        "kitty" => kitty(text),
        "iterm2" => png(&BASE64_STANDARD
            .decode(between(text, "\x1b]1337;File=", "\x07").split_once(':').unwrap().1)
            .unwrap()),
        _ => sixel(between(text, "\x1bP", "\x1b\\").split_once('q').unwrap().1),
    }
}

fn between<'a>(text: &'a str, start: &str, end: &str) -> &'a str {
    text.split_once(start).unwrap().1.split_once(end).unwrap().0
}

fn kitty(text: &str) -> Pixels {
    let mut data = String::new();
    for command in text.split("\x1b_G").skip(1) {
        let (keys, chunk) = between(command, "", "\x1b\\").split_once(';').unwrap();
        assert!(chunk.len() <= 4096 && keys.contains("a=T") == data.is_empty(), "{keys}");
        data += chunk;
        if keys.ends_with("m=0") {
            return png(&BASE64_STANDARD.decode(data).unwrap());
        }
    }
    panic!("the last chunk is missing");
}

fn sixel(mut data: &str) -> Pixels {
    let mut image = Pixels { size: [0; 2], rgba: Vec::new() };
    let mut registers = HashMap::new();
    let mut register = 0;
    let mut repeat = 1;
    let (mut x, mut y) = (0, 0);
    while let Some((&command, _)) = data.as_bytes().split_first() {
        let length = data[1..].bytes().take_while(|byte| byte.is_ascii_digit() || *byte == b';').count();
        let numbers: Vec<usize> = data[1..][..length].split(';').flat_map(str::parse).collect();
        data = &data[1 + length..];
        match (command, &numbers[..]) {
            (b'"', &[1, 1, width, height]) => {
                image = Pixels { size: [width, height], rgba: vec![[0; 4]; width * height] }
            }
            (b'#', &[entry @ 0..256, 2, red, green, blue]) => {
                registers
                    .insert(entry, [red, green, blue, 100].map(|percent| ((percent * 255 + 50) / 100) as u8));
            }
            (b'#', &[entry]) => register = entry,
            (b'!', &[count]) => repeat = count,
            (b'$', []) => x = 0,
            (b'-', []) => (x, y) = (0, y + 6),
            (b'?'..=b'~', []) => {
                assert!(x + repeat <= image.size[0]);
                for row in (0..6).filter(|row| (command - b'?') >> row & 1 == 1) {
                    image.rgba[(y + row) * image.size[0] + x..][..repeat].fill(registers[&register]);
                }
                x += repeat;
                repeat = 1;
            }
            _ => panic!("{} with {numbers:?}", command as char),
        }
    }
    image
}
