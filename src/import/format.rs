//! What a file is: by its content first, and by its extension second.

use std::path::Path;

use super::stl::{announced_length, is_overlong};
use super::text::decode;
use super::{dxf, foreign, gcode, off, points};
use crate::error::Error;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Scene,
    Model(ModelFormat),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ModelFormat {
    Obj,
    AsciiStl,
    BinaryStl,
    Ply,
    Gltf,
    Svg,
    GCode,
    Points,
    Off,
    ThreeMf,
    Dxf,
}

impl ModelFormat {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Obj => "OBJ",
            Self::AsciiStl | Self::BinaryStl => "STL",
            Self::Ply => "PLY",
            Self::Gltf => "glTF",
            Self::Svg => "SVG",
            Self::GCode => "G-code",
            Self::Points => "point",
            Self::Off => "OFF",
            Self::ThreeMf => "3MF",
            Self::Dxf => "DXF",
        }
    }
}

const SNIFFED_BYTES: usize = 16_384;
const KNOWN: &str = "clipview reads scenes in RON, lists of points, and OBJ, STL, PLY, OFF, 3MF, glTF, SVG, DXF and G-code files";

impl Format {
    pub(crate) fn detect(bytes: &[u8], path: &Path) -> Result<Self, Error> {
        let is_zipped = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz"));
        let path = if is_zipped { &path.with_extension("") } else { path };
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        if announced_length(bytes) == Some(bytes.len() as u64) {
            return Ok(Self::Model(ModelFormat::BinaryStl));
        }
        let head = decode(&bytes[..bytes.len().min(SNIFFED_BYTES)])?;
        let is_binary = head.chars().filter(|&char| char < '\t').count() > 2
            || head.len() < bytes.len().min(SNIFFED_BYTES) / 4;
        let head = head.trim_start().to_lowercase();
        if let Some(refusal) = foreign::refusal(bytes, &head, &extension) {
            return Err(refusal);
        }
        let starts = |openings: &[&str]| openings.iter().any(|opening| head.starts_with(opening));
        let has_vertex = || head.lines().any(|line| line.split_whitespace().next() == Some("v"));
        Ok(Self::Model(match extension.as_str() {
            _ if head.is_empty() && bytes.len() < SNIFFED_BYTES => {
                return Err(Error::new("the file is empty"));
            }
            _ if bytes.starts_with(b"PK\x03\x04") => ModelFormat::ThreeMf,
            _ if bytes.starts_with(dxf::SENTINEL) || dxf::starts(&head) => ModelFormat::Dxf,
            _ if bytes.starts_with(b"glTF") => ModelFormat::Gltf,
            _ if head.split_whitespace().next() == Some("ply") => ModelFormat::Ply,
            _ if off::starts(&head) => ModelFormat::Off,
            "stl" if is_binary => ModelFormat::BinaryStl,
            _ if is_binary && is_overlong(bytes) => ModelFormat::BinaryStl,
            _ if is_binary => {
                return Err(Error::new("this is a binary file of an unknown format").with_note(KNOWN));
            }
            // A table's title may start as anything else does.
            "csv" | "tsv" | "xyz" | "pts" if points::shows_in(&head) => ModelFormat::Points,
            _ if starts(&["//x"]) && points::shows_in(&head) => ModelFormat::Points,
            _ if starts(&["<"]) => ModelFormat::Svg,
            _ if starts(&["{"]) && (extension != "ron" || head.contains("\"asset\"")) => ModelFormat::Gltf,
            _ if starts(&["solid", "facet"]) => ModelFormat::AsciiStl,
            // Its comments may start as a scene does, and fill all that was read.
            "gcode" | "gco" | "g" | "nc" | "ngc" | "tap" | "cnc" if !has_vertex() => ModelFormat::GCode,
            _ if extension != "ron" && !has_vertex() && gcode::shows_in(&head) => ModelFormat::GCode,
            _ if starts(&["(", "scene", "//", "/*", "#!["]) && (extension == "ron" || !has_vertex()) => {
                return Ok(Self::Scene);
            }
            _ if has_vertex() => ModelFormat::Obj,
            "ron" => return Ok(Self::Scene),
            _ if points::shows_in(&head) => ModelFormat::Points,
            "csv" | "tsv" | "xyz" | "pts" => ModelFormat::Points,
            "obj" => ModelFormat::Obj,
            "stl" => ModelFormat::AsciiStl,
            "ply" => ModelFormat::Ply,
            "gltf" | "glb" => ModelFormat::Gltf,
            "dxf" => ModelFormat::Dxf,
            "off" => ModelFormat::Off,
            "svg" => ModelFormat::Svg,
            _ if starts(&[";", "%"]) => ModelFormat::GCode,
            _ if starts(&["#"]) => ModelFormat::Obj,
            _ => return Err(Error::new("the format of this file is unknown").with_note(KNOWN)),
        }))
    }
}
