//! A first or a last node that lies anywhere on an orbit about the centre.
//!
//! The optimizer's variables at such a node are its elements, whose own bounds hold the eccentricity
//! and the inclination. So a circular or an equatorial orbit needs no row, which would have a kink.

use nalgebra::{Matrix3, Vector3};

use super::{NodeCondition, OPEN, Row, Rows};
use crate::astro::dual::{Number, length};
use crate::astro::frames::ecliptic_to_icrf;
use crate::astro::{AU_KM, State, Vec3, upward_normal};
use crate::bodies::{Body, Centre, SUN};
use crate::constraints::{
    Condition, Context, Defined, Definition, Measurement, MissionState, Placement, TOLERANCE,
};
use crate::error::Error;
use crate::input::{Control, Key, NodeKind, NodeTypes, Quantity, Values, limits};

/// A size's keys: in au, and in km.
const fn size_keys([in_au, in_km]: [&'static str; 2], title: &'static str) -> [Key; 2] {
    let [au, km] = [limits::DISTANCE_KM / AU_KM, limits::DISTANCE_KM];
    [
        Key::new(in_au, title, "au", Control::Limits([0.0, au])).blank("any"),
        Key::new(in_km, title, "km", Control::Limits([0.0, km])).blank("any").instead_of(in_au),
    ]
}

const AXIS: [Key; 2] = size_keys(["a_au", "a_km"], "Semi-major axis");
const PERIAPSIS: [Key; 2] = size_keys(["periapsis_au", "periapsis_km"], "Periapsis radius");
const APOAPSIS: [Key; 2] = size_keys(["apoapsis_au", "apoapsis_km"], "Apoapsis radius");
const DISTANCE: [Key; 2] = size_keys(["distance_au", "distance_km"], "Distance from the centre");
const ECCENTRICITY: Key = Key::new("e", "Eccentricity", "", Control::Limits(ANY_E)).blank("any");
const INCLINATION: Key = Key::new("i_deg", "Inclination", "°", Control::Limits(ANY_I)).blank("any");
const ANY_E: [f64; 2] = [0.0, 1e4];
const ANY_I: [f64; 2] = [0.0, 180.0];

/// The sizes, each with its words in a fault. [`size_ratios`] has the same order.
const SIZES: [(&[Key; 2], &str); 4] = [
    (&AXIS, "has a semi-major axis of"),
    (&PERIAPSIS, "has a periapsis of"),
    (&APOAPSIS, "has an apoapsis of"),
    (&DISTANCE, "is at a distance of"),
];

/// In a guess, an error in position costs this many circular speeds for each radius. It is more than
/// the burn that would mend it, so that a flight that arrives is preferred.
const MISS_WEIGHT: f64 = 2.0;

impl Condition {
    /// The semi-major axis at an orbit node.
    pub fn a_km(km: impl Into<Quantity<f64>>) -> Self {
        Self::bounding(&AXIS[1], km)
    }

    /// The same in au.
    pub fn a_au(au: impl Into<Quantity<f64>>) -> Self {
        Self::bounding(&AXIS[0], au)
    }

    /// The eccentricity at an orbit node.
    pub fn e(eccentricity: impl Into<Quantity<f64>>) -> Self {
        Self::bounding(&ECCENTRICITY, eccentricity)
    }

    /// The inclination at an orbit node: to the ecliptic about the Sun, or else to the equator.
    pub fn i_deg(degrees: impl Into<Quantity<f64>>) -> Self {
        Self::bounding(&INCLINATION, degrees)
    }

    /// The periapsis radius at an orbit node.
    pub fn periapsis_km(km: impl Into<Quantity<f64>>) -> Self {
        Self::bounding(&PERIAPSIS[1], km)
    }

    /// The same in au.
    pub fn periapsis_au(au: impl Into<Quantity<f64>>) -> Self {
        Self::bounding(&PERIAPSIS[0], au)
    }

    /// The apoapsis radius at an orbit node.
    pub fn apoapsis_km(km: impl Into<Quantity<f64>>) -> Self {
        Self::bounding(&APOAPSIS[1], km)
    }

    /// The same in au.
    pub fn apoapsis_au(au: impl Into<Quantity<f64>>) -> Self {
        Self::bounding(&APOAPSIS[0], au)
    }

    /// The distance from the centre at an orbit node.
    pub fn distance_km(km: impl Into<Quantity<f64>>) -> Self {
        Self::bounding(&DISTANCE[1], km)
    }

    /// The same in au.
    pub fn distance_au(au: impl Into<Quantity<f64>>) -> Self {
        Self::bounding(&DISTANCE[0], au)
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct Orbit {
    pub node: usize,
    mu_km3_s2: f64,
    /// As columns. The third is the pole from which the inclination counts.
    pub axes: Matrix3<f64>,
    /// The bounds of each of the [`SIZES`]. Those that are left out are zero and infinity.
    sizes_km: [[f64; 2]; 4],
    is_in_km: [bool; 4],
    pub e: [f64; 2],
    pub i_deg: [f64; 2],
}

impl Defined for Orbit {
    const DEFINITION: Definition = Definition {
        name: "orbit",
        title: "Orbit",
        placement: Placement::Node(NodeTypes::of(&[NodeKind::Orbit], "an `orbit`")),
        keys: &[
            AXIS[0],
            AXIS[1],
            ECCENTRICITY,
            INCLINATION,
            PERIAPSIS[0],
            PERIAPSIS[1],
            APOAPSIS[0],
            APOAPSIS[1],
            DISTANCE[0],
            DISTANCE[1],
        ],
    };

    fn read(values: &Values, context: &Context) -> Result<Option<Self>, Error> {
        if !values.names().any(|name| Self::DEFINITION.has_key(name)) {
            let message = "is `orbit`, which needs a key such as `a_au`, `e` or `distance_au`";
            return Err(Error::new("type", message));
        }
        let mut orbit = Self {
            node: context.index,
            mu_km3_s2: context.centre.mu_km3_s2,
            axes: reference_axes(context.centre),
            sizes_km: [[0.0, f64::INFINITY]; 4],
            is_in_km: [false; 4],
            e: values.bounds(&ECCENTRICITY)?.unwrap_or(ANY_E),
            i_deg: values.bounds(&INCLINATION)?.unwrap_or(ANY_I),
        };
        for (size, ([in_au, in_km], _)) in SIZES.into_iter().enumerate() {
            let (key, unit_km, [min, max]) = match (values.bounds(in_au)?, values.bounds(in_km)?) {
                (None, None) => continue,
                (Some(au), None) => (in_au, AU_KM, au),
                (None, Some(km)) => (in_km, 1.0, km),
                (Some(_), Some(_)) => {
                    let message = format!("cannot be given together with `{}`", in_km.name);
                    return Err(Error::new(in_au.name, message));
                }
            };
            let max = if max < key.limits()[1] { max } else { f64::INFINITY };
            orbit.sizes_km[size] = [min * unit_km, max * unit_km];
            orbit.is_in_km[size] = key == in_km;
            let [axis, _, apoapsis, distance] = orbit.sizes_km.map(|[_, max]| max);
            if max == 0.0 || distance.min(apoapsis).min(2.0 * axis) < context.centre.radius_km {
                let centre = context.centre.title();
                return Err(Error::new(
                    key.name,
                    format!("lies inside {centre}: it is not an altitude"),
                ));
            }
            if orbit.eccentricities().is_none() {
                return Err(Error::new(
                    key.name,
                    "fits no orbit together with the node's other keys",
                ));
            }
        }
        Ok(Some(orbit))
    }
}

/// Those of the ecliptic about the Sun, and otherwise those of the centre's equator.
fn reference_axes(centre: &Centre) -> Matrix3<f64> {
    let z = match Body::named(centre.name, &[]) {
        Ok(body) if body.centre == SUN => ecliptic_to_icrf(&body.pole()),
        Ok(body) => body.pole(),
        Err(_) => Vec3::z(),
    };
    let x = upward_normal(&z);
    Matrix3::from_columns(&[x, z.cross(&x), z])
}

/// The semi-latus rectum, and its ratio to each of the [`SIZES`]. Those to the axis and the apoapsis
/// pass smoothly through zero as the orbit opens.
fn size_ratios<D: Number>(mu: f64, r: &Vector3<D>, v: &Vector3<D>, e: D) -> (D, [D; 4]) {
    let momentum = r.cross(v);
    let (p, [near, far]) = (momentum.dot(&momentum) / mu, [e + 1.0, -e + 1.0]);
    (p, [near * far, near, far, p / length(r)])
}

impl Orbit {
    /// For a state in km and km/s, the rows of the keys that are stated. Each is of order one, and
    /// lies within its bounds if the state is on the orbit.
    pub fn rows(&self, state: &State) -> Vec<Row<f64>> {
        let [e, i_deg] = self.e_and_i_deg(state);
        let mut rows = Vec::new();
        self.add_size_rows(&state.r, &state.v, e, &mut rows);
        if self.e != ANY_E {
            rows.push(Row { node: self.node, value: e, bounds: self.e });
        }
        if self.i_deg != ANY_I {
            let bounds = self.i_deg.map(f64::to_radians);
            rows.push(Row { node: self.node, value: i_deg.to_radians(), bounds });
        }
        rows
    }

    fn add_size_rows<D: Number>(
        &self,
        r: &Vector3<D>,
        v: &Vector3<D>,
        e: D,
        rows: &mut Vec<Row<D>>,
    ) {
        let (p, ratios) = size_ratios(self.mu_km3_s2, r, v, e);
        for (size, (ratio, [min, max])) in ratios.into_iter().zip(self.sizes_km).enumerate() {
            // The periapsis and the distance are always positive, and may be far from their bounds.
            let is_positive = size % 2 == 1;
            let excess =
                |km: f64| if is_positive { (p / (ratio * km)).ln() } else { p / km - ratio };
            if min > 0.0 {
                let bounds = [0.0, if min == max { 0.0 } else { OPEN }];
                rows.push(Row { node: self.node, value: excess(min), bounds });
            }
            if min < max && max.is_finite() {
                rows.push(Row { node: self.node, value: excess(max), bounds: [-OPEN, 0.0] });
            }
        }
    }

    pub fn e_and_i_deg(&self, state: &State) -> [f64; 2] {
        let (momentum, pole) = (state.angular_momentum(), self.axes.column(2));
        let e = state.v.cross(&momentum) / self.mu_km3_s2 - state.r.normalize();
        [e.norm(), momentum.cross(&pole).norm().atan2(momentum.dot(&pole)).to_degrees()]
    }

    /// The bounds of the axis, the periapsis and the apoapsis, between which the distance lies.
    fn shape_km(&self) -> [[f64; 2]; 3] {
        let [axis, [q_min, q_max], [far_min, far_max], [nearest, farthest]] = self.sizes_km;
        [axis, [q_min, q_max.min(farthest)], [far_min.max(nearest), far_max]]
    }

    /// The least and the greatest eccentricity that all the keys allow, if they allow any.
    fn eccentricities(&self) -> Option<[f64; 2]> {
        let [[a_min, a_max], [q_min, q_max], [far_min, far_max]] = self.shape_km();
        // A bound that is left out gives NaN here, which `max` and `min` pass over.
        let of_apsides = |q: f64, far: f64| (far - q) / (far + q);
        let least = self.e[0]
            .max(of_apsides(q_max, far_min))
            .max(1.0 - q_max / a_min)
            .max(far_min / a_max - 1.0);
        let most = self.e[1]
            .min(of_apsides(q_min, far_max))
            .min((a_max - q_min) / a_max)
            .min(far_max / a_min - 1.0);
        let is_open = least >= 1.0 && a_max.min(far_max).is_finite();
        (least <= most + 1e-12 && q_min <= q_max && far_min <= far_max && !is_open)
            .then_some([least, most.max(least)])
    }

    /// One of the sizes that it states.
    pub fn typical_km(&self) -> Option<f64> {
        self.sizes_km.as_flattened().iter().copied().find(|km| km.is_normal())
    }

    /// A state on a circle in the reference plane.
    pub fn circle(&self, radius_km: f64) -> State {
        let speed_km_s = (self.mu_km3_s2 / radius_km).sqrt();
        State::new(self.axes.column(0) * radius_km, self.axes.column(1) * speed_km_s)
    }

    /// Roughly the delta-v that is worth as much as being `miss_km` from a place this far out.
    pub fn miss_km_s(&self, miss_km: f64, radius_km: f64) -> f64 {
        MISS_WEIGHT * miss_km / radius_km * (self.mu_km3_s2 / radius_km).sqrt()
    }

    /// A state on the orbit that is near to a given one: at the same place if it can be, and then
    /// with about the least change of velocity.
    pub fn nearest(&self, state: &State) -> State {
        if self.rows(state).iter().all(|row| (row.bounds[0]..=row.bounds[1]).contains(&row.value)) {
            return *state;
        }
        let (radius_km, [outward, ahead]) = (state.r.norm(), self.nearest_plane(state));
        let speeds = [outward, ahead].map(|way| state.v.dot(&way));
        let across = state.v.norm_squared() - speeds[0].powi(2) - speeds[1].powi(2);
        let cost = |[km, rising, forward]: [f64; 3]| {
            let change =
                across.max(0.0) + (rising - speeds[0]).powi(2) + (forward - speeds[1]).powi(2);
            change.sqrt() + self.miss_km_s((km - radius_km).abs(), km.min(radius_km))
        };
        // A few grids of eccentricities, each finer than the last and around the best so far.
        let ([least, most], [own, _]) =
            (self.eccentricities().unwrap_or(self.e), self.e_and_i_deg(state));
        let mut e = own.max(least).min(most);
        let (mut best, mut step) = (self.nearest_in_plane(e, radius_km, speeds), 0.25);
        for _ in 0..4 {
            for other in [-3.0, -2.0, -1.0, 1.0, 2.0, 3.0].map(|steps| e + steps * step) {
                let other = other.max(least).min(most);
                let place = self.nearest_in_plane(other, radius_km, speeds);
                if cost(place) < cost(best) {
                    (best, e) = (place, other);
                }
            }
            step /= 4.0;
        }
        State::new(outward * best[0], outward * best[1] + ahead * best[2])
    }

    /// The directions outward and ahead at the nearest allowed inclination.
    fn nearest_plane(&self, state: &State) -> [Vec3; 2] {
        let (pole, [least, most]) = (Vec3::from(self.axes.column(2)), self.i_deg);
        let (sin_i, cos_i) = self.e_and_i_deg(state)[1].max(least).min(most).to_radians().sin_cos();
        let east = pole.cross(&state.r).try_normalize(0.0).unwrap_or(self.axes.column(0).into());
        let sin_latitude = (state.r.dot(&pole) / state.r.norm()).max(-sin_i).min(sin_i);
        let cos_latitude = (1.0 - sin_latitude * sin_latitude).sqrt();
        let outward = east.cross(&pole) * cos_latitude + pole * sin_latitude;
        let (north, eastward) = (outward.cross(&east), (cos_i / cos_latitude).clamp(-1.0, 1.0));
        let northward = (1.0 - eastward * eastward).sqrt().copysign(state.v.dot(&north));
        [outward, east * eastward + north * northward]
    }

    /// The radius, and the speeds outward and ahead, on an allowed orbit of a given eccentricity.
    fn nearest_in_plane(&self, e: f64, radius_km: f64, [rising, forward]: [f64; 2]) -> [f64; 3] {
        let (mu, [nearest, farthest]) = (self.mu_km3_s2, self.sizes_km[3]);
        let wanted_km = radius_km.max(nearest).min(farthest);
        let own_p = (wanted_km * forward.max(0.0)).powi(2) / mu;
        let mut p = own_p.max(wanted_km * (1.0 - e).max(1e-3)).min(wanted_km * (1.0 + e));
        for ([min, max], per_km) in self.shape_km().into_iter().zip([1.0 - e * e, 1.0 + e, 1.0 - e])
        {
            if per_km > 0.0 {
                p = p.max(min * per_km).min(max * per_km);
            }
        }
        let km = wanted_km.max(p / (1.0 + e)).min(p / (1.0 - e).max(0.0));
        let (e_cos, unit_km_s) = (p / km - 1.0, (mu / p).sqrt());
        let e_sin = (e * e - e_cos * e_cos).max(0.0).sqrt().copysign(rising);
        [km, unit_km_s * e_sin, unit_km_s * (1.0 + e_cos)]
    }
}

impl NodeCondition for Orbit {
    fn constrain<D: Number>(&self, state: &MissionState<D>, rows: &mut Rows<D>) {
        let node = &state.nodes[self.node];
        self.add_size_rows(&node.r_km, &node.body_v_km_s, node.eccentricity, &mut rows.all);
    }

    fn measure(&self, state: &MissionState<f64>, found: &mut Vec<Measurement>) {
        let node = &state.nodes[self.node];
        let [e, i_deg] = self.e_and_i_deg(&State::new(node.r_km, node.body_v_km_s));
        let (p, ratios) = size_ratios(self.mu_km3_s2, &node.r_km, &node.body_v_km_s, e);
        for (size, (keys, phrase)) in SIZES.into_iter().enumerate() {
            let (key, unit_km) =
                if self.is_in_km[size] { (&keys[1], 1.0) } else { (&keys[0], AU_KM) };
            let is_open = ratios[size] < p / limits::DISTANCE_KM;
            let km = if is_open { limits::DISTANCE_KM } else { p / ratios[size] };
            let bounds = self.sizes_km[size].map(|km| km / unit_km);
            let complaint =
                format!("is on an open orbit, which `nodes[{}].{}` forbids", self.node, key.name);
            found.push(Measurement {
                complaint: is_open.then_some(complaint),
                ..Measurement::of_size(key.name, phrase, (km / unit_km, key.unit), bounds)
            });
        }
        found.push(Measurement {
            tolerance: TOLERANCE * (1.0 + e),
            scale: 1.0 + e,
            ..Measurement::of_size(ECCENTRICITY.name, "has an eccentricity of", (e, ""), self.e)
        });
        found.push(Measurement::of_angle(
            INCLINATION.name,
            "has an inclination of",
            i_deg,
            self.i_deg,
        ));
    }

    fn relaxed(&self) -> Option<Self> {
        Some(self.clone())
    }
}
