//! Sixel. The image goes in bands six pixels high, and a band in one pass for each of its colours.
//! In a pass, one character says which of a column's six pixels have the colour.

use rayon::iter::ParallelIterator;
use rayon::slice::ParallelSlice;

use super::palette::{RUN_LENGTH, is_uniform};
use super::{Image, Palette};
use crate::color::Rgb;

pub(crate) const BAND_HEIGHT: u32 = 6;
/// Konsole shows register 255 as transparent.
const MAX_REGISTERS: usize = 255;

/// The pixels of one column of a band that have one colour. The lowest bit is the top.
#[derive(Clone, Copy)]
struct Sixel {
    column: usize,
    bits: u8,
}

/// A pixel is painted unless it is wholly transparent.
pub(crate) fn to_sixel(image: &Image, max_colors: usize) -> Vec<u8> {
    // Konsole paints the other pixels with register 0. So it holds the colour that they have under their alpha.
    let unpainted = if image.is_opaque() { None } else { image.pixels.iter().find(|pixel| pixel[3] == 0) };
    let unpainted = unpainted.map(|&[red, green, blue, _]| Rgb([red, green, blue]));
    let (is_opaque, first_register) = (unpainted.is_none(), usize::from(unpainted.is_some()));
    let palette = Palette::of(image, max_colors.min(MAX_REGISTERS) - first_register);

    // Pixels that are not painted stay as they are, and pixels are square.
    let mut out = format!("\x1bP0;1q\"1;1;{};{}", image.width, image.height).into_bytes();
    for (entry, Rgb(color)) in unpainted.iter().chain(&palette.colors).enumerate() {
        let [red, green, blue] = color.map(|channel| (100 * u32::from(channel) + 127) / 255);
        out.extend(format!("#{entry};2;{red};{green};{blue}").bytes());
    }
    let width = image.width as usize;
    let encode_band = |passes: &mut Vec<Vec<Sixel>>, band: &[[u8; 4]]| {
        let mut out = Vec::new();
        // It is shorter to paint the commonest colour all over, and the rest on top of it.
        if is_opaque {
            out.extend(b"#0");
            write_run(&mut out, (1 << (band.len() / width)) - 1, width);
            out.push(b'$');
        }
        split_into_passes(band, width, &palette, is_opaque.then_some(0), passes);
        for (entry, pass) in passes.iter().enumerate().filter(|(_, pass)| !pass.is_empty()) {
            write_pass(&mut out, first_register + entry, pass);
        }
        out
    };
    let bands = image.pixels.par_chunks(width * BAND_HEIGHT as usize);
    let new_passes = || vec![Vec::new(); palette.colors.len()];
    out.extend(bands.map_init(new_passes, encode_band).collect::<Vec<Vec<u8>>>().join(&b'-'));
    out.extend(b"\x1b\\");
    out
}

/// Sorts a band's pixels into one pass for each palette entry, except the entry that is `painted` already.
fn split_into_passes(
    band: &[[u8; 4]],
    width: usize,
    palette: &Palette,
    painted: Option<u8>,
    passes: &mut [Vec<Sixel>],
) {
    passes.iter_mut().for_each(Vec::clear);
    let rows: Vec<&[[u8; 4]]> = band.chunks(width).collect();
    let entry_of = |pixel: [u8; 4]| {
        let entry = if pixel[3] > 0 { Some(palette.entry_of(pixel)) } else { None };
        if entry == painted { None } else { entry }
    };
    for columns in (0..width).step_by(RUN_LENGTH).map(|first| first..width.min(first + RUN_LENGTH)) {
        if rows.iter().all(|row| is_uniform(&row[columns.clone()]) && entry_of(row[columns.start]).is_none())
        {
            continue;
        }
        for column in columns {
            for (height, row) in rows.iter().enumerate() {
                let Some(entry) = entry_of(row[column]) else { continue };
                let pass = &mut passes[usize::from(entry)];
                match pass.last_mut() {
                    Some(last) if last.column == column => last.bits |= 1 << height,
                    _ => pass.push(Sixel { column, bits: 1 << height }),
                }
            }
        }
    }
}

fn write_pass(out: &mut Vec<u8>, entry: usize, pass: &[Sixel]) {
    out.push(b'#');
    write_number(out, entry);
    let mut reached = 0;
    for run in pass.chunk_by(|left, right| left.column + 1 == right.column && left.bits == right.bits) {
        write_run(out, 0, run[0].column - reached);
        write_run(out, run[0].bits, run.len());
        reached = run[0].column + run.len();
    }
    out.push(b'$');
}

fn write_run(out: &mut Vec<u8>, bits: u8, length: usize) {
    debug_assert!(bits < 1 << BAND_HEIGHT);
    if length > 3 {
        out.push(b'!');
        write_number(out, length);
        out.push(b'?' + bits);
    } else {
        out.extend(std::iter::repeat_n(b'?' + bits, length));
    }
}

/// A frame has tens of thousands of numbers, and `write!` would take most of its time.
fn write_number(out: &mut Vec<u8>, number: usize) {
    if number >= 10 {
        write_number(out, number / 10);
    }
    out.push(b'0' + (number % 10) as u8);
}
