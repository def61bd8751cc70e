//! Sixel. The image goes in bands six pixels high, and a band in one pass for each of its colours.
//! In a pass, one character says which of a column's six pixels have the colour.

use super::{Image, Palette};
use crate::color::Rgb;

pub(crate) const BAND_HEIGHT: u32 = 6;

/// The pixels of one column of a band that have one colour. The lowest bit is the top.
#[derive(Clone, Copy)]
struct Sixel {
    column: usize,
    bits: u8,
}

/// A pixel is painted unless it is wholly transparent.
pub(crate) fn to_sixel(image: &Image, most_colors: usize) -> Vec<u8> {
    let mut palette = Palette::of(image, most_colors);

    // Pixels that are not painted stay as they are, and pixels are square.
    let mut out = format!("\x1bP0;1q\"1;1;{};{}", image.width, image.height).into_bytes();
    for (entry, Rgb(color)) in palette.colors.iter().enumerate() {
        let [red, green, blue] = color.map(|channel| (100 * u32::from(channel) + 127) / 255);
        out.extend(format!("#{entry};2;{red};{green};{blue}").bytes());
    }
    let (width, is_opaque) = (image.width as usize, image.is_opaque());
    let mut passes = vec![Vec::new(); palette.colors.len()];
    for (index, band) in image.pixels.chunks(width * BAND_HEIGHT as usize).enumerate() {
        out.extend((index > 0).then_some(b'-'));
        separate(band, width, &mut palette, &mut passes);
        // It is shorter to paint the commonest colour all over, and the rest on top of it.
        if is_opaque {
            let bits = (1 << (band.len() / width)) - 1;
            passes[0] = (0..width).map(|column| Sixel { column, bits }).collect();
        }
        for (entry, pass) in passes.iter().enumerate().filter(|(_, pass)| !pass.is_empty()) {
            write_pass(&mut out, entry, pass);
        }
    }
    out.extend(b"\x1b\\");
    out
}

fn separate(band: &[[u8; 4]], width: usize, palette: &mut Palette, passes: &mut [Vec<Sixel>]) {
    passes.iter_mut().for_each(Vec::clear);
    let rows: Vec<&[[u8; 4]]> = band.chunks(width).collect();
    for column in 0..width {
        // Most columns are of one colour, and are done in one step.
        let is_even = rows.iter().all(|row| row[column] == band[column]);
        let (taken, bits) = if is_even { (1, (1 << rows.len()) - 1) } else { (rows.len(), 1) };
        for (height, row) in rows[..taken].iter().enumerate().filter(|(_, row)| row[column][3] > 0) {
            let pass = &mut passes[usize::from(palette.entry_of(row[column]))];
            match pass.last_mut() {
                Some(last) if last.column == column => last.bits |= bits << height,
                _ => pass.push(Sixel { column, bits: bits << height }),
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
    if length > 3 {
        out.push(b'!');
        write_number(out, length);
        out.push(b'?' + bits);
    } else {
        out.extend(std::iter::repeat_n(b'?' + bits, length));
    }
}

/// A frame has tens of thousands, and `write!` would take most of its time.
fn write_number(out: &mut Vec<u8>, number: usize) {
    if number >= 10 {
        write_number(out, number / 10);
    }
    out.push(b'0' + (number % 10) as u8);
}
