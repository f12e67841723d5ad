//! The steering of a guess: none, or one of those that MALTO and GALLOP offer.

use std::f64::consts::TAU;

use super::spiral_duty;
use super::two_body::nearest_allowed;
use crate::astro::{DAY_S, Vec3};
use crate::legs::{Frame, LegGuess};
use crate::mission::{CheckedMission, DatedLeg, GuessName};
use crate::spacecraft::Propulsion;

/// The cone angle at which a sail pushes hardest along its orbit has this cosine and this sine.
const SAIL_TILT: [f64; 2] = [0.816_5, 0.577_3];
/// For the flight time of a shape. It is only a guess, so a midpoint rule of this many is ample.
const SINUSOID_STEPS: usize = 200;

pub fn steered(mission: &CheckedMission, index: usize, mut leg: LegGuess) -> LegGuess {
    if mission.is_impulsive() {
        return leg;
    }
    let is_sail = matches!(mission.spacecraft.propulsion, Propulsion::Sail { .. });
    if !is_sail && matches!(mission.solver.guess, GuessName::Auto | GuessName::Impulsive) {
        return leg;
    }
    let dated = leg.dated(mission, index);
    let outward = (dated.end.body.r.norm() - dated.start.body.r.norm()).signum();
    let mut random = fastrand::Rng::with_seed(mission.solver.seed + index as u64);
    let throttles: Vec<Vec3> = match mission.solver.guess {
        GuessName::Random => (0..dated.segments()).map(|_| random_throttle(&mut random)).collect(),
        _ if is_sail => vec![
            Vec3::new(SAIL_TILT[0], outward * SAIL_TILT[1], 0.0)
                * spiral_duty(&dated).max(0.1).cbrt(),
        ],
        GuessName::Sinusoid => along_sinusoid(&dated, &mut leg).unwrap_or_default(),
        _ => vec![Vec3::y() * outward * spiral_duty(&dated)],
    };
    if let Some(thruster) = dated.thruster() {
        let duty = throttles.iter().map(Vec3::norm).sum::<f64>() / throttles.len().max(1) as f64;
        leg.mass_ratio = (1.0
            - duty * thruster.flow_kg_s() * dated.flight_days() * DAY_S
                / dated.mission.spacecraft.mass_kg.guess)
            .max(0.1);
    }
    LegGuess { throttles: throttles.into_iter().map(|throttle| [throttle; 2]).collect(), ..leg }
}

/// Any length up to 1, and any direction.
fn random_throttle(random: &mut fastrand::Rng) -> Vec3 {
    let (up, (sin, cos)) = (2.0 * random.f64() - 1.0, (TAU * random.f64()).sin_cos());
    let level = (1.0 - up * up).sqrt();
    Vec3::new(level * cos, level * sin, up) * random.f64()
}

/// Petropoulos's exponential sinusoid `r = k0 exp(k1 sin(k2 theta + phi))`, flown by thrust along
/// the velocity, with a gravitational parameter of 1.
#[derive(Debug, Clone, Copy)]
struct Sinusoid {
    first_radius: f64,
    k2: f64,
    /// k1 sin(phi), and k1 cos(phi).
    parts: [f64; 2],
}

/// A place on it.
#[derive(Debug, Clone, Copy)]
struct ShapePoint {
    radius: f64,
    /// The tangent of the flight-path angle.
    tan_gamma: f64,
    angular_rate: f64,
    acceleration: f64,
}

impl Sinusoid {
    /// Joins two radii over an angle, leaving at a given tangent of the flight-path angle.
    fn joining([near, far]: [f64; 2], angle: f64, tan_gamma: f64) -> Self {
        // Half a wave over the whole flight, but never so tight that thrust could not follow it.
        let k2 = (std::f64::consts::PI / angle).min(0.5);
        let (sin, cos) = (k2 * angle).sin_cos();
        Self {
            first_radius: near,
            k2,
            parts: [((near / far).ln() + tan_gamma / k2 * sin) / (1.0 - cos), tan_gamma / k2],
        }
    }

    /// Its numbers are NaN where no thrust along the velocity can fly it.
    fn at(&self, theta: f64) -> ShapePoint {
        let (Self { first_radius, k2, parts: [a, b] }, (sin, cos)) =
            (*self, (self.k2 * theta).sin_cos());
        let (wave, tan_gamma) = (a * cos + b * sin, k2 * (b * cos - a * sin));
        let (radius, denominator) =
            (first_radius * (wave - a).exp(), tan_gamma * tan_gamma + k2 * k2 * wave + 1.0);
        let share = 0.5
            * tan_gamma
            * tan_gamma.hypot(1.0)
            * (denominator.recip() - k2 * k2 * (1.0 - 2.0 * wave) / (denominator * denominator));
        ShapePoint {
            radius,
            tan_gamma,
            angular_rate: (radius.powi(3) * denominator).sqrt().recip(),
            acceleration: share / (radius * radius),
        }
    }

    /// Points at even angles, each with the time at which its step ends.
    fn points(&self, angle: f64) -> impl Iterator<Item = (f64, ShapePoint)> {
        let step = angle / SINUSOID_STEPS as f64;
        (0..SINUSOID_STEPS).scan(0.0, move |time, k| {
            let point = self.at((k as f64 + 0.5) * step);
            *time += step / point.angular_rate;
            Some((*time, point))
        })
    }
}

/// The throttles of the sinusoid whose time is nearest to the leg's. It also sets the leg's ends.
fn along_sinusoid(dated: &DatedLeg, leg: &mut LegGuess) -> Option<Vec<Vec3>> {
    let thruster = dated.thruster()?;
    let frame = Frame::between(dated.mu_km3_s2(), &leg.ends);
    let (part, radii) =
        (frame.part_turn(&leg.ends), leg.ends.map(|end| end.r.norm() / frame.length_km));
    let angle =
        TAU * (part + dated.revolutions().map_or((leg.turns - part).round().max(0.0), f64::from));
    let duration = frame.time(dated.flight_days());
    let timed = (-100..=100).filter_map(|step| {
        let shape = Sinusoid::joining(radii, angle, 0.01 * f64::from(step));
        let time = shape.points(angle).last()?.0;
        time.is_finite().then_some((shape, time))
    });
    let (shape, time) =
        timed.min_by(|a, b| (a.1 - duration).abs().total_cmp(&(b.1 - duration).abs()))?;
    for (side, (node, theta)) in [(&dated.start, 0.0), (&dated.end, angle)].into_iter().enumerate()
    {
        let ShapePoint { radius, tan_gamma, angular_rate, .. } = shape.at(theta);
        let local = Vec3::new(tan_gamma, 1.0, 0.0) * radius * angular_rate * frame.speed_km_s;
        let v = crate::astro::rtn::Rtn::of(&leg.ends[side]).inertial(&local);
        leg.ends[side] =
            Some(nearest_allowed(node, &(v - node.body.v), None)).filter(|end| end.is_finite())?;
    }
    let full = 1e-3 * thruster.thrust_n / dated.mission.spacecraft.mass_kg.guess * frame.time_s()
        / frame.speed_km_s;
    let points: Vec<_> = shape.points(angle).collect();
    let throttle = |k: usize| {
        let when = time * (k as f64 + 0.5) / dated.segments() as f64;
        let ShapePoint { tan_gamma, acceleration, .. } =
            points[points.partition_point(|(end, _)| *end < when).min(SINUSOID_STEPS - 1)].1;
        Vec3::new(tan_gamma, 1.0, 0.0).normalize() * (acceleration / full).clamp(-1.0, 1.0)
    };
    Some((0..dated.segments()).map(throttle).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sinusoid_joins_its_ends_and_its_thrust_does_the_work_that_its_energy_shows() {
        let (angle, shape) = (9.0, Sinusoid::joining([1.0, 2.2], 9.0, 0.05));
        assert!(
            (shape.at(angle).radius - 2.2).abs() < 1e-12
                && (shape.at(0.0).tan_gamma - 0.05).abs() < 1e-12
        );
        let speed = |at: ShapePoint| at.radius * at.angular_rate * at.tan_gamma.hypot(1.0);
        let energy =
            |theta: f64| 0.5 * speed(shape.at(theta)).powi(2) - shape.at(theta).radius.recip();
        for theta in [0.5, 3.0, 8.0] {
            let (at, slope) =
                (shape.at(theta), (energy(theta + 1e-5) - energy(theta - 1e-5)) / 2e-5);
            assert!((slope * at.angular_rate - at.acceleration * speed(at)).abs() < 1e-9);
        }
    }
}
