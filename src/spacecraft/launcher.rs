//! The most mass that a launcher lifts to a C3.

use crate::astro::dual::{Number, polynomial};

#[derive(Debug, Clone, PartialEq)]
pub struct Launcher {
    /// The C3 that its curve covers.
    pub c3_km2_s2: [f64; 2],
    pub curve: Curve,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Curve {
    Polynomial(Vec<f64>),
    /// Pairs of a C3 and a mass, in order, joined by straight lines.
    Table(Vec<[f64; 2]>),
}

impl Launcher {
    pub fn capacity_kg<D: Number>(&self, c3: D) -> D {
        match &self.curve {
            Curve::Polynomial(coefficients) => polynomial(coefficients, c3),
            Curve::Table(rows) if rows.len() == 1 => c3 * 0.0 + rows[0][1],
            Curve::Table(rows) => {
                let next = rows.partition_point(|row| row[0] < c3.re()).clamp(1, rows.len() - 1);
                let ([low, heavy], [high, light]) = (rows[next - 1], rows[next]);
                (c3 - low) * ((light - heavy) / (high - low)) + heavy
            }
        }
    }
}
