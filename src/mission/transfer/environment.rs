//! The force model and the eclipse geometry of a spiral: the central body, the Moon and the Sun,
//! in the axes of the central body's equator.

use nalgebra::Rotation3;

use super::file::{Constants, Perturbation, TransferFile};
use super::keys;
use crate::astro::anomaly::{eccentric_from_mean, true_from_eccentric};
use crate::astro::elements::Elements;
use crate::astro::frames::{ecliptic_to_icrf, plane_to_icrf};
use crate::astro::time::{Date, J2000_JD};
use crate::astro::{DAY_S, State, kepler};
use crate::bodies::{Body, Centre, Ephemeris, SUN};
use crate::error::{AtField, Error};

/// Tables 1 and 2 of Aziz, Parker, Scheeres and Englander.
const AZIZ_EARTH: Centre = Centre { name: "Earth", mu_km3_s2: 398_600.44, radius_km: 6378.136 };
/// The paper's J2, for its own radius of Earth.
const AZIZ_J2: f64 = 0.001_082_626_5;
/// The paper's gravitational parameter of the Moon, which is not today's value.
const AZIZ_MOON_MU_KM3_S2: f64 = 4_904.928_372;
/// The epoch of the paper's lunar elements: midnight, half a day before its spacecraft starts.
const AZIZ_MOON_JD: f64 = J2000_JD - 0.5;
/// The semi-major axis in km, and the eccentricity.
const AZIZ_MOON_SHAPE: [f64; 2] = [381_218.687_561_191_9, 0.064_766_941_269_426_99];
/// The inclination, the node, the argument of periapsis and the mean anomaly.
const AZIZ_MOON_DEG: [f64; 4] =
    [20.940_242_526_619_13, 12.233_240_456_273_63, 60.783_575_495_673_5, 140.740_255_884_897_5];

#[derive(Debug, Clone, PartialEq)]
pub struct Environment {
    pub centre: Centre,
    pub start_jd: f64,
    /// J2 times the square of its reference radius, or zero.
    pub j2_term_km2: f64,
    pub moon: Option<Moon>,
    /// The central body, if its shadow matters.
    pub occulting_body: Option<Body>,
    pub min_altitude_km: f64,
    from_icrf: Rotation3<f64>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Moon {
    pub mu_km3_s2: f64,
    body: Body,
    /// The paper's Moon keeps to the conic through this state.
    conic: Option<State>,
}

impl Environment {
    pub fn read(file: &TransferFile) -> Result<Self, Error> {
        let mut centre =
            Centre::named(file.central_body.as_deref().unwrap_or("Earth")).at("central_body")?;
        let date = file.start.date.as_deref().map(|text| Date::read("start.date", text));
        let start_jd = date.transpose()?.map_or(J2000_JD, Date::jd_tdb);
        let body = Body::named(centre.name, &[]).ok();
        let is_aziz = file.constants == Some(Constants::Aziz);
        if is_aziz && centre.name != "Earth" {
            return Err(Error::new("constants", "`aziz` is for Earth alone"));
        }
        if is_aziz {
            centre = AZIZ_EARTH;
        }
        let (mut j2_term_km2, mut moon) = (0.0, None);
        for (k, perturbation) in file.perturbations.iter().enumerate() {
            let refusal = |message: String| Error::new(format!("perturbations[{k}]"), message);
            match perturbation {
                Perturbation::J2 if is_aziz => j2_term_km2 = AZIZ_J2 * centre.radius_km.powi(2),
                Perturbation::J2 => {
                    let unknown = || refusal(format!("no J2 is known for {}", centre.title()));
                    j2_term_km2 = centre.j2_term_km2().ok_or_else(unknown)?;
                }
                Perturbation::Moon if centre.name == "Earth" => moon = Some(Moon::new(is_aziz)?),
                Perturbation::Moon => return Err(refusal("`moon` is for Earth alone".into())),
            }
        }
        let has_eclipses = file.coast_in_eclipse == Some(true);
        if has_eclipses && centre == SUN {
            return Err(Error::new("coast_in_eclipse", "needs a central body other than the Sun"));
        }
        if has_eclipses {
            let earth = Body::named("Earth", &[]).at("central_body")?;
            earth.state(Ephemeris::Approx, start_jd).at("start.date")?;
        }
        Ok(Self {
            centre,
            start_jd,
            j2_term_km2,
            moon,
            from_icrf: body
                .as_ref()
                .map_or_else(Rotation3::identity, |body| equator(body, start_jd)),
            occulting_body: body.filter(|_| has_eclipses),
            min_altitude_km: keys::MIN_ALTITUDE.number(file.min_altitude_km)?,
        })
    }

    /// From the axes of the central body's equator to those that missions have about it.
    pub fn in_usual_axes(&self, state: &State) -> State {
        let turned = |vector| self.from_icrf.inverse_transform_vector(vector);
        State::new(turned(&state.r), turned(&state.v))
    }

    /// The Sun, as seen from the central body some seconds after the start.
    pub fn sun(&self, seconds: f64) -> State {
        let jd = self.start_jd + seconds / DAY_S;
        let State { r, v } = self.centre.about_the_sun(Ephemeris::Approx, jd);
        State::new(self.from_icrf * -r, self.from_icrf * -v)
    }
}

impl Moon {
    fn new(is_aziz: bool) -> Result<Self, Error> {
        let body = Body::named("Moon", &[]).at("perturbations")?;
        if !is_aziz {
            let mu_km3_s2 = body.globe.map_or(0.0, |globe| globe.mu_km3_s2);
            return Ok(Self { mu_km3_s2, body, conic: None });
        }
        let [a, e] = AZIZ_MOON_SHAPE;
        let [inclination, node, arg_periapsis, mean] = AZIZ_MOON_DEG.map(f64::to_radians);
        let true_anomaly = true_from_eccentric(eccentric_from_mean(mean, e), e);
        let orbit =
            Elements { p: a * (1.0 - e * e), e, inclination, node, arg_periapsis, true_anomaly };
        let conic = Some(orbit.state(AZIZ_EARTH.mu_km3_s2));
        Ok(Self { mu_km3_s2: AZIZ_MOON_MU_KM3_S2, body, conic })
    }

    /// In the ICRF, which has Earth's equator, some seconds after a date.
    pub fn state(&self, jd: f64, seconds: f64) -> State {
        match &self.conic {
            Some(state) => kepler::propagate(
                AZIZ_EARTH.mu_km3_s2,
                state,
                (jd - AZIZ_MOON_JD) * DAY_S + seconds,
            ),
            None => self.body.state(Ephemeris::Approx, jd + seconds / DAY_S).unwrap_or_default(),
        }
    }
}

/// From the ICRF to axes with z along a body's pole, and x where its equator rises through the ICRF's.
fn equator(body: &Body, jd: f64) -> Rotation3<f64> {
    if body.name == "Earth" {
        return Rotation3::identity();
    }
    let north = body.orientation(jd - J2000_JD).north;
    let north = if body.centre == SUN { ecliptic_to_icrf(&north) } else { north };
    plane_to_icrf([north.y.atan2(north.x), north.z.asin()].map(f64::to_degrees)).inverse()
}
