//! One stage of a spiral: Gauss's equations for equinoctial elements, with an anomaly in place of
//! time (Sundman's transformation), and a step of the fifth-order Dormand-Prince method.
//!
//! The paper integrates Cartesian coordinates. These elements stand still in a coast, so the same
//! step is far more accurate, and the optimizers see a problem that is nearer linear.

use std::f64::consts::TAU;

use super::axes::Axes;
use super::goal::Goal;
use super::shadow::Shadow;
use super::sky::Ephemeride;
use crate::mission::{OrbitTransfer, Spacing};
use crate::optimize::staged::{STATES, Scalar, Staged};

/// After the angular momentum and Walker's f, g, h and k, the state has these.
pub const LONGITUDE: usize = 5;
pub const MASS: usize = 6;
pub const TIME: usize = 7;
const PARAMETER: usize = 8;

/// Stages stretched further than this would be too long for one step each.
const MAX_SPAN: f64 = 3.0;

/// Dormand and Prince (1980). The last row makes the step.
const TABLEAU: [&[f64]; 6] = [
    &[1.0 / 5.0],
    &[3.0 / 40.0, 9.0 / 40.0],
    &[44.0 / 45.0, -56.0 / 15.0, 32.0 / 9.0],
    &[19372.0 / 6561.0, -25360.0 / 2187.0, 64448.0 / 6561.0, -212.0 / 729.0],
    &[9017.0 / 3168.0, -355.0 / 33.0, 46732.0 / 5247.0, 49.0 / 176.0, -5103.0 / 18656.0],
    &[35.0 / 384.0, 0.0, 500.0 / 1113.0, 125.0 / 192.0, -2187.0 / 6784.0, 11.0 / 84.0],
];

/// What the parameter is the logarithm of.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Freedom {
    None,
    /// A factor on the thrust and on the clock, as if each revolution stood for several. It finds
    /// how many are needed without shifting the throttles round their orbits.
    Haste,
    /// A factor on the length of every stage. It shifts the last throttles round their orbits, so
    /// its unit is the stretch that adds about one turn.
    Span,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Cost {
    Propellant,
    Time,
    Haste,
}

/// In the units of its [`Axes`], and of the starting mass.
pub struct Model<'a> {
    pub axes: Axes,
    pub goal: Goal,
    pub spacing: Spacing,
    /// The length of a stage in the spacing's variable.
    pub stride: f64,
    /// The turns of all the stages, before any stretching.
    pub length: f64,
    pub freedom: Freedom,
    pub cost: Cost,
    pub bulge: f64,
    /// Its gravitational parameter, and its place.
    pub moon: Option<(f64, Ephemeride<'a>)>,
    pub shadow: Option<Shadow<'a>>,
    pub floor: Floor,
    first: [f64; 6],
    thrust: f64,
    exhaust: f64,
    /// The time of a radian, for stages equal in time.
    radian: f64,
}

/// A cost that rises as the cube of how far the periapsis sinks into a margin above the floor.
#[derive(Debug, Clone, Copy)]
pub struct Floor {
    pub top: f64,
    pub margin: f64,
    pub weight: f64,
}

/// What several of the rates share.
pub struct Place<S> {
    pub cos: S,
    pub sin: S,
    /// The semi-latus rectum over the radius, and the reciprocal of that.
    closeness: S,
    farness: S,
    pub radius: S,
}

impl<S: Scalar> Place<S> {
    #[inline(always)]
    pub fn new(&[momentum, f, g, _, _, longitude, ..]: &[S; STATES]) -> Self {
        let [cos, sin] = longitude.cos_sin();
        let closeness = f * cos + g * sin + 1.0;
        let farness = closeness.inverse();
        Self { cos, sin, closeness, farness, radius: momentum * momentum * farness }
    }
}

impl<'a> Model<'a> {
    pub fn new(transfer: &'a OrbitTransfer) -> Self {
        let (axes, environment) = (Axes::new(transfer), &transfer.environment);
        let goal = Goal::new(transfer, &axes);
        let thrust_km_s2 = 1e-3 * transfer.thruster.thrust_n / transfer.mass_kg;
        let floor = (environment.centre.radius_km + environment.min_altitude_km) / axes.km;
        let lowest = transfer.start.p / (1.0 + transfer.start.e) / axes.km;
        let lowest = goal.periapsis().map_or(lowest, |target| target.min(lowest));
        let margin = (lowest - floor).clamp(1e-4 * floor, 2e-3 * floor);
        Self {
            spacing: transfer.spacing,
            stride: TAU / transfer.stages_per_turn,
            length: 1.0,
            freedom: Freedom::None,
            cost: if transfer.is_min_time { Cost::Time } else { Cost::Propellant },
            bulge: environment.j2_term_km2 / axes.km.powi(2),
            moon: environment.moon.as_ref().map(|moon| {
                let source = move |seconds| moon.state(environment.start_jd, seconds);
                (moon.mu_km3_s2 / environment.centre.mu_km3_s2, Ephemeride::new(axes, 0.2, source))
            }),
            shadow: Shadow::new(environment, axes),
            floor: Floor { top: floor + margin, margin, weight: 1e-3 },
            first: axes.elements(&transfer.start.state(environment.centre.mu_km3_s2)),
            thrust: thrust_km_s2 * axes.seconds / axes.km_s(),
            exhaust: transfer.thruster.exhaust_km_s() / axes.km_s(),
            radian: transfer.turn_days() / TAU / axes.days(),
            axes,
            goal,
        }
    }

    pub fn cut(&mut self, turns: f64, stages: usize) {
        (self.stride, self.length) = (TAU * turns / stages as f64, turns);
    }

    /// The time that passes per unit of the spacing's variable.
    #[inline(always)]
    pub fn pace<S: Scalar>(&self, &[momentum, f, g, ..]: &[S; STATES], place: &Place<S>) -> S {
        match self.spacing {
            Spacing::EccentricAnomaly => {
                place.radius * momentum * (-(f * f + g * g) + 1.0).inverse_root()
            }
            Spacing::TrueAnomaly => place.radius * momentum * place.farness,
            Spacing::Time => momentum.constant(self.radian),
        }
    }

    /// The rates of the state by the spacing's variable, under a force and its size.
    #[inline(always)]
    fn rates<S: Scalar>(&self, state: &[S; STATES], force: &[S; 4], haste: Option<S>) -> [S; 8] {
        let [momentum, f, g, h, k, _, mass, time, _] = *state;
        let place = Place::new(state);
        let Place { cos, sin, closeness, farness, radius } = place;
        let pace = self.pace(state, &place);
        let lightness = mass.inverse();
        let mut push = [0, 1, 2].map(|axis| force[axis] * lightness);
        let (rise, tilt) = (h * sin - k * cos, h * h + k * k);
        if self.bulge != 0.0 || self.moon.is_some() {
            let (forward, share) = (h * cos + k * sin, (tilt + 1.0).inverse() * 2.0);
            // The body's pole along the radial, transverse and normal axes.
            let pole = [rise * share, forward * share, share + -1.0];
            if self.bulge != 0.0 {
                let r = radius.value();
                let pull = -3.0 * self.bulge / (r * r * r * r);
                let pull = radius.through([pull, -4.0 * pull / r, 20.0 * pull / (r * r)]);
                let leaning = pull * pole[0];
                push[0] = push[0] + pull * 0.5 - leaning * pole[0] * 1.5;
                push[1] = push[1] + leaning * pole[1];
                push[2] = push[2] + leaning * pole[2];
            }
            if let Some((mu, moon)) = &self.moon {
                let [x, y, z] = local(moon.at(time), [h, k], share, [cos, sin]);
                let (nearer, aside) = (x - radius, y * y + z * z);
                let [on_us, on_centre] = [nearer, x].map(|x| inverse_cube(x * x + aside) * *mu);
                let tide = on_us - on_centre;
                let pull = [tide * x - on_us * radius, tide * y, tide * z];
                push = [0, 1, 2].map(|axis| push[axis] + pull[axis]);
            }
        }
        let lever = pace * momentum;
        let arm = lever * farness;
        let [radial, transverse, normal] = [lever * push[0], arm * push[1], arm * push[2]];
        let (swing, twist) = (rise * normal, (tilt + 1.0) * normal * 0.5);
        [
            momentum * transverse,
            radial * sin + ((closeness + 1.0) * cos + f) * transverse - g * swing,
            ((closeness + 1.0) * sin + g) * transverse - radial * cos + f * swing,
            twist * cos,
            twist * sin,
            lever * (radius * radius).inverse() + swing,
            pace * force[3] * -self.exhaust.recip(),
            haste.map_or(pace, |haste| pace * haste),
        ]
    }

    /// The share of its throttle that a stage may use, where that is less than all.
    pub fn sunlight<S: Scalar>(&self, state: &[S; STATES]) -> Option<S> {
        let span = self.factor(Freedom::Span, state).unwrap_or(state[0].constant(1.0));
        self.shadow.as_ref()?.gate(self, state, span * self.stride)
    }

    pub fn factor<S: Scalar>(&self, freedom: Freedom, state: &[S; STATES]) -> Option<S> {
        let unit = if freedom == Freedom::Span { self.length.max(1.0).recip() } else { 1.0 };
        (self.freedom == freedom).then(|| (state[PARAMETER] * unit).exponential())
    }

    fn toll<S: Scalar>(&self, &[momentum, f, g, ..]: &[S; STATES]) -> S {
        let depth = |periapsis: f64| (self.floor.top - periapsis) / self.floor.margin;
        let (e_squared, p) = (f.value().powi(2) + g.value().powi(2), momentum.value().powi(2));
        let rounding = (0.1 * self.floor.margin / self.floor.top).powi(2);
        if depth(p / (1.0 + (e_squared + rounding).sqrt())) <= 0.0 {
            return momentum.constant(0.0);
        }
        let periapsis = momentum * momentum * ((f * f + g * g + rounding).root() + 1.0).inverse();
        let depth = (-periapsis + self.floor.top) * self.floor.margin.recip();
        // Far below, it grows only in proportion, so that a step there is not hopeless.
        let cubic = depth * depth * depth * (depth * depth + 1.0).inverse();
        cubic * (self.floor.weight * self.stride)
    }
}

impl Staged for Model<'_> {
    fn start(&self, parameter: f64) -> [f64; STATES] {
        let [momentum, f, g, h, k, longitude] = self.first;
        [momentum, f, g, h, k, longitude, 1.0, 0.0, parameter]
    }

    fn is_parameter_free(&self) -> bool {
        self.freedom != Freedom::None
    }

    fn step<S: Scalar>(&self, state: &[S; STATES], throttle: &[S; 4]) -> ([S; STATES], S) {
        let (haste, span) = (self.factor(Freedom::Haste, state), self.factor(Freedom::Span, state));
        let mut force = throttle.map(|share| share * self.thrust);
        for factor in [haste, self.sunlight(state)].into_iter().flatten() {
            force = force.map(|force| force * factor);
        }
        let (mut slopes, mut next) = ([[state[0]; 8]; 6], *state);
        for (row, weights) in TABLEAU.iter().enumerate() {
            slopes[row] = self.rates(&next, &force, haste);
            if let Some(span) = span {
                slopes[row] = slopes[row].map(|slope| slope * span);
            }
            for (k, next) in next.iter_mut().enumerate().take(8) {
                let terms =
                    weights.iter().zip(&slopes).skip(1).filter(|(weight, _)| **weight != 0.0);
                let first = slopes[0][k] * weights[0];
                *next = state[k]
                    + terms.fold(first, |sum, (weight, slope)| sum + slope[k] * *weight)
                        * self.stride;
            }
        }
        let [momentum, f, g, .., mass, _, _] = next.map(Scalar::value);
        let is_overstretched = span.is_some_and(|span| span.value() > MAX_SPAN);
        if momentum <= 0.0 || f * f + g * g >= 1.0 || mass <= 0.0 || is_overstretched {
            next[0] = next[0].constant(f64::NAN);
        }
        (next, self.toll(state))
    }

    fn authority(&self, state: &[f64; STATES]) -> f64 {
        let factor = self.factor(self.freedom, state).unwrap_or(1.0);
        let seconds = self.pace(state, &Place::new(state)) * self.stride * factor;
        self.thrust * seconds / (state[MASS] * self.goal.size)
    }

    fn end<S: Scalar>(&self, state: &[S; STATES]) -> (S, Vec<S>) {
        let cost = match self.cost {
            Cost::Propellant => {
                let mass = state[MASS].value();
                let logarithm = state[MASS].through([mass.ln(), mass.recip(), -mass.powi(-2)]);
                logarithm * (-self.exhaust / self.goal.size)
            }
            Cost::Time => state[TIME] * (self.thrust / self.goal.size),
            Cost::Haste => state[PARAMETER],
        };
        (cost, self.goal.conditions(state))
    }
}

/// A vector along the radial, transverse and normal axes. `share` is 2 / (1 + h^2 + k^2).
#[inline(always)]
pub fn local<S: Scalar>([x, y, z]: [S; 3], [h, k]: [S; 2], share: S, [cos, sin]: [S; 2]) -> [S; 3] {
    let lift = (k * x - h * y + z) * share;
    let (along_f, along_g) = (x - k * lift, y + h * lift);
    [along_f * cos + along_g * sin, along_g * cos - along_f * sin, lift - z]
}

/// One over the cube of a length, from its square.
#[inline(always)]
fn inverse_cube<S: Scalar>(square: S) -> S {
    let over = square.value().recip();
    let y = over * over.sqrt();
    square.through([y, -1.5 * y * over, 3.75 * y * over * over])
}
