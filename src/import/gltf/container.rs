//! Parses the JSON of a glTF or GLB file, and refuses versions and extensions that are not supported.

use serde::Deserialize;
use serde_json::Value;

use super::schema::Root;
use crate::error::{Error, offset_of};
use crate::import::text::decode;

/// The name prefixes of the extensions that are either supported or have no effect on the geometry.
const KNOWN_EXTENSIONS: [&str; 19] = [
    "EXT_lights_",
    "EXT_materials_",
    "EXT_mesh_gpu_instancing",
    "EXT_meshopt_compression",
    "EXT_texture_",
    "KHR_animation_",
    "KHR_audio",
    "KHR_draco_mesh_compression",
    "KHR_interactivity",
    "KHR_lights_",
    "KHR_materials_",
    "KHR_mesh_quantization",
    "KHR_meshopt_compression",
    "KHR_node_",
    "KHR_physics_",
    "KHR_technique",
    "KHR_texture_",
    "KHR_xmp",
    "MSFT_texture_",
];
const HEADER_BYTES: usize = 12;
const CHUNK_HEADER_BYTES: usize = 8;

pub(super) struct Container<'a> {
    pub(super) root: Root,
    /// The binary chunk of a GLB file.
    pub(super) chunk: Option<&'a [u8]>,
}

impl<'a> Container<'a> {
    pub(super) fn open(bytes: &'a [u8]) -> Result<Self, Error> {
        if !bytes.starts_with(b"glTF") {
            return Ok(Self { root: parse(&decode(bytes)?)?, chunk: None });
        }
        let version = read_u32(bytes, 4)?;
        if version != 2 {
            return Err(wrong_version(&version.to_string()));
        }
        let bytes = slice(bytes, 0, read_u32(bytes, 8)?)?;
        let chunk_at = |start: usize| slice(bytes, start + CHUNK_HEADER_BYTES, read_u32(bytes, start)?);
        let json = chunk_at(HEADER_BYTES)?;
        let second = HEADER_BYTES + CHUNK_HEADER_BYTES + json.len();
        let is_binary = bytes.get(second + 4..).is_some_and(|kind| kind.starts_with(b"BIN"));
        Ok(Self { root: parse(&decode(json)?)?, chunk: is_binary.then(|| chunk_at(second)).transpose()? })
    }
}

fn slice(bytes: &[u8], start: usize, length: usize) -> Result<&[u8], Error> {
    let end = start.saturating_add(length);
    bytes.get(start..end).ok_or_else(|| {
        let held = bytes.len();
        Error::new(format_args!("the file is truncated: it claims {end} bytes, but it ends after {held}"))
    })
}

fn read_u32(bytes: &[u8], start: usize) -> Result<usize, Error> {
    Ok(slice(bytes, start, 4)?.iter().rfold(0, |value, &byte| value << 8 | usize::from(byte)))
}

fn wrong_version(version: &str) -> Error {
    Error::new(format_args!("this is glTF {version}, and only glTF 2 is read; export it as that"))
}

/// The fields that are parsed first, since a file that needs something unsupported may not fit the schema.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase", expecting = "struct Needs")]
struct Requirements {
    asset: Value,
    scenes: Value,
    extensions_required: Vec<String>,
}

fn parse(source: &str) -> Result<Root, Error> {
    let explain = |error: serde_json::Error| {
        // This parser counts columns in bytes.
        let offset = offset_of(source, error.line(), 1) + error.column().saturating_sub(1);
        let text = error.to_string();
        let cause = if error.is_eof() {
            "the file is truncated"
        } else {
            text.split(" at line ").next().unwrap_or_default()
        };
        Error::at(source, offset, format_args!("this is not valid glTF: {cause}"))
    };
    let Requirements { asset, scenes, extensions_required } =
        serde_json::from_str(source).map_err(explain)?;
    match asset["version"].to_string().trim_matches('"') {
        // glTF 1 need not give its version, and keeps by name what glTF 2 keeps in lists.
        "null" if scenes.is_object() => return Err(wrong_version("1")),
        "null" => return Err(Error::new("this JSON is not glTF: it has no `asset` with a `version`")),
        version if !version.starts_with('2') => return Err(wrong_version(version)),
        _ => {}
    }
    let is_known = |name: &str| KNOWN_EXTENSIONS.iter().any(|known| name.starts_with(known));
    if let Some(name) = extensions_required.iter().find(|name| !is_known(name)) {
        let cause =
            format!("the file requires the extension {name}, which clipview lacks; export it without");
        return Err(Error::new(cause));
    }
    serde_json::from_str(source).map_err(explain)
}
