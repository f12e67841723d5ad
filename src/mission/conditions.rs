//! Reads a mission's node conditions, constraints and objective, each by its own definition.

use super::file::MissionFile;
use super::leg_options::LegOptions;
use super::node::Node;
use crate::bodies::{Body, Centre};
use crate::constraints::nodes::flight_time::FlightTime;
use crate::constraints::{
    AnyNodeCondition, AnyObjective, AnyPathConstraint, Constraint, Context, NodeFacts,
    listed_definitions,
};
use crate::error::Error;
use crate::input::{Quantity, limits};
use crate::spacecraft::Spacecraft;

/// A constraint, and the field that holds its keys, such as `nodes[1]`.
#[derive(Debug, Clone, PartialEq)]
pub struct Stated<T> {
    pub field: String,
    pub constraint: T,
}

type Read = (Vec<Stated<AnyNodeCondition>>, Vec<Stated<AnyPathConstraint>>, AnyObjective);

pub fn read(
    file: &MissionFile,
    centre: &Centre,
    spacecraft: &Spacecraft,
    bodies: &[Body],
    nodes: &[Node],
    legs: &[LegOptions],
) -> Result<Read, Error> {
    if file.constraints.len() > limits::CONSTRAINTS {
        return Err(Error::new("constraints", format!("must be at most {}", limits::CONSTRAINTS)));
    }
    let facts = nodes.iter().zip(&file.nodes).map(|(node, written)| NodeFacts {
        kind: node.kind,
        body: node.body(),
        name: node.name(),
        has_fixed_date: matches!(written.date, Some(Quantity::Fixed(_))),
        vinf_km_s: node.vinf_km_s,
        parking: node.parking,
        is_powered: node.is_powered,
        burn_isp_s: written.burn_isp_s,
        values: &written.conditions,
    });
    let context = Context {
        centre,
        spacecraft,
        has_spacecraft: file.spacecraft.is_some(),
        bodies,
        nodes: &facts.collect::<Vec<_>>(),
        index: 0,
    };

    let (mut conditions, mut path_constraints) = (Vec::new(), Vec::new());
    for (index, node) in context.nodes.iter().enumerate() {
        let field = || format!("nodes[{index}]");
        if nodes[index].drop_kg > 0.0 {
            context.require_spacecraft("drop_kg").map_err(|error| error.inside(&field()))?;
        }
        for definition in AnyNodeCondition::DEFINITIONS {
            if definition
                .node_types()
                .is_some_and(|types| types.includes(node.kind, index + 1 == nodes.len()))
            {
                let found = AnyNodeCondition::read(
                    definition.name,
                    node.values,
                    &Context { index, ..context },
                )
                .map_err(|error| error.inside(&field()))?;
                conditions.extend(found.map(|constraint| Stated { field: field(), constraint }));
            }
        }
    }
    for (leg, options) in legs.iter().enumerate() {
        conditions.extend(options.days.map(|days| Stated {
            field: format!("legs[{leg}]"),
            constraint: FlightTime { nodes: [leg, leg + 1], days }.into(),
        }));
    }
    for (index, given @ Constraint { name, values }) in file.constraints.iter().enumerate() {
        let field = || format!("constraints[{index}]");
        let inside = |error: Error| error.inside(&field());
        refuse_foreign_keys(given).map_err(inside)?;
        let condition = AnyNodeCondition::read(name, values, &context).map_err(inside)?;
        conditions.extend(condition.map(|constraint| Stated { field: field(), constraint }));
        let path = AnyPathConstraint::read(name, values, &context).map_err(inside)?;
        path_constraints.extend(path.map(|constraint| Stated { field: field(), constraint }));
    }
    Ok((conditions, path_constraints, objective(file, &context)?))
}

fn refuse_foreign_keys(Constraint { name, values }: &Constraint) -> Result<(), Error> {
    let own =
        listed_definitions().filter(|listed| listed.name == *name).flat_map(|listed| listed.keys);
    for given in values.names() {
        let Some(key) = own.clone().find(|key| key.name == given) else {
            return Err(Error::new(given, "does not belong to this type of constraint"));
        };
        if let Some(other) = values.names().find(|other| Some(*other) == key.instead_of) {
            return Err(Error::new(other, format!("cannot be given together with `{given}`")));
        }
    }
    Ok(())
}

fn objective(file: &MissionFile, context: &Context) -> Result<AnyObjective, Error> {
    let (name, values) = (file.objective_name().0, &file.objective_values);
    for key in values.names() {
        let mut homes = AnyObjective::DEFINITIONS.iter().filter(|objective| objective.has_key(key));
        if homes.clone().all(|home| home.name != name)
            && let Some(home) = homes.next()
        {
            return Err(Error::new(key, format!("belongs to the objective `{}`", home.name)));
        }
    }
    Ok(AnyObjective::read(name, values, context)?.unwrap_or_default())
}
