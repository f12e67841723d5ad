//! The nodes of a mission in numbers, with every field checked.

use super::entry::Corridor;
use super::file::{NodeFile, NodeKind, StateFile};
use super::limits;
use crate::astro::{State, Vec3};
use crate::bodies::{Body, Centre, Ephemeris, Globe};
use crate::error::{AtField, Error, brief, within};
use crate::input::Quantity;
use crate::spacecraft::{ParkingOrbit, Propulsion, Spacecraft, Span};

#[derive(Debug, Clone, PartialEq)]
pub enum Place {
    Body(Body),
    /// Stands in for a body, on a fixed date.
    State(State),
    /// The optimizer chooses both the position and the velocity.
    Free,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Node {
    pub kind: NodeKind,
    pub place: Place,
    /// The Julian day of the arrival, or of the launch.
    pub date: Span,
    pub stay_days: Span,
    /// The least and the greatest speed relative to the body.
    pub vinf_km_s: [f64; 2],
    pub vinf_guess_km_s: Option<f64>,
    /// For a flyby.
    pub altitude_km: [f64; 2],
    pub declination_deg: Option<[f64; 2]>,
    /// Bounds on the mass after any capture, and before the drop.
    pub mass_kg: Option<[f64; 2]>,
    pub drop_kg: f64,
    pub parking: Option<ParkingOrbit>,
    pub entry: Option<Corridor>,
}

impl Node {
    /// The schedule gives it its date afterwards. Errors name fields within the node.
    pub fn new(
        node: &NodeFile,
        named: Option<Body>,
        centre: &Centre,
        spacecraft: &Spacecraft,
        is_last: bool,
    ) -> Result<Self, Error> {
        refuse_foreign_keys(node, is_last)?;
        let place = place(node, named, centre, is_last)?;
        let bounds = |key, quantity: &Option<Quantity<f64>>, range| {
            quantity.as_ref().map(|given| given.bounds(key, range)).transpose()
        };
        let launcher = spacecraft.launcher.as_ref().filter(|_| node.kind == NodeKind::Launch);
        let is_passing =
            matches!(node.kind, NodeKind::Flyby | NodeKind::Intercept | NodeKind::Entry);
        let usual = if is_passing || launcher.is_some() { limits::VINF_KM_S } else { [0.0; 2] };
        let (mut vinf_km_s, vinf_guess_km_s) =
            bounds("vinf_km_s", &node.vinf_km_s, limits::VINF_KM_S)?.unwrap_or((usual, None));
        if node.kind == NodeKind::Rendezvous && vinf_km_s[1] > 0.0 {
            let message = "is zero at a rendezvous. Use an `intercept` to arrive at speed";
            return Err(Error::new("vinf_km_s", message));
        }
        if let Some([least, most]) = launcher.map(|launcher| launcher.c3_km2_s2.map(f64::sqrt)) {
            vinf_km_s = [vinf_km_s[0].max(least), vinf_km_s[1].min(most)];
            if vinf_km_s[0] > vinf_km_s[1] {
                return Err(Error::new(
                    "vinf_km_s",
                    format!(
                        "is outside the launcher's curve, which runs from {least:.3} to {most:.3}"
                    ),
                ));
            }
        }
        let parking = parking(node, &place, spacecraft, vinf_km_s[1] > 0.0)?;
        if parking.is_some_and(|orbit| orbit.is_by_burn) {
            // The burn at the periapsis buys whatever V-infinity is best.
            vinf_km_s = limits::VINF_KM_S;
        }
        let ([min, max], guess) =
            bounds("stay_days", &node.stay_days, [0.0, limits::FLIGHT_DAYS[1]])?
                .unwrap_or(([0.0; 2], None));
        let mut stop = Self {
            kind: node.kind,
            place,
            date: Span::fixed(0.0),
            stay_days: Span { min, max, guess: guess.unwrap_or(min) },
            vinf_km_s,
            vinf_guess_km_s,
            altitude_km: bounds("altitude_km", &node.altitude_km, limits::ALTITUDE_KM)?
                .map_or(limits::ALTITUDE_KM, |found| found.0),
            declination_deg: bounds("declination_deg", &node.declination_deg, [-90.0, 90.0])?
                .map(|found| found.0),
            mass_kg: bounds("mass_kg", &node.mass_kg, [0.0, limits::MASS_KG[1]])?
                .map(|found| found.0),
            drop_kg: within("drop_kg", node.drop_kg.unwrap_or(0.0), [0.0, limits::MASS_KG[1]])?,
            parking,
            entry: None,
        };
        if stop.kind == NodeKind::Flyby && stop.globe().is_none() {
            let message = "needs a body of known mass, to be a `flyby`. An `intercept` passes one with no turn";
            return Err(Error::new("type", message));
        }
        if stop.kind == NodeKind::Entry {
            let globe = stop.globe().ok_or_else(|| {
                Error::new("type", "needs a body of known mass, to be an `entry`")
            })?;
            stop.entry = Some(Corridor::new(node, globe)?);
        }
        Ok(stop)
    }

    pub fn body(&self) -> Option<&Body> {
        if let Place::Body(body) = &self.place { Some(body) } else { None }
    }

    pub fn name(&self) -> &str {
        self.body()
            .map_or(if self.kind == NodeKind::Point { "the point" } else { "the target" }, |body| {
                &body.name
            })
    }

    pub fn globe(&self) -> Option<Globe> {
        self.body()?.globe
    }

    pub fn pole(&self) -> Vec3 {
        self.body().map_or_else(Vec3::z, Body::pole)
    }

    /// `None` for a free point, or outside the ephemeris's years.
    pub fn state(&self, ephemeris: Ephemeris, jd: f64) -> Option<State> {
        match &self.place {
            Place::Body(body) => body.state(ephemeris, jd).ok(),
            Place::State(state) => Some(*state),
            Place::Free => None,
        }
    }
}

fn refuse_foreign_keys(node: &NodeFile, is_last: bool) -> Result<(), Error> {
    use NodeKind::{Entry, Flyby, Launch, Point, Rendezvous};
    let (kind, can_park) = (node.kind, matches!(node.kind, Launch | Rendezvous));
    let keys = [
        (
            "stay_days",
            node.stay_days.is_some(),
            kind == Rendezvous && !is_last,
            "a `rendezvous` that is not the last node",
        ),
        (
            "altitude_km",
            node.altitude_km.is_some(),
            matches!(kind, Flyby | Entry),
            "a `flyby` or an `entry`",
        ),
        ("declination_deg", node.declination_deg.is_some(), kind == Launch, "the `launch`"),
        ("vinf_km_s", node.vinf_km_s.is_some(), kind != Point, "a node at a body"),
        (
            "mass_kg",
            node.mass_kg.is_some(),
            kind != Launch,
            "a later node. The launch has `spacecraft.mass_kg`",
        ),
        (
            "parking_altitude_km",
            node.parking_altitude_km.is_some(),
            can_park,
            "a `launch` or a `rendezvous`",
        ),
        (
            "parking_apoapsis_km",
            node.parking_apoapsis_km.is_some(),
            node.parking_altitude_km.is_some(),
            "a node with a `parking_altitude_km`",
        ),
        (
            "burn_isp_s",
            node.burn_isp_s.is_some(),
            node.parking_altitude_km.is_some(),
            "a node with a `parking_altitude_km`",
        ),
    ];
    let of_entry = [
        ("flight_path_angle_deg", node.flight_path_angle_deg.is_some()),
        ("latitude_deg", node.latitude_deg.is_some()),
        ("direction", node.direction.is_some()),
        ("relative_speed_km_s", node.relative_speed_km_s.is_some()),
        ("azimuth_deg", node.azimuth_deg.is_some()),
        ("longitude_deg", node.longitude_deg.is_some()),
        ("solar_phase_deg", node.solar_phase_deg.is_some()),
    ]
    .map(|(key, is_given)| (key, is_given, kind == Entry, "an `entry`"));
    match keys
        .into_iter()
        .chain(of_entry)
        .find(|(_, is_given, is_allowed, _)| *is_given && !is_allowed)
    {
        Some((key, .., home)) => Err(Error::new(key, format!("belongs to {home}"))),
        None => Ok(()),
    }
}

fn place(
    node: &NodeFile,
    named: Option<Body>,
    centre: &Centre,
    is_last: bool,
) -> Result<Place, Error> {
    let is_point = node.kind == NodeKind::Point;
    match (named, &node.state) {
        (Some(_), Some(_)) => Err(Error::new("state", "cannot be given together with `body`")),
        (Some(_), None) if is_point => {
            Err(Error::new("body", "cannot be given: a `point` is in open space"))
        }
        (Some(body), None) if body.centre != *centre => {
            let (name, own, wanted) = (&body.name, body.centre.title(), centre.title());
            Err(Error::new(
                "body",
                format!("{name} orbits {own}, and this mission is about {wanted}"),
            ))
        }
        (Some(body), None) => Ok(Place::Body(body)),
        (None, Some(state)) => given_state(state, centre).map(Place::State),
        (None, None) if is_point && !is_last => Ok(Place::Free),
        (None, None) if is_point => {
            Err(Error::new("state", "is missing: a mission cannot end just anywhere"))
        }
        (None, None) => Err(Error::new("body", "is missing. Give a `body` or a `state`")),
    }
}

fn parking(
    node: &NodeFile,
    place: &Place,
    spacecraft: &Spacecraft,
    has_vinf: bool,
) -> Result<Option<ParkingOrbit>, Error> {
    const KEY: &str = "parking_altitude_km";
    let Some(altitude_km) = node.parking_altitude_km else { return Ok(None) };
    let Place::Body(body) = place else { return Err(Error::new(KEY, "needs a `body` to orbit")) };
    if has_vinf {
        return Err(Error::new(
            KEY,
            "cannot go with a V-infinity or a launcher: the spacecraft itself leaves or enters the orbit",
        ));
    }
    let mut orbit = ParkingOrbit::about(body, [altitude_km; 2]).at(KEY)?;
    let burn_isp_s =
        node.burn_isp_s.map(|isp| within("burn_isp_s", isp, limits::ISP_S)).transpose()?;
    let is_by_burn = burn_isp_s.is_some() || spacecraft.propulsion == Propulsion::Impulsive;
    if let Some(apoapsis_km) = node.parking_apoapsis_km {
        if !is_by_burn {
            return Err(Error::new(
                "parking_apoapsis_km",
                "needs a burn: a spiral ends on a circle. Give a `burn_isp_s`",
            ));
        }
        orbit = ParkingOrbit::about(body, [altitude_km, apoapsis_km]).at("parking_apoapsis_km")?;
    }
    if !is_by_burn
        && matches!(spacecraft.propulsion, Propulsion::Sail { .. } | Propulsion::VariableIsp { .. })
    {
        return Err(Error::new(KEY, "has no spiral for this type of propulsion"));
    }
    Ok(Some(orbit.flown(is_by_burn, burn_isp_s)))
}

fn given_state(given: &StateFile, centre: &Centre) -> Result<State, Error> {
    let state = State::new(given.r_km, given.v_km_s);
    let (radius, speed) = (state.r.norm(), state.v.norm());
    let fault = |key: &str, message: String| Err(Error::new(format!("state.{key}"), message));
    if radius < centre.radius_km {
        return fault(
            "r_km",
            format!("is {} km from the centre, inside {}", brief(radius), centre.title()),
        );
    }
    if radius > limits::DISTANCE_KM {
        return fault(
            "r_km",
            format!("must be within {} km of the centre", brief(limits::DISTANCE_KM)),
        );
    }
    if speed > limits::SPEED_KM_S {
        return fault("v_km_s", format!("must be slower than {} km/s", limits::SPEED_KM_S));
    }
    if state.angular_momentum().norm() < 1e-6 * (centre.mu_km3_s2 * radius).sqrt() {
        return fault(
            "v_km_s",
            "needs some part across the radius, or the orbit has no plane".to_owned(),
        );
    }
    Ok(state)
}
