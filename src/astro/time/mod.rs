//! Dates: Julian days in barycentric dynamical time (TDB), to and from text.

mod spelling;

use std::fmt;
use std::str::FromStr;

use jiff::SignedDuration;
use jiff::civil::{self, DateTime};
use jiff::fmt::temporal::Pieces;

use super::DAY_S;
use crate::error::{Error, brief, quoted};

/// The epoch J2000, as a Julian day.
pub const J2000_JD: f64 = 2_451_545.0;
/// A Julian century.
pub const CENTURY_DAYS: f64 = 36_525.0;
/// The epoch J2000, on the calendar.
const J2000: DateTime = civil::datetime(2000, 1, 1, 12, 0, 0, 0);
/// From November 4714 BC to the start of AD 9999.
const JD_RANGE: std::ops::RangeInclusive<f64> = 0.0..=5_373_119.5;

/// The year and month that began after each leap second (IERS Bulletin C).
#[rustfmt::skip]
const LEAP_SECONDS: [(i16, i8); 27] = [
    (1972, 7), (1973, 1), (1974, 1), (1975, 1), (1976, 1), (1977, 1), (1978, 1), (1979, 1),
    (1980, 1), (1981, 7), (1982, 7), (1983, 7), (1985, 7), (1988, 1), (1990, 1), (1991, 1),
    (1992, 7), (1993, 7), (1994, 7), (1996, 1), (1997, 7), (1999, 1), (2006, 1), (2009, 1),
    (2012, 7), (2015, 7), (2017, 1),
];
/// Terrestrial time less UTC before the first leap second.
const TT_MINUS_UTC_1972_S: f64 = 42.184;

/// Terrestrial time less atomic time, by definition.
const TT_MINUS_TAI_S: f64 = 32.184;
/// Atomic time less GPS time, by definition.
const TAI_MINUS_GPS_S: f64 = 19.0;

/// The time scales that an imported file may use.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Scale {
    Tdb,
    Tt,
    Tai,
    Gps,
    Utc,
}

impl Scale {
    pub fn named(name: &str) -> Option<Self> {
        let all = [
            ("TDB", Self::Tdb),
            ("TT", Self::Tt),
            ("TAI", Self::Tai),
            ("GPS", Self::Gps),
            ("UTC", Self::Utc),
        ];
        all.into_iter().find(|(own, _)| own.eq_ignore_ascii_case(name)).map(|(_, scale)| scale)
    }
}

/// An instant in TDB. It prints and parses as ISO 8601, on the Gregorian calendar throughout.
///
/// ```
/// let date: thrustline::Date = "2022-08-01".parse()?;
/// assert_eq!(date.jd_tdb(), 2_459_792.5);
/// assert_eq!("JD 2459793".parse::<thrustline::Date>()?.to_string(), "2022-08-01T12:00:00");
/// # Ok::<(), thrustline::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
pub struct Date(f64);

impl Date {
    /// The date of a Julian day.
    ///
    /// # Errors
    /// If it is negative or after the year 9998.
    pub fn from_jd_tdb(jd: f64) -> Result<Self, Error> {
        if JD_RANGE.contains(&jd) {
            Ok(Self(jd))
        } else {
            Err(Error::new("date", format!("JD {} is not from 4713 BC to AD 9998", brief(jd))))
        }
    }

    /// The Julian day, which resolves about 40 microseconds.
    pub fn jd_tdb(self) -> f64 {
        self.0
    }

    /// Reads a date that names no time scale, as one in `scale`.
    pub(crate) fn read_in(text: &str, scale: Scale) -> Result<Self, Error> {
        if scale == Scale::Utc {
            format!("{text} UTC").parse()
        } else {
            text.parse::<Self>()?.as_read_in(scale)
        }
    }

    /// The instant at which a clock in `scale` showed what TDB shows at this one.
    pub(crate) fn as_read_in(self, scale: Scale) -> Result<Self, Error> {
        let seconds = match scale {
            Scale::Tdb => 0.0,
            Scale::Tt => tdb_minus_tt_s(self.0),
            Scale::Tai => tdb_minus_tt_s(self.0) + TT_MINUS_TAI_S,
            Scale::Gps => tdb_minus_tt_s(self.0) + TT_MINUS_TAI_S + TAI_MINUS_GPS_S,
            Scale::Utc => tdb_minus_utc_s(self.0),
        };
        Self::from_jd_tdb(self.0 + seconds / DAY_S)
    }

    pub(crate) fn to_microseconds(self) -> String {
        let since = SignedDuration::from_micros(((self.0 - J2000_JD) * DAY_S * 1e6).round() as i64);
        format!("{:.6}", J2000.saturating_add(since))
    }

    /// Reads the date in a named field.
    pub(crate) fn read(field: &str, text: &str) -> Result<Self, Error> {
        text.parse().map_err(|error: Error| Error::new(field, error.message))
    }
}

impl FromStr for Date {
    type Err = Error;

    /// Reads ISO 8601, `1 Aug 2022` or `JD 2459792.5`, in TDB unless it ends in `Z`, `UTC` or an
    /// offset.
    fn from_str(text: &str) -> Result<Self, Error> {
        let upper = text.trim().to_ascii_uppercase();
        let (body, says_utc, says_tdb) =
            match (upper.strip_suffix("UTC"), upper.strip_suffix("TDB")) {
                (Some(body), _) => (body, true, false),
                (_, Some(body)) => (body, false, true),
                _ => (upper.strip_suffix('Z').unwrap_or(&upper), upper.ends_with('Z'), false),
            };
        let unreadable = |cause: &str| {
            let forms = "Write 2022-08-01, 2022-08-01T12:00 or JD 2459792.5";
            Error::new("date", format!("{} is not a date{cause}. {forms}", quoted(text)))
        };
        let (jd, offset_s) = match body.strip_prefix("JD") {
            Some(number) => (crate::number::read(number, None).map_err(|_| unreadable(""))?, None),
            None => match calendar_jd(body.trim()) {
                Some(found) => found,
                None => calendar_jd(&spelling::iso(body.trim()).map_err(unreadable)?)
                    .ok_or_else(|| unreadable(""))?,
            },
        };
        if says_tdb && offset_s.is_some() {
            return Err(unreadable(": TDB has no time zones"));
        }
        let date = Self::from_jd_tdb(jd - offset_s.unwrap_or(0.0) / DAY_S)?;
        if says_utc || offset_s.is_some() {
            // The calendar reads a leap second as the second before it.
            let leap_s =
                if body.split(':').nth(2).is_some_and(|s| s.starts_with("60")) { 1.0 } else { 0.0 };
            Self::from_jd_tdb(date.0 + (tdb_minus_utc_s(date.0) + leap_s) / DAY_S)
        } else {
            Ok(date)
        }
    }
}

/// The Julian day of an ISO 8601 clock reading, and its offset from UTC if it states one.
fn calendar_jd(text: &str) -> Option<(f64, Option<f64>)> {
    let pieces = Pieces::parse(text).ok()?;
    let offset_s = pieces.to_numeric_offset().map(|offset| f64::from(offset.seconds()));
    if pieces.time_zone_annotation().is_some() && offset_s.is_none() {
        return None;
    }
    let clock = pieces.date().to_datetime(pieces.time().unwrap_or_default());
    Some((julian_day(clock), offset_s))
}

fn julian_day(clock: DateTime) -> f64 {
    J2000_JD + clock.duration_since(J2000).as_secs_f64() / DAY_S
}

/// Good to 0.1 ms from 1972 on. Earlier dates get the offset of 1972.
fn tdb_minus_utc_s(jd_utc: f64) -> f64 {
    let leaps = LEAP_SECONDS
        .partition_point(|&(year, month)| julian_day(civil::date(year, month, 1).into()) <= jd_utc);
    TT_MINUS_UTC_1972_S + leaps as f64 + tdb_minus_tt_s(jd_utc)
}

/// The main periodic term, which comes from the eccentricity of Earth's orbit.
fn tdb_minus_tt_s(jd: f64) -> f64 {
    let earth_anomaly = (357.53 + 0.985_600_3 * (jd - J2000_JD)).to_radians();
    0.001_657 * earth_anomaly.sin()
}

impl<'de> serde::Deserialize<'de> for Date {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?
            .parse()
            .map_err(|error: Error| serde::de::Error::custom(error.message))
    }
}

impl fmt::Display for Date {
    /// To the nearest second, and without the time of day at midnight.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let seconds = ((self.0 - J2000_JD) * DAY_S).round() as i64;
        let clock = J2000.saturating_add(SignedDuration::from_secs(seconds));
        if clock.time() == civil::Time::midnight() { clock.date().fmt(f) } else { clock.fmt(f) }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    fn jd(text: &str) -> f64 {
        text.parse::<Date>().unwrap().jd_tdb()
    }

    #[test]
    fn knows_the_standard_epochs() {
        assert_eq!(jd("2000-01-01T12:00"), 2_451_545.0);
        assert_eq!(jd("1858-11-17"), 2_400_000.5);
        assert_eq!(jd("1970-01-01 00:00:00 TDB"), 2_440_587.5);
        assert_eq!(jd("1582-10-15"), 2_299_160.5);
        assert_eq!(jd("-004713-11-24T12:00"), 0.0);
        assert_eq!(jd(" jd2459792.5 "), 2_459_792.5);
    }

    #[test]
    fn reads_the_ways_that_people_write_a_date() {
        for text in [
            "25 Aug 2022",
            "aug 25th, 2022",
            "25. August 2022",
            "2022-Aug-25 0:00",
            "2022/8/25",
            "25/08/2022",
            "8/25/2022 12:00 AM",
            "25.8.2022",
            "2022-237T00:00:00.000",
            "25-AUG-2022",
        ] {
            assert_eq!(jd(text), jd("2022-08-25"), "{text}");
        }
        assert_eq!(jd("1 Sept 2022 2:30 pm UTC"), jd("2022-09-01T14:30Z"));
        for (text, cause) in [("03/04/2022", "day or the month"), ("1 Aug 22", "four digits")] {
            assert!(text.parse::<Date>().unwrap_err().message.contains(cause), "{text}");
        }
    }

    #[test]
    fn utc_gets_its_leap_seconds() {
        for (utc, tdb, seconds) in [
            ("2022-08-01T00:00Z", "2022-08-01", 69.184),
            ("2022-08-01 utc", "2022-08-01", 69.184),
            ("2022-08-01Z", "2022-08-01", 69.184),
            ("JD 2459792.5 UTC", "2022-08-01", 69.184),
            ("2022-08-01T02:00+02:00", "2022-08-01", 69.184),
            ("2000-01-01T12:00:00Z", "2000-01-01T12:00", 64.184),
            ("2016-12-31T23:59:59Z", "2017-01-01", 67.184),
            ("2016-12-31T23:59:60Z", "2017-01-01", 68.184),
            ("2017-01-01T00:00:00Z", "2017-01-01", 69.184),
        ] {
            assert!(((jd(utc) - jd(tdb)) * DAY_S - seconds).abs() < 0.002, "{utc}");
        }
    }

    #[test]
    fn refuses_what_is_not_a_date() {
        for text in [
            "",
            "2023-02-29",
            "2022-13-01",
            "03/04/2022",
            "JD",
            "JD NaN",
            "JD -1",
            "JD 1e99",
            "2022-08-01T25:00",
            "2022-08-01T00:00[Europe/Paris]",
            "2022-08-01T00:00+02:00 TDB",
        ] {
            assert_eq!(text.parse::<Date>().unwrap_err().field, "date", "{text}");
        }
    }

    proptest! {
        #![proptest_config(seeded(1000))]

        #[test]
        fn printing_and_reading_agree_to_the_second(day in JD_RANGE) {
            prop_assert!((jd(&Date(day).to_string()) - day).abs() * DAY_S < 0.501);
        }

        #[test]
        fn any_text_is_read_or_refused(text in "[-+0-9TZJDAUG/: .é]{0,24}") {
            prop_assert!(text.parse::<Date>().map_or(true, |date| JD_RANGE.contains(&date.0)));
        }
    }
}
