//! Places a block where a reference to it says, once or in rows and columns.

use std::sync::Arc;

use glam::{DMat4, DVec3};

use super::document::Objects;
use super::multileader;
use super::record::Record;
use crate::clip::Volume;
use crate::world::{Node, Parts, Repeat};

pub(super) struct BlockReference<'a> {
    pub(super) block: &'a str,
    /// The transform for a block whose base point is at the origin.
    transform: DMat4,
    /// The part of the block that is shown, in the block's coordinates.
    pub(super) clip: Option<Volume>,
    columns: Option<Repeat>,
    rows: Option<Repeat>,
}

impl<'a> BlockReference<'a> {
    /// The reference that an entity makes, if any. Dimensions and tables are drawn by blocks of their own.
    pub(super) fn of(record: Record<'a>, objects: &Objects<'a>) -> Option<Self> {
        if multileader::is_multileader(record) {
            return Self::of_multileader(multileader::content(record)?, objects);
        }
        let block = record.text(2)?;
        let single = |transform: DMat4| Self { block, transform, clip: None, columns: None, rows: None };
        match record.kind().to_uppercase().as_str() {
            "INSERT" => Some(Self::insert(block, record)),
            "DIMENSION" | "ARC_DIMENSION" | "LARGE_RADIAL_DIMENSION" => {
                Some(single(DMat4::from_translation(record.ocs().transform_vector3(record.point(12)))))
            }
            "ACAD_TABLE" => {
                let along = record.point(11);
                let rotation = DMat4::from_rotation_z(libm::atan2(along.y, along.x));
                Some(single(DMat4::from_translation(record.point(10)) * rotation))
            }
            _ => None,
        }
    }

    fn of_multileader(content: Record<'_>, objects: &Objects<'a>) -> Option<Self> {
        let block = objects.get(content.text(341).filter(|_| content.integer(296) == 1)?)?.text(2)?;
        let transform = DMat4::from_translation(content.point(15))
            * DMat4::from_rotation_z(content.number(46))
            * DMat4::from_scale(content.optional_point(16).unwrap_or(DVec3::ONE));
        Some(Self { block, transform, clip: None, columns: None, rows: None })
    }

    fn insert(block: &'a str, record: Record<'_>) -> Self {
        let turned = record.ocs()
            * DMat4::from_translation(record.point(10))
            * DMat4::from_rotation_z(record.number(50).to_radians());
        let factors = [41, 42, 43].map(|code| record.number(code));
        let scale = DVec3::from(factors.map(|factor| if factor == 0.0 { 1.0 } else { factor }));
        // The grid turns with the block, but is not scaled with it.
        let repeat = |count: f64, spacing: DVec3| {
            let step = DMat4::from_translation(turned.transform_vector3(spacing));
            (count >= 2.0 && spacing != DVec3::ZERO).then_some(Repeat { count: count as u64, step })
        };
        Self {
            block,
            transform: turned * DMat4::from_scale(scale),
            clip: None,
            columns: repeat(record.number(70), DVec3::X * record.number(44)),
            rows: repeat(record.number(71), DVec3::Y * record.number(45)),
        }
    }

    /// Makes the node that places a block's `content`, which is shared and not copied.
    pub(super) fn place(&self, content: &Arc<Node>, base: DVec3, name: String) -> Arc<Node> {
        let row = Parts {
            transform: self.transform * DMat4::from_translation(-base),
            repeat: self.columns.clone(),
            clip: self.clip.clone(),
            children: vec![Arc::clone(content)],
            ..Parts::default()
        };
        let grid = match &self.rows {
            Some(rows) => {
                Parts { repeat: Some(rows.clone()), children: vec![Node::new(row)], ..Parts::default() }
            }
            None => row,
        };
        Node::new(Parts { name, kind: "block", ..grid })
    }
}
