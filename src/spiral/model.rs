//! One stage of a spiral: Gauss's variational equations in modified equinoctial elements (Walker,
//! Ireland and Owens, 1985), with an anomaly s in place of time (the Sundman transformation), and
//! one step of the fifth-order Runge-Kutta method of Dormand and Prince (1980).
//!
//! Aziz and others integrate Cartesian coordinates. These elements are constant in a coast, so the
//! same step is far more accurate, and the optimizers see a problem that is nearer linear.

use std::f64::consts::TAU;

use super::ephemeris::EphemerisTable;
use super::shadow::Shadow;
use super::terminal::TerminalConstraints;
use super::units::CanonicalUnits;
use crate::mission::{OrbitTransfer, Spacing};
use crate::optimize::staged::{Constraints, PARAMETER, STATES, Scalar, Staged};
use crate::verify::spiral::MAX_STRETCH;

/// The index of the true longitude. Before it, the state has the angular momentum (the root of
/// Walker's p), and Walker's f, g, h and k.
pub const LONGITUDE: usize = 5;
/// The index of the mass.
pub const MASS: usize = 6;
/// The index of the time since the start.
pub const TIME: usize = 7;
/// How many of the states have rates: all but the parameter.
const RATES: usize = STATES - 1;

/// The Butcher tableau of Dormand and Prince. The last row makes the step.
const TABLEAU: [&[f64]; 6] = [
    &[1.0 / 5.0],
    &[3.0 / 40.0, 9.0 / 40.0],
    &[44.0 / 45.0, -56.0 / 15.0, 32.0 / 9.0],
    &[19372.0 / 6561.0, -25360.0 / 2187.0, 64448.0 / 6561.0, -212.0 / 729.0],
    &[9017.0 / 3168.0, -355.0 / 33.0, 46732.0 / 5247.0, 49.0 / 176.0, -5103.0 / 18656.0],
    &[35.0 / 384.0, 0.0, 500.0 / 1113.0, 125.0 / 192.0, -2187.0 / 6784.0, 11.0 / 84.0],
];

/// The spacing of the Moon's table. It interpolates to a few metres; finer would cost more calls
/// of the ephemeris, and gain nothing that the defect correction does not.
const MOON_TABLE_DAYS: f64 = 0.2;

/// The least and the greatest margin above the minimum altitude, as shares of the radius there. A
/// wide one makes the penalty smooth, and keeps the spiral higher than it need be.
const MARGIN_RANGE: [f64; 2] = [1e-4, 2e-3];
/// The first weight of that penalty. It is light, so as not to slow the solvers, and the defect
/// correction raises it if the flight is too low.
const FIRST_PENALTY_WEIGHT: f64 = 1e-3;
/// The periapsis has a kink at zero eccentricity, which is rounded off over this share of the
/// margin. More is smoother, and makes a circular orbit seem lower.
const KINK_SMOOTHING: f64 = 0.1;

/// What the static parameter is the logarithm of.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Parameter {
    Unused,
    /// A factor on the thrust and on the clock, as if each revolution stood for several. It finds
    /// how many are needed without moving the throttles round their orbits.
    TimeScale,
    /// A factor on the length of every stage. It moves the last throttles round their orbits, so
    /// its unit is the stretch that adds about one turn.
    Stretch,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Cost {
    DeltaV,
    Time,
    /// The logarithm of [`Parameter::TimeScale`], which stands for the count of revolutions.
    TimeScale,
}

/// In [`CanonicalUnits`], with the starting mass as the unit of mass.
pub struct Model<'a> {
    pub units: CanonicalUnits,
    pub constraints: TerminalConstraints,
    pub spacing: Spacing,
    /// In radians of the independent variable.
    pub stage_length: f64,
    /// Of all the stages, before any stretching.
    pub turns: f64,
    pub parameter: Parameter,
    pub cost: Cost,
    pub shadow: Option<Shadow<'a>>,
    pub altitude_penalty: AltitudePenalty,
    /// J2 times the square of its reference radius.
    j2_term: f64,
    moon: Option<ThirdBody<'a>>,
    start_elements: [f64; 6],
    thrust: f64,
    exhaust_speed: f64,
    /// dt/ds for stages equal in time.
    time_per_radian: f64,
}

struct ThirdBody<'a> {
    mu: f64,
    table: EphemerisTable<'a>,
}

/// The path constraint on the altitude, as a stage cost. It rises as the cube of how far the
/// periapsis sinks into a margin above the limit.
#[derive(Debug, Clone, Copy)]
pub struct AltitudePenalty {
    /// The radius at which it begins, the top of the margin.
    pub onset: f64,
    pub margin: f64,
    pub weight: f64,
}

/// The position in the plane of the orbit, which several of the rates share.
pub struct Polar<S> {
    /// Of the true longitude.
    pub cos: S,
    pub sin: S,
    /// The semi-latus rectum over the radius, which is Walker's w.
    p_over_r: S,
    r_over_p: S,
    pub radius: S,
}

impl<S: Scalar> Polar<S> {
    #[inline(always)]
    pub fn new(&[momentum, f, g, _, _, longitude, ..]: &[S; STATES]) -> Self {
        let [cos, sin] = longitude.cos_sin();
        let p_over_r = f * cos + g * sin + 1.0;
        let r_over_p = p_over_r.inverse();
        Self { cos, sin, p_over_r, r_over_p, radius: momentum * momentum * r_over_p }
    }
}

impl AltitudePenalty {
    /// The margin ends below the lower of the start and the target, where there is room for that.
    fn new(transfer: &OrbitTransfer, units: &CanonicalUnits, target: &TerminalConstraints) -> Self {
        let environment = &transfer.environment;
        let limit = (environment.centre.radius_km + environment.min_altitude_km) / units.km;
        let start = transfer.start.p / (1.0 + transfer.start.e) / units.km;
        let lowest = target.periapsis().map_or(start, |target| target.min(start));
        let margin = (lowest - limit).clamp(MARGIN_RANGE[0] * limit, MARGIN_RANGE[1] * limit);
        Self { onset: limit + margin, margin, weight: FIRST_PENALTY_WEIGHT }
    }

    fn cost<S: Scalar>(&self, &[momentum, f, g, ..]: &[S; STATES], stage_length: f64) -> S {
        let smoothing = (KINK_SMOOTHING * self.margin / self.onset).powi(2);
        let e = (f.value().powi(2) + g.value().powi(2) + smoothing).sqrt();
        // Most stages are above the margin, and need no derivatives.
        if momentum.value().powi(2) / (1.0 + e) >= self.onset {
            return momentum.constant(0.0);
        }
        let periapsis = momentum * momentum * ((f * f + g * g + smoothing).root() + 1.0).inverse();
        let depth = (-periapsis + self.onset) * self.margin.recip();
        // Far below the margin it grows only linearly, so that it cannot swamp the constraints.
        let cubic = depth * depth * depth * (depth * depth + 1.0).inverse();
        cubic * (self.weight * stage_length)
    }
}

impl<'a> Model<'a> {
    pub fn new(transfer: &'a OrbitTransfer) -> Self {
        let environment = &transfer.environment;
        let units = CanonicalUnits::new(transfer);
        let constraints = TerminalConstraints::new(transfer, &units);
        let thrust_km_s2 = 1e-3 * transfer.thruster.thrust_n / transfer.mass_kg;
        Self {
            spacing: transfer.spacing,
            stage_length: TAU / transfer.stages_per_turn,
            turns: 1.0,
            parameter: Parameter::Unused,
            cost: if transfer.is_min_time { Cost::Time } else { Cost::DeltaV },
            shadow: Shadow::new(environment, units),
            altitude_penalty: AltitudePenalty::new(transfer, &units, &constraints),
            j2_term: environment.j2_term_km2 / units.km.powi(2),
            moon: environment.moon.as_ref().map(|moon| ThirdBody {
                mu: moon.mu_km3_s2 / environment.centre.mu_km3_s2,
                table: EphemerisTable::new(units, MOON_TABLE_DAYS, move |seconds| {
                    moon.state(environment.start_jd, seconds)
                }),
            }),
            start_elements: units.elements(&transfer.start.state(environment.centre.mu_km3_s2)),
            thrust: thrust_km_s2 * units.seconds / units.km_s(),
            exhaust_speed: transfer.thruster.exhaust_km_s() / units.km_s(),
            time_per_radian: transfer.turn_days() / TAU / units.days(),
            units,
            constraints,
        }
    }

    pub fn set_mesh(&mut self, turns: f64, stages: usize) {
        self.stage_length = TAU * turns / stages as f64;
        self.turns = turns;
    }

    /// Undoes the defect corrections, which hold only near the trajectory that they were made for.
    pub fn clear_corrections(&mut self) {
        self.constraints.correction = Constraints::zeros();
        self.altitude_penalty.weight = FIRST_PENALTY_WEIGHT;
    }

    /// The Sundman transformation: the time that passes per radian of the independent variable.
    #[inline(always)]
    pub fn dt_ds<S: Scalar>(&self, &[momentum, f, g, ..]: &[S; STATES], polar: &Polar<S>) -> S {
        match self.spacing {
            Spacing::EccentricAnomaly => {
                polar.radius * momentum * (-(f * f + g * g) + 1.0).inverse_root()
            }
            Spacing::TrueAnomaly => polar.radius * momentum * polar.r_over_p,
            Spacing::Time => momentum.constant(self.time_per_radian),
        }
    }

    /// The derivatives of the state by s. `thrust` is radial, transverse and normal, then its size.
    #[inline(always)]
    fn rates<S: Scalar>(
        &self,
        state: &[S; STATES],
        thrust: &[S; 4],
        time_scale: Option<S>,
    ) -> [S; RATES] {
        let [momentum, f, g, h, k, _, mass, time, _] = *state;
        let polar = Polar::new(state);
        let Polar { cos, sin, p_over_r, r_over_p, radius } = polar;
        let dt_ds = self.dt_ds(state, &polar);
        let inverse_mass = mass.inverse();
        let mut acceleration = [0, 1, 2].map(|axis| thrust[axis] * inverse_mass);
        // Here tan stands for tan(i/2), and u is the argument of latitude.
        let tan_sin_u = h * sin - k * cos;
        let tan_squared = h * h + k * k;
        if self.j2_term != 0.0 || self.moon.is_some() {
            let tan_cos_u = h * cos + k * sin;
            let one_plus_cos_i = (tan_squared + 1.0).inverse() * 2.0;
            // The body's pole along the radial, transverse and normal axes.
            let pole =
                [tan_sin_u * one_plus_cos_i, tan_cos_u * one_plus_cos_i, one_plus_cos_i + -1.0];
            if self.j2_term != 0.0 {
                let r = radius.value();
                let size = -3.0 * self.j2_term / (r * r * r * r);
                let size = radius.chain_rule([size, -4.0 * size / r, 20.0 * size / (r * r)]);
                let along_pole = size * pole[0];
                acceleration[0] = acceleration[0] + size * 0.5 - along_pole * pole[0] * 1.5;
                acceleration[1] = acceleration[1] + along_pole * pole[1];
                acceleration[2] = acceleration[2] + along_pole * pole[2];
            }
            if let Some(ThirdBody { mu, table }) = &self.moon {
                let [x, y, z] = to_rtn(table.position(time), [h, k], one_plus_cos_i, [cos, sin]);
                let x_from_spacecraft = x - radius;
                let off_axis_squared = y * y + z * z;
                let [direct, indirect] =
                    [x_from_spacecraft, x].map(|x| inverse_cube(x * x + off_axis_squared) * *mu);
                let tidal = direct - indirect;
                let third_body = [tidal * x - direct * radius, tidal * y, tidal * z];
                acceleration = [0, 1, 2].map(|axis| acceleration[axis] + third_body[axis]);
            }
        }
        // Gauss's equations have the factor sqrt(p) on the radial acceleration, and sqrt(p) / w on
        // the other two.
        let radial_factor = dt_ds * momentum;
        let lateral_factor = radial_factor * r_over_p;
        let radial = radial_factor * acceleration[0];
        let transverse = lateral_factor * acceleration[1];
        let normal = lateral_factor * acceleration[2];
        // A normal force turns the equinoctial axes within the plane, and tilts the plane.
        let frame_rate = tan_sin_u * normal;
        let tilt_rate = (tan_squared + 1.0) * normal * 0.5;
        [
            momentum * transverse,
            radial * sin + ((p_over_r + 1.0) * cos + f) * transverse - g * frame_rate,
            ((p_over_r + 1.0) * sin + g) * transverse - radial * cos + f * frame_rate,
            tilt_rate * cos,
            tilt_rate * sin,
            radial_factor * (radius * radius).inverse() + frame_rate,
            dt_ds * thrust[3] * -self.exhaust_speed.recip(),
            time_scale.map_or(dt_ds, |scale| dt_ds * scale),
        ]
    }

    /// The share of its throttle that a stage may use. `None` stands for all of it.
    pub fn sunlight<S: Scalar>(&self, state: &[S; STATES]) -> Option<S> {
        let stretch = self.factor(Parameter::Stretch, state).unwrap_or(state[0].constant(1.0));
        self.shadow.as_ref()?.sunlight(self, state, stretch * self.stage_length)
    }

    /// The factor that the parameter stands for, if it is of this kind.
    pub fn factor<S: Scalar>(&self, kind: Parameter, state: &[S; STATES]) -> Option<S> {
        let unit = if kind == Parameter::Stretch { self.turns.max(1.0).recip() } else { 1.0 };
        (self.parameter == kind).then(|| (state[PARAMETER] * unit).exponential())
    }
}

impl Staged for Model<'_> {
    fn start(&self, parameter: f64) -> [f64; STATES] {
        let [momentum, f, g, h, k, longitude] = self.start_elements;
        [momentum, f, g, h, k, longitude, 1.0, 0.0, parameter]
    }

    fn is_parameter_free(&self) -> bool {
        self.parameter != Parameter::Unused
    }

    fn transition<S: Scalar>(&self, state: &[S; STATES], throttle: &[S; 4]) -> ([S; STATES], S) {
        let time_scale = self.factor(Parameter::TimeScale, state);
        let stretch = self.factor(Parameter::Stretch, state);
        let mut thrust = throttle.map(|share| share * self.thrust);
        for factor in [time_scale, self.sunlight(state)].into_iter().flatten() {
            thrust = thrust.map(|part| part * factor);
        }
        let mut rates = [[state[0]; RATES]; TABLEAU.len()];
        let mut next = *state;
        for (row, weights) in TABLEAU.iter().enumerate() {
            rates[row] = self.rates(&next, &thrust, time_scale);
            if let Some(stretch) = stretch {
                rates[row] = rates[row].map(|rate| rate * stretch);
            }
            for (k, next) in next.iter_mut().enumerate().take(RATES) {
                let terms =
                    weights.iter().zip(&rates).skip(1).filter(|(weight, _)| **weight != 0.0);
                let first = rates[0][k] * weights[0];
                *next = state[k]
                    + terms.fold(first, |sum, (weight, rate)| sum + rate[k] * *weight)
                        * self.stage_length;
            }
        }
        let [momentum, f, g, .., mass, _, _] = next.map(Scalar::value);
        let is_overstretched = stretch.is_some_and(|stretch| stretch.value() > MAX_STRETCH);
        if momentum <= 0.0 || f * f + g * g >= 1.0 || mass <= 0.0 || is_overstretched {
            next[0] = next[0].constant(f64::NAN);
        }
        (next, self.altitude_penalty.cost(state, self.stage_length))
    }

    fn control_authority(&self, state: &[f64; STATES]) -> f64 {
        let factor = self.factor(self.parameter, state).unwrap_or(1.0);
        let duration = self.dt_ds(state, &Polar::new(state)) * self.stage_length * factor;
        self.thrust * duration / (state[MASS] * self.constraints.delta_v_scale)
    }

    fn terminal<S: Scalar>(&self, state: &[S; STATES]) -> (S, Vec<S>) {
        let scale = self.constraints.delta_v_scale;
        let cost = match self.cost {
            Cost::DeltaV => {
                let mass = state[MASS].value();
                let logarithm = state[MASS].chain_rule([mass.ln(), mass.recip(), -mass.powi(-2)]);
                logarithm * (-self.exhaust_speed / scale)
            }
            Cost::Time => state[TIME] * (self.thrust / scale),
            Cost::TimeScale => state[PARAMETER],
        };
        (cost, self.constraints.values(state))
    }
}

/// An inertial vector along the radial, transverse and normal axes, by way of the equinoctial ones.
#[inline(always)]
pub fn to_rtn<S: Scalar>(
    [x, y, z]: [S; 3],
    [h, k]: [S; 2],
    one_plus_cos_i: S,
    [cos, sin]: [S; 2],
) -> [S; 3] {
    let normal_plus_z = (k * x - h * y + z) * one_plus_cos_i;
    let along_f = x - k * normal_plus_z;
    let along_g = y + h * normal_plus_z;
    [along_f * cos + along_g * sin, along_g * cos - along_f * sin, normal_plus_z - z]
}

/// One over the cube of a length, from its square.
#[inline(always)]
fn inverse_cube<S: Scalar>(square: S) -> S {
    let inverse = square.value().recip();
    let y = inverse * inverse.sqrt();
    square.chain_rule([y, -1.5 * y * inverse, 3.75 * y * inverse * inverse])
}
