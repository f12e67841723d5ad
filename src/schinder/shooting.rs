//! Direct shooting: full thrust, a coast, and full thrust again, integrated by Runge-Kutta steps.
//!
//! The variables are the two arcs' shares of the flight time, the launch V-infinity, and an azimuth
//! and an elevation for each steering point. Between points the unit vectors are mixed linearly.

use nalgebra::{DMatrix, DVector, SVector, Vector3};

use super::{Descent, Parameterization, Target};
use crate::astro::dual::{Number, jacobian};
use crate::astro::kepler::propagate;
use crate::astro::{DAY_S, Vec3};
use crate::mission::{DatedLeg, Iterate};
use crate::optimize::conjugate::{Penalized, Settings};
use crate::spacecraft::Thruster;
use crate::trajectory::Optimized;
use crate::trajectory::{Burn, LegTrajectory};
use crate::transcription::two_body;

/// Where the V-infinity and the angles begin among the variables.
const VINF: usize = 2;
const ANGLES: usize = 5;
/// The residuals: position, velocity, the launch V-infinity, and three on the arcs' lengths.
const ROWS: usize = 10;

/// Runge-Kutta steps in each arc, for each revolution and at most. The error falls as their fourth
/// power, and the time grows in proportion.
const STEPS_PER_TURN: f64 = 32.0;
const MAX_STEPS: f64 = 500.0;
/// In the result. More follow the integrated arc more closely, and lengthen the file.
const IMPULSES_PER_STEP: usize = 2;
/// Continuation in the thrust: each is this share of the one before, for at most so many steps. A
/// smaller share is faster, and can lose the solution between steps.
const CONTINUATION_RATIO: f64 = 0.7;
const MAX_CONTINUATION_STEPS: f64 = 16.0;
/// The arcs' shares of the flight time, in the guesses that thrust along the orbit.
const TANGENTIAL_SHARES: [[f64; 2]; 3] = [[0.15, 0.15], [0.6, 0.1], [0.1, 0.6]];
/// For each start from Lambert's arc, its penalty, and the share of the flight that its first thrust
/// needs. The first may wander to a better flight. The second is nearly impulsive, and stays on target.
const LAMBERT_STARTS: [(f64, f64); 2] = [(30.0, 0.4), (3e3, 0.01)];
/// The rising penalties of every start's trial, and then of the best one. A low penalty lets the
/// steering change freely, and a high one leaves a small miss.
const TRIAL_PENALTIES: [f64; 3] = [10.0, 200.0, 3e3];
const PENALTIES: [f64; 2] = [3e3, 3e4];
/// A trial has only to rank the starts, and closing has only to remove a small miss.
const TRIAL: Settings = Settings { iterations: 40, ridge: 0.02, tolerance: 1e-6 };
const SEARCH: Settings = Settings { iterations: 400, ridge: 0.02, tolerance: 1e-9 };
const CLOSING: Settings = Settings { iterations: 10, ridge: 0.02, tolerance: 1e-19 };

pub fn optimize(leg: &DatedLeg, thruster: Thruster, points: usize) -> Option<Optimized> {
    let (target, mass_kg) = (Target::new(leg), leg.start_mass_kg());
    let model = Shooting {
        points,
        steps: (STEPS_PER_TURN * (1.0 + leg.natural_turns()[1])).min(MAX_STEPS) as usize,
        mass_kg,
        burn_rate: thruster.flow_kg_s() * leg.flight_days() * DAY_S / mass_kg,
        exhaust_speed: thruster.exhaust_km_s() / target.frame.speed_km_s,
        penalty: TRIAL_PENALTIES[0],
        counts_cost: true,
        target,
    };
    let from_arc = two_body::lambert_flights(leg).first().map(|flight| model.spread(flight));
    let continued = LAMBERT_STARTS.into_iter().filter_map(|(penalty, duty)| {
        Some(by_continuation(Shooting { penalty, ..model.clone() }, from_arc.clone()?, duty))
    });
    let tangential =
        TANGENTIAL_SHARES.map(|shares| Descent::new(model.clone(), model.tangential(leg, shares)));
    let mut descents: Vec<_> = continued.chain(tangential).collect();
    for descent in &mut descents {
        for penalty in TRIAL_PENALTIES {
            descent.model.penalty = descent.model.penalty.max(penalty);
            descent.descend(TRIAL);
        }
    }
    let (mut best, other_steps) = Descent::best(descents)?;
    for penalty in PENALTIES {
        best.model.penalty = penalty;
        best.converged = best.descend(SEARCH);
    }
    best.model.counts_cost = false;
    Some(best.close(leg.mission, CLOSING, other_steps))
}

/// Solves at a thrust high enough to be nearly impulsive, and follows that down to the true one.
fn by_continuation(mut model: Shooting, mut x: DVector<f64>, duty: f64) -> Descent<Shooting> {
    let steps = ((x[0] + x[1]) / duty)
        .log(CONTINUATION_RATIO.recip())
        .ceil()
        .clamp(0.0, MAX_CONTINUATION_STEPS);
    let true_rate = model.burn_rate;
    let set_boost = |model: &mut Shooting, x: &mut DVector<f64>, steps: i32| {
        let rate = true_rate / CONTINUATION_RATIO.powi(steps);
        let stretch = (model.burn_rate / rate).min((x[0] + x[1]).abs().recip());
        (x[0], x[1], model.burn_rate) = (x[0] * stretch, x[1] * stretch, rate);
    };
    set_boost(&mut model, &mut x, steps as i32);
    let mut descent = Descent::new(model, x);
    for left in (0..=steps as i32).rev() {
        set_boost(&mut descent.model, &mut descent.x, left);
        descent.descend(TRIAL);
    }
    descent
}

#[derive(Clone)]
struct Shooting {
    target: Target,
    /// For each arc.
    points: usize,
    /// For each arc, and for the coast.
    steps: usize,
    mass_kg: f64,
    /// The share of the mass that full thrust would burn in the whole flight time.
    burn_rate: f64,
    exhaust_speed: f64,
    penalty: f64,
    /// False while the miss alone is being closed.
    counts_cost: bool,
}

impl Shooting {
    fn variables(
        &self,
        shares: [f64; 2],
        vinf: Vec3,
        towards: impl Fn(usize, f64) -> Vec3,
    ) -> DVector<f64> {
        let angles = (0..2 * self.points).flat_map(|k| {
            let along = (k % self.points) as f64 / (self.points - 1).max(1) as f64;
            let way = towards(k / self.points, along);
            [way.y.atan2(way.x), way.z.atan2(way.xy().norm())]
        });
        DVector::from_vec(shares.into_iter().chain(vinf.iter().copied()).chain(angles).collect())
    }

    /// The paper's guess: two impulses, each spread over the time that the engine needs for it.
    fn spread(&self, flight: &LegTrajectory) -> DVector<f64> {
        let impulses: Vec<Vec3> =
            flight.burns().map(|burn| self.target.frame.velocity(&burn.dv)).collect();
        let [first, second] = [0, 1].map(|arc| (-impulses[arc].norm() / self.exhaust_speed).exp());
        let shares = [1.0 - first, first * (1.0 - second)].map(|burnt| burnt / self.burn_rate);
        let vinf = self.target.frame.velocity(&flight.start.v) - self.target.start.v;
        self.variables(shares, vinf, |arc, _| impulses[arc])
    }

    /// A guess for where the Lambert arc is absurd: along each end's own motion.
    fn tangential(&self, leg: &DatedLeg, shares: [f64; 2]) -> DVector<f64> {
        let Target { start, end: arrival, duration, frame, .. } = self.target;
        let climb = start.r.norm().powf(-0.5) - arrival.r.norm().powf(-0.5);
        // Together the arcs burn no more than half the mass.
        let shares = shares.map(|share| share * (0.7 / self.burn_rate).min(1.0));
        let vinf = frame.velocity(&two_body::hohmann_ends(leg)[0].v) - start.v;
        self.variables(shares, vinf, |arc, along| {
            let (end, time) = if arc == 0 { (start, along) } else { (arrival, along - 1.0) };
            climb.signum() * propagate(1.0, &end, time * shares[arc] * duration).v
        })
    }

    /// The unit vectors of an arc's steering points.
    fn steering<D: Number>(&self, x: &[D], arc: usize) -> Vec<Vector3<D>> {
        let angles = x[ANGLES + 2 * self.points * arc..].chunks(2).take(self.points);
        let unit = |pair: &[D]| {
            let ((sin, cos), (up, level)) = (pair[0].sin_cos(), pair[1].sin_cos());
            Vector3::new(level * cos, level * sin, up)
        };
        angles.map(unit).collect()
    }

    fn launch_v<D: Number>(&self, x: &[D]) -> Vector3<D> {
        let share = f64::from(u8::from(self.target.has_vinf(0)));
        Vector3::from_fn(|axis, _| x[VINF + axis] * share + self.target.start.v[axis])
    }

    /// The position and the velocity at the end, and the delta-v.
    fn fly<D: Number>(&self, x: &[D]) -> SVector<D, 7> {
        let (mut r, mut v) = (self.target.start.r.map(D::from), self.launch_v(x));
        let mut mass = D::from(1.0);
        for (share, arc) in [(x[0], Some(0)), (-x[0] - x[1] + 1.0, None), (x[1], Some(1))] {
            let points = arc.map(|arc| self.steering(x, arc));
            let burnt = if arc.is_some() { share * self.burn_rate } else { D::from(0.0) };
            let push = |step: f64| {
                let along = step / self.steps as f64;
                let size = (mass - burnt * along).recip()
                    * (self.exhaust_speed * self.burn_rate / self.target.duration);
                points
                    .as_ref()
                    .map_or_else(Vector3::zeros, |points| direction(points, along) * size)
            };
            let h = share * (self.target.duration / self.steps as f64);
            let (half, sixth, mut last) = (h * 0.5, h / 6.0, push(0.0));
            for step in 0..self.steps {
                let (middle, end) = (push(step as f64 + 0.5), push(step as f64 + 1.0));
                let a = gravity(r) + last;
                let b = gravity(r + (v + a * (half * 0.5)) * half) + middle;
                let c = gravity(r + (v + b * half) * h) + end;
                (r, v) =
                    (r + (v + (a + b + b) * sixth) * h, v + (a + b * D::from(4.0) + c) * sixth);
                last = end;
            }
            mass -= burnt;
        }
        SVector::from([r.x, r.y, r.z, v.x, v.y, v.z, -mass.ln() * self.exhaust_speed])
    }

    /// The residuals at a penalty of 1, and their derivatives by the end state and by the variables.
    fn misses(&self, x: &DVector<f64>, end: &SVector<f64, 7>) -> (DVector<f64>, [DMatrix<f64>; 2]) {
        let mut misses = DVector::zeros(ROWS);
        let (mut by_end, mut by_x) = (DMatrix::zeros(ROWS, 7), DMatrix::zeros(ROWS, x.len()));
        let arriving = end.fixed_rows::<3>(3) - self.target.end.v;
        misses.rows_mut(0, 3).copy_from(&(end.xyz() - self.target.end.r));
        by_end.view_mut((0, 0), (3, 3)).fill_with_identity();
        if self.target.has_vinf(1) {
            let (excess, gradient) = self.target.excess(1, &arriving);
            misses[3] = excess;
            by_end.view_mut((3, 3), (1, 3)).tr_copy_from(&gradient);
        } else {
            misses.rows_mut(3, 3).copy_from(&arriving);
            by_end.view_mut((3, 3), (3, 3)).fill_with_identity();
        }
        if self.target.has_vinf(0) {
            let (excess, gradient) = self.target.excess(0, &x.fixed_rows::<3>(VINF).into());
            misses[6] = excess;
            by_x.view_mut((6, VINF), (1, 3)).tr_copy_from(&gradient);
        }
        // An arc of negative length would make propellant, so it must cost more than that gains.
        let weight = 3.0 * (self.exhaust_speed * self.burn_rate).max(1.0);
        let lengths = [(x[0], [1.0, 0.0]), (x[1], [0.0, 1.0]), (1.0 - x[0] - x[1], [-1.0, -1.0])];
        for (row, (length, derivatives)) in
            (7..).zip(lengths).filter(|(_, (length, _))| *length < 0.0)
        {
            [misses[row], by_x[(row, 0)], by_x[(row, 1)]] =
                [length, derivatives[0], derivatives[1]].map(|value| weight * value);
        }
        (misses, [by_end, by_x])
    }
}

fn gravity<D: Number>(r: Vector3<D>) -> Vector3<D> {
    let square = r.dot(&r);
    r * -(square * square.sqrt()).recip()
}

/// The direction of thrust at a share of the way along an arc.
fn direction<D: Number>(points: &[Vector3<D>], along: f64) -> Vector3<D> {
    let place = along * (points.len() - 1) as f64;
    let (before, after) = (place as usize, (place as usize + 1).min(points.len() - 1));
    let mixed = points[before] + (points[after] - points[before]).map(|step| step * place.fract());
    mixed * mixed.dot(&mixed).sqrt().recip()
}

impl Penalized for Shooting {
    fn values(&self, x: &DVector<f64>) -> (f64, DVector<f64>) {
        let end = self.fly(x.as_slice());
        (
            end[6] * f64::from(u8::from(self.counts_cost)),
            self.misses(x, &end).0 * self.penalty.sqrt(),
        )
    }

    fn derivatives(&self, x: &DVector<f64>) -> (DVector<f64>, DMatrix<f64>) {
        let (end, of_end) = jacobian(x.as_slice(), |x| self.fly(x).as_slice().to_vec());
        let end = SVector::from_column_slice(end.as_slice());
        let (_, [by_end, by_x]) = self.misses(x, &end);
        let cost = of_end.row(6).transpose() * f64::from(u8::from(self.counts_cost));
        (cost, (by_end * of_end + by_x) * self.penalty.sqrt())
    }
}

impl Parameterization for Shooting {
    fn target(&mut self) -> &mut Target {
        &mut self.target
    }

    fn leg(&self, x: &DVector<f64>) -> LegTrajectory {
        let Target { frame, dates: [launch_jd, _], duration, .. } = self.target;
        let (count, days) = (IMPULSES_PER_STEP * self.steps, frame.days(duration));
        let first = x[0].clamp(0.0, 1.0);
        let second = x[1].clamp(0.0, 1.0 - first);
        let (mut mass, mut burns) = (1.0, Vec::new());
        for (arc, (begins, share)) in [(0.0, first), (1.0 - second, second)].into_iter().enumerate()
        {
            let (points, slice) = (self.steering(x.as_slice(), arc), share / count as f64);
            for along in (0..count).map(|k| (k as f64 + 0.5) / count as f64).filter(|_| share > 0.0)
            {
                let burnt = (slice * self.burn_rate / mass).min(0.5);
                mass -= burnt * mass;
                let dv = direction(&points, along) * -(-burnt).ln_1p() * self.exhaust_speed;
                let jd_tdb = launch_jd + (begins + along * share) * days;
                burns.push(Burn::new(jd_tdb, slice * days, frame.velocity_km_s(&dv)));
            }
        }
        self.target.leg(&self.launch_v(x.as_slice()), burns)
    }

    fn iterate(&self, x: &DVector<f64>) -> Iterate {
        let end = self.fly(x.as_slice());
        let mass_kg = self.mass_kg * (-end[6] / self.exhaust_speed).exp();
        Iterate { mass_kg, mismatch: self.misses(x, &end).0.norm() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mission::Mission;
    use crate::optimize::conjugate::tests::assert_derivatives;

    #[test]
    fn derivatives_match_finite_differences() {
        let mut mission = Mission::from_json(include_str!("../../examples/earth_mars_2022.json"))
            .unwrap()
            .checked;
        for (speeds, shares) in
            [([0.0; 2], [0.3, 0.2]), ([0.1, 0.2], [-0.1, 0.4]), ([20.0, 30.0], [0.7, 0.4])]
        {
            mission.nodes.iter_mut().for_each(|node| node.vinf_km_s = speeds);
            let leg = mission.guessed_leg(0);
            let model = Shooting {
                target: Target::new(&leg),
                points: 3,
                steps: 20,
                mass_kg: 1.0,
                burn_rate: 0.3,
                exhaust_speed: 1.1,
                penalty: 4.0,
                counts_cost: true,
            };
            let x = model.variables(shares, Vec3::new(0.02, 0.03, 0.01), |arc, along| {
                Vec3::new(along, 0.5, 0.3 - arc as f64)
            });
            assert_derivatives(&model, &x);
        }
    }
}
