//! The product structure of a STEP file: which bodies each part has, and where it places other parts.

use glam::DMat4;
use rustc_hash::{FxHashMap, FxHashSet};

use super::body::{Body, BodyKind};
use super::entity::{Entity, Value};
use super::exchange::{ExchangeFile, Outcome};
use super::placement::matrix;
use super::relations::{Relations, TRANSFORMED, name_of, related};
use super::units::Units;
use crate::limits;
use crate::unit::Unit;

#[derive(Default)]
pub(super) struct Part {
    pub(super) name: String,
    /// Indices of the assembly's bodies.
    pub(super) bodies: Vec<usize>,
    pub(super) components: Vec<Component>,
    /// The levels of parts from this one down, itself included.
    height: usize,
}

pub(super) struct Component {
    /// An index of the assembly's parts.
    pub(super) part: usize,
    /// In the file's unit.
    pub(super) transform: DMat4,
}

#[derive(Default)]
pub(super) struct Assembly<'a> {
    /// A part comes after all its components.
    pub(super) parts: Vec<Part>,
    /// The parts that are components of no other.
    pub(super) roots: Vec<usize>,
    pub(super) bodies: Vec<Body<'a>>,
    /// The unit of the topmost part. The others are converted to it.
    pub(super) unit: Option<Unit>,
    pub(super) warnings: Vec<String>,
}

impl<'a> Assembly<'a> {
    pub(super) fn read(file: &'a ExchangeFile<'a>) -> Outcome<Self> {
        let relations = Relations::read(file)?;
        let (assembly, parts, bodies, ancestors) = Default::default();
        let mut reader = AssemblyReader { relations: &relations, assembly, parts, bodies, ancestors };
        reader.assembly.unit = top_unit(file, &relations)?;
        for &product in &relations.products {
            reader.part(product)?;
        }
        // A bare file has shapes but no products.
        if reader.assembly.bodies.is_empty() {
            for representation in file.entities().filter(|&entity| is_shape(entity)) {
                reader.part(representation)?;
            }
        }
        let mut assembly = reader.assembly;
        let used: FxHashSet<usize> =
            assembly.parts.iter().flat_map(|part| &part.components).map(|used| used.part).collect();
        assembly.roots = (0..assembly.parts.len()).filter(|part| !used.contains(part)).collect();
        Ok(assembly)
    }

    /// The factor that converts lengths in `units` to the file's unit.
    pub(super) fn scale_of(&self, units: Units) -> f64 {
        let scale = units.millimetres.zip(self.unit).map_or(1.0, |(own, unit)| own / unit.millimetres);
        if (scale - 1.0).abs() < 1e-6 { 1.0 } else { scale }
    }
}

fn is_shape(entity: Entity<'_>) -> bool {
    entity.name().ends_with("SHAPE_REPRESENTATION")
        && entity.name() != "CONTEXT_DEPENDENT_SHAPE_REPRESENTATION"
}

/// A unit that has no name of ours is converted to millimetres.
fn top_unit<'a>(file: &'a ExchangeFile<'a>, relations: &Relations<'a>) -> Outcome<Option<Unit>> {
    let mut used = FxHashSet::default();
    for usage in relations.products.iter().flat_map(|&product| relations.usages_in(product)) {
        used.insert(usage.attributes::<5>()?[4].entity()?.id());
    }
    let tops = relations.products.iter().filter(|product| !used.contains(&product.id()));
    let others = file.entities().filter(|&entity| is_shape(entity));
    for representation in tops.flat_map(|&top| relations.representations_of(top)).chain(others) {
        if let Some(millimetres) = Units::of(representation)?.millimetres {
            return Ok(Some(Unit::of_length(millimetres).unwrap_or(Unit::MILLIMETRE)));
        }
    }
    Ok(None)
}

struct AssemblyReader<'r, 'a> {
    relations: &'r Relations<'a>,
    assembly: Assembly<'a>,
    /// The index of each part and of each body that has been read, by its entity's number.
    parts: FxHashMap<u64, usize>,
    bodies: FxHashMap<u64, usize>,
    /// The parts that are being read, outermost first.
    ancestors: Vec<u64>,
}

impl<'a> AssemblyReader<'_, 'a> {
    /// Reads a product, or a representation that belongs to none, and returns its index.
    fn part(&mut self, entity: Entity<'a>) -> Outcome<usize> {
        /// Each level of parts is two levels of nodes, and a body takes a few more.
        const MAX_LEVELS: usize = limits::NESTING / 2 - 4;
        let (entity, id) = (entity.as_start(), entity.id());
        let too_deep = || entity.fatal(limits::too_deep("the assembly", MAX_LEVELS));
        if let Some(&known) = self.parts.get(&id) {
            return Ok(known);
        } else if self.ancestors.contains(&id) {
            return Err(
                entity.fatal(format_args!("the assembly has a cycle: #{id} is a component of itself"))
            );
        } else if self.ancestors.len() == MAX_LEVELS {
            return Err(too_deep());
        }
        self.ancestors.push(id);
        let mut part = Part { name: name_of(entity)?, ..Part::default() };
        let representations = self.relations.representations_of(entity);
        for &representation in &representations {
            self.add_items(&mut part, representation)?;
        }
        // A component may be placed by a mapped item. Then its usage only says so again.
        let mapped: FxHashSet<usize> = part.components.iter().map(|component| component.part).collect();
        for usage in self.relations.usages_in(entity) {
            let used = usage.attributes::<5>()?[4].entity()?;
            let index = self.part(used)?;
            match self.relations.placements.get(&usage.id()) {
                Some(&relationship) => {
                    let [first, second] =
                        related(relationship)?.map(|side| self.relations.owner_of(side).id());
                    let is_backwards = first == id || second == used.id();
                    part.components.push(Component {
                        part: index,
                        transform: self.placement(relationship, is_backwards)?,
                    });
                }
                None if mapped.contains(&index) => {}
                None => part.components.push(Component { part: index, transform: DMat4::IDENTITY }),
            }
        }
        self.ancestors.pop();
        part.height =
            1 + part.components.iter().map(|used| self.assembly.parts[used.part].height).max().unwrap_or(0);
        if part.height > MAX_LEVELS {
            return Err(too_deep());
        }
        part.bodies.sort_unstable();
        part.bodies.dedup();
        // Representations that are linked are one part, whichever of them is asked for.
        let aliases =
            representations.iter().filter(|_| self.relations.products.is_empty()).map(|other| other.id());
        self.parts.extend(aliases.chain([id]).map(|id| (id, self.assembly.parts.len())));
        self.assembly.parts.push(part);
        Ok(self.assembly.parts.len() - 1)
    }

    fn add_items(&mut self, part: &mut Part, representation: Entity<'a>) -> Outcome<()> {
        let units = Units::of(representation)?;
        for item in items_of(representation)? {
            match BodyKind::of(item) {
                Some(kind) => part.bodies.push(*self.bodies.entry(item.id()).or_insert_with(|| {
                    self.assembly.bodies.push(Body { kind, item: item.as_start(), representation, units });
                    self.assembly.bodies.len() - 1
                })),
                None if item.name() == "MAPPED_ITEM" => part.components.push(self.mapped_item(item, units)?),
                None if item.name().contains("PLACEMENT") || item.name().ends_with("REPRESENTATION_ITEM") => {
                }
                None if item.is("CARTESIAN_TRANSFORMATION_OPERATOR_3D") => {}
                None => {
                    self.assembly.warnings.push(format!("{}, and was left out", item.unsupported().cause))
                }
            }
        }
        for &relationship in self.relations.bare_placements_in(representation) {
            let inner = self.relations.owner_of(related(relationship)?[0]);
            part.components
                .push(Component { part: self.part(inner)?, transform: self.placement(relationship, false)? });
        }
        Ok(())
    }

    fn mapped_item(&mut self, item: Entity<'a>, units: Units) -> Outcome<Component> {
        let [_, source, target] = item.attributes()?;
        let [origin, inner] = source.entity()?.attributes()?;
        let inner = inner.entity()?;
        let from = matrix(origin.entity()?, self.assembly.scale_of(Units::of(inner)?))?;
        let to = matrix(target.entity()?, self.assembly.scale_of(units))?;
        Ok(Component { part: self.part(self.relations.owner_of(inner))?, transform: to * from.inverse() })
    }

    /// The transform from a component to its assembly. The component is the first of the two representations,
    /// unless the file has them backwards.
    fn placement(&self, relationship: Entity<'a>, is_backwards: bool) -> Outcome<DMat4> {
        let Some([operator]) = relationship.optional_attributes(TRANSFORMED, 4)? else {
            return Ok(DMat4::IDENTITY);
        };
        let (operator, mut sides) = (operator.entity()?, related(relationship)?);
        let scale = |side: Entity<'_>| Units::of(side).map(|units| self.assembly.scale_of(units));
        if operator.name() != "ITEM_DEFINED_TRANSFORMATION" {
            let transform = matrix(operator, scale(sides[1])?)?;
            return Ok(if is_backwards { transform.inverse() } else { transform });
        }
        let [_, _, first, second] = operator.attributes()?;
        let mut axes = [first.entity()?, second.entity()?];
        if is_backwards {
            sides.reverse();
            axes.reverse();
        }
        // Some writers swap the two sets of axes, which shows in which of them the component lists.
        let listed = items_of(sides[0])?;
        if axes.map(|axes| listed.iter().any(|item| item.id() == axes.id())) == [false, true] {
            axes.reverse();
        }
        Ok(matrix(axes[1], scale(sides[1])?)? * matrix(axes[0], scale(sides[0])?)?.inverse())
    }
}

fn items_of(representation: Entity<'_>) -> Outcome<Vec<Entity<'_>>> {
    let [_, items] = representation.attributes_of("REPRESENTATION", 0)?;
    if items.is_unset() { Ok(Vec::new()) } else { items.list(Value::entity) }
}
