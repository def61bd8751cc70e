//! The colours of layers and entities.

use super::record::Record;
use crate::color::{Paint, Rgb};

const BY_BLOCK: i64 = 0;
const BY_LAYER: i64 = 256;
const WHITE: Rgb = Rgb([255; 3]);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum EntityColor {
    ByLayer,
    /// The colour of the reference to the block that the entity is in.
    ByBlock,
    Own(Paint),
}

impl EntityColor {
    pub(super) fn of(record: Record<'_>) -> Self {
        // A layer that is off has its index negated.
        let rgb = match (record.numbers(420).next(), record.number_or(62, BY_LAYER as f64).abs() as i64) {
            (Some(packed), _) => {
                let [_, channels @ ..] = (packed as i64 as u32).to_be_bytes();
                Rgb(channels)
            }
            (None, BY_BLOCK) => return Self::ByBlock,
            (None, BY_LAYER..) => return Self::ByLayer,
            (None, index) => indexed(index as u8),
        };
        // Black and white both mean whatever shows on the background.
        Self::Own(if rgb == WHITE || rgb == Rgb([0; 3]) { Paint::default() } else { Paint::Rgb(rgb) })
    }

    /// `None` means that the node inherits its parent's paint.
    pub(super) fn paint(self) -> Option<Paint> {
        match self {
            Self::Own(paint) => Some(paint),
            Self::ByLayer | Self::ByBlock => None,
        }
    }
}

/// AutoCAD's palette: nine named colours, 24 hues in five shades and two strengths, and six greys.
fn indexed(index: u8) -> Rgb {
    match index {
        1..=6 => from_hue(60.0 * f32::from(index - 1), 1.0, 1.0),
        8 => Rgb([128; 3]),
        9 => Rgb([192; 3]),
        10..=249 => {
            let shade = [1.0, 0.8, 0.6, 0.5, 0.3][usize::from(index % 10 / 2)];
            from_hue(15.0 * f32::from(index / 10 - 1), if index.is_multiple_of(2) { 1.0 } else { 0.5 }, shade)
        }
        250..=254 => Rgb([51 + 41 * (index - 250); 3]),
        _ => WHITE,
    }
}

fn from_hue(degrees: f32, saturation: f32, value: f32) -> Rgb {
    let [red, green, blue, _] = csscolorparser::Color::from_hsva(degrees, saturation, value, 1.0).to_rgba8();
    Rgb([red, green, blue])
}
