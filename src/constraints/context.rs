//! What a condition may know of the rest of its mission while it is being read.

use crate::bodies::{Body, Centre, Globe};
use crate::error::Error;
use crate::input::{Control, Key, NodeKind, Values, limits};
use crate::spacecraft::{ParkingOrbit, Spacecraft};

pub const FROM: Key = Key::new("from", "From", "", Control::FromNode);
pub const TO: Key = Key::new("to", "Until", "", Control::ToNode);

#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub centre: &'a Centre,
    pub spacecraft: &'a Spacecraft,
    /// False if the file has none, and `spacecraft` only stands in for one.
    pub has_spacecraft: bool,
    /// The user's own.
    pub bodies: &'a [Body],
    pub nodes: &'a [NodeFacts<'a>],
    /// The node whose keys are being read, if they are a node's.
    pub index: usize,
}

pub struct NodeFacts<'a> {
    pub kind: NodeKind,
    pub body: Option<&'a Body>,
    /// The body's name, or what stands for it in a sentence.
    pub name: &'a str,
    pub has_fixed_date: bool,
    pub vinf_km_s: [f64; 2],
    pub parking: Option<ParkingOrbit>,
    pub is_powered: bool,
    pub burn_isp_s: Option<f64>,
    /// Those of its conditions' keys.
    pub values: &'a Values,
}

impl Context<'_> {
    pub fn node(&self) -> &NodeFacts<'_> {
        &self.nodes[self.index]
    }

    /// The gravity and the size of this node's body, which `purpose` cannot do without.
    pub fn globe(&self, purpose: &str) -> Result<Globe, Error> {
        let globe = self.node().body.and_then(|body| body.globe);
        globe.ok_or_else(|| {
            Error::new("type", format!("needs a body of known mass, to be {purpose}"))
        })
    }

    /// The nodes that [`FROM`] and [`TO`] name: by default the first and the last.
    pub fn between(&self, values: &Values) -> Result<[usize; 2], Error> {
        let last = self.nodes.len() as u32 - 1;
        let from =
            values.count(&FROM).map_or(Ok(0), |from| from.within(FROM.name, [0, last - 1]))?;
        let to = values.count(&TO).map_or(Ok(last), |to| to.within(TO.name, [from + 1, last]))?;
        Ok([from as usize, to as usize])
    }

    /// Refuses a `field` that speaks of a mass, in a mission that has none.
    pub fn require_spacecraft(&self, field: &str) -> Result<(), Error> {
        match self.has_spacecraft {
            true => Ok(()),
            false => Err(Error::new(field, "needs a `spacecraft`, or there is no mass")),
        }
    }

    /// An objective that gains from mass has no optimum unless something caps the launch mass.
    pub fn require_mass_ceiling(&self) -> Result<(), Error> {
        self.require_spacecraft("objective")?;
        let spacecraft = self.spacecraft;
        if spacecraft.launcher.is_some() || spacecraft.mass_kg.max < limits::MASS_KG[1] {
            Ok(())
        } else {
            Err(Error::new("spacecraft.mass_kg.max", "is missing. Give it, or a `launcher`"))
        }
    }
}
