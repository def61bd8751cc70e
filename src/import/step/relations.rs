//! The entities that tie products to their shapes and to one another. They point at what they relate, so
//! they are indexed first, for the tree to be walked from the top.

use rustc_hash::{FxHashMap, FxHashSet};

use super::entity::Entity;
use super::exchange::{ExchangeFile, Outcome};

/// Each map is keyed by an entity's number.
#[derive(Default)]
pub(super) struct Relations<'a> {
    /// The product definitions, in the file's order.
    pub(super) products: Vec<Entity<'a>>,
    /// For a product, the representations that are its shape.
    shapes: FxHashMap<u64, Vec<Entity<'a>>>,
    /// For a representation, the product that it is the shape of.
    owners: FxHashMap<u64, Entity<'a>>,
    /// For a representation, those that are related to it in the same coordinates.
    links: FxHashMap<u64, Vec<Entity<'a>>>,
    /// For an assembly, each use of a component in it.
    usages: FxHashMap<u64, Vec<Entity<'a>>>,
    /// For the use of a component, the relationship of representations that places it.
    pub(super) placements: FxHashMap<u64, Entity<'a>>,
    /// For a representation, the relationships that place another in it, though no product is said to be used.
    bare_placements: FxHashMap<u64, Vec<Entity<'a>>>,
}

pub(super) const TRANSFORMED: &str = "REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION";

/// The two representations that a relationship relates.
pub(super) fn related(relationship: Entity<'_>) -> Outcome<[Entity<'_>; 2]> {
    let [_, _, first, second] = relationship.attributes_of("REPRESENTATION_RELATIONSHIP", 0)?;
    Ok([first.entity()?, second.entity()?])
}

/// The product or the use of one that a `PRODUCT_DEFINITION_SHAPE` belongs to.
fn subject(property: Entity<'_>) -> Outcome<Option<Entity<'_>>> {
    if property.name() != "PRODUCT_DEFINITION_SHAPE" {
        return Ok(None);
    }
    let [_, _, definition] = property.attributes()?;
    definition.is_reference().then(|| definition.entity()).transpose()
}

fn is_product(entity: Entity<'_>) -> bool {
    matches!(entity.name(), "PRODUCT_DEFINITION" | "PRODUCT_DEFINITION_WITH_ASSOCIATED_DOCUMENTS")
}

impl<'a> Relations<'a> {
    pub(super) fn read(file: &'a ExchangeFile<'a>) -> Outcome<Self> {
        let (mut relations, mut transformed) = (Self::default(), Vec::new());
        for entity in file.entities() {
            match entity.name() {
                _ if is_product(entity) => relations.products.push(entity),
                "SHAPE_DEFINITION_REPRESENTATION" => {
                    let [property, representation] = entity.attributes()?;
                    if let Some(product) = subject(property.entity()?)?.filter(|&subject| is_product(subject))
                        && !representation.is_unset()
                    {
                        let representation = representation.entity()?;
                        relations.shapes.entry(product.id()).or_default().push(representation);
                        relations.owners.entry(representation.id()).or_insert(product);
                    }
                }
                "NEXT_ASSEMBLY_USAGE_OCCURRENCE" => {
                    let assembly = entity.attributes::<4>()?[3].entity()?;
                    relations.usages.entry(assembly.id()).or_default().push(entity);
                }
                "CONTEXT_DEPENDENT_SHAPE_REPRESENTATION" => {
                    let [relationship, property] = entity.attributes()?;
                    if let Some(usage) = subject(property.entity()?)? {
                        relations.placements.insert(usage.id(), relationship.entity()?);
                    }
                }
                "" | TRANSFORMED if entity.is(TRANSFORMED) => transformed.push(entity),
                "" | "SHAPE_REPRESENTATION_RELATIONSHIP"
                    if entity.is("SHAPE_REPRESENTATION_RELATIONSHIP") =>
                {
                    let [first, second] = related(entity)?;
                    relations.links.entry(first.id()).or_default().push(second);
                    relations.links.entry(second.id()).or_default().push(first);
                }
                _ => {}
            }
        }
        let claimed: FxHashSet<u64> =
            relations.placements.values().map(|relationship| relationship.id()).collect();
        for relationship in
            transformed.into_iter().filter(|relationship| !claimed.contains(&relationship.id()))
        {
            let [_, outer] = related(relationship)?;
            relations.bare_placements.entry(outer.id()).or_default().push(relationship);
        }
        Ok(relations)
    }

    /// The product that `representation` is the shape of, or else the representation itself.
    pub(super) fn owner_of(&self, representation: Entity<'a>) -> Entity<'a> {
        self.owners.get(&representation.id()).copied().unwrap_or(representation)
    }

    /// All the representations that make up a product, or that go with a representation that has no product.
    pub(super) fn representations_of(&self, part: Entity<'a>) -> Vec<Entity<'a>> {
        let mut found = if is_product(part) { listed(&self.shapes, part).to_vec() } else { vec![part] };
        let mut seen: FxHashSet<u64> = found.iter().map(|representation| representation.id()).collect();
        let mut next = 0;
        while let Some(&representation) = found.get(next) {
            let unowned = listed(&self.links, representation)
                .iter()
                .filter(|other| !self.owners.contains_key(&other.id()));
            found.extend(unowned.filter(|other| seen.insert(other.id())));
            next += 1;
        }
        found
    }

    pub(super) fn usages_in(&self, assembly: Entity<'a>) -> &[Entity<'a>] {
        listed(&self.usages, assembly)
    }

    pub(super) fn bare_placements_in(&self, representation: Entity<'a>) -> &[Entity<'a>] {
        listed(&self.bare_placements, representation)
    }
}

fn listed<'m, 'a>(map: &'m FxHashMap<u64, Vec<Entity<'a>>>, key: Entity<'a>) -> &'m [Entity<'a>] {
    map.get(&key.id()).map_or(&[], Vec::as_slice)
}

/// The name of a product. A representation that stands in for one has its own.
pub(super) fn name_of(part: Entity<'_>) -> Outcome<String> {
    if !is_product(part) {
        return Ok(part.attributes_of::<1>("REPRESENTATION", 0)?[0].string());
    }
    let formation = part.attributes::<3>()?[2].entity()?;
    let [id, name] =
        formation.attributes_of::<3>("PRODUCT_DEFINITION_FORMATION", 0)?[2].entity()?.attributes()?;
    let name = name.string();
    Ok(if name.is_empty() { id.string() } else { name })
}
