//! The formats that `render` can write, and the file extensions that select them.

use std::path::Path;

use clap::ValueEnum;

use crate::error::Error;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(super) enum OutputFormat {
    Text,
    Ansi,
    Svg,
    Json,
    Png,
    Gif,
    Kitty,
    Sixel,
    Iterm2,
}

impl OutputFormat {
    pub(super) fn of_path(path: &Path) -> Result<Self, Error> {
        match path.extension().unwrap_or_default().to_string_lossy().to_lowercase().as_str() {
            "ans" => Ok(Self::Ansi),
            "six" => Ok(Self::Sixel),
            other @ ("jpg" | "jpeg" | "pdf" | "ron" | "obj" | "stl" | "ply" | "gltf" | "glb") => {
                Err(Error::new(format_args!(
                    "clipview does not write .{other} files; use .txt, .ansi, .svg, .json, .png or .gif"
                ))
                .in_file(path.display()))
            }
            other => Ok(Self::from_str(other, true).unwrap_or(Self::Text)),
        }
    }

    pub(super) fn has_pixels(self) -> bool {
        !matches!(self, Self::Text | Self::Ansi | Self::Svg | Self::Json)
    }

    pub(super) fn is_binary(self) -> bool {
        matches!(self, Self::Png | Self::Gif)
    }
}
