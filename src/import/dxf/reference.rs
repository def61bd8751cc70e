//! Where a reference to a block puts it, once or in rows and columns.

use std::sync::Arc;

use glam::{DMat4, DVec3};

use super::record::Record;
use crate::world::{Node, Parts, Repeat};

pub(super) struct Reference<'a> {
    pub(super) block: &'a str,
    /// For a block whose base point is at the origin.
    transform: DMat4,
    columns: Option<Repeat>,
    rows: Option<Repeat>,
}

impl<'a> Reference<'a> {
    /// Dimensions and tables are drawn by blocks of their own.
    pub(super) fn of(record: Record<'a>) -> Option<Self> {
        let block = record.text(2)?;
        let moved = |offset: DVec3| Self {
            block,
            transform: DMat4::from_translation(offset),
            columns: None,
            rows: None,
        };
        match record.kind().to_uppercase().as_str() {
            "INSERT" => Some(Self::insert(block, record)),
            "DIMENSION" | "ARC_DIMENSION" | "LARGE_RADIAL_DIMENSION" => {
                Some(moved(record.plane().transform_vector3(record.point(12))))
            }
            "ACAD_TABLE" => {
                let along = record.point(11);
                let placed = moved(record.point(10));
                Some(Self {
                    transform: placed.transform * DMat4::from_rotation_z(libm::atan2(along.y, along.x)),
                    ..placed
                })
            }
            _ => None,
        }
    }

    fn insert(block: &'a str, record: Record<'_>) -> Self {
        let turned = record.plane()
            * DMat4::from_translation(record.point(10))
            * DMat4::from_rotation_z(record.number(50).to_radians());
        let scale = DVec3::from(
            [41, 42, 43].map(|code| Some(record.number(code)).filter(|&factor| factor != 0.0).unwrap_or(1.0)),
        );
        // The grid turns with the block, but is not scaled with it.
        let repeat = |count: f64, spacing: DVec3| {
            let step = DMat4::from_translation(turned.transform_vector3(spacing));
            (count >= 2.0 && spacing != DVec3::ZERO).then_some(Repeat { count: count as u64, step })
        };
        Self {
            block,
            transform: turned * DMat4::from_scale(scale),
            columns: repeat(record.number(70), DVec3::X * record.number(44)),
            rows: repeat(record.number(71), DVec3::Y * record.number(45)),
        }
    }

    /// `content` is shared, and not copied.
    pub(super) fn place(&self, content: &Arc<Node>, base: DVec3, name: String) -> Arc<Node> {
        let row = Parts {
            transform: self.transform * DMat4::from_translation(-base),
            repeat: self.columns.clone(),
            children: vec![Arc::clone(content)],
            ..Parts::default()
        };
        let whole = match &self.rows {
            Some(rows) => {
                Parts { repeat: Some(rows.clone()), children: vec![Node::new(row)], ..Parts::default() }
            }
            None => row,
        };
        Node::new(Parts { name, kind: "block", ..whole })
    }
}
