//! The range of each input. They are far wider than real use, and keep the arithmetic finite and
//! every job of bounded length.

pub const MASS_KG: [f64; 2] = [1e-3, 1e9];
pub const THRUST_N: [f64; 2] = [1e-9, 1e9];
pub const ISP_S: [f64; 2] = [10.0, 1e6];
pub const POWER_KW: [f64; 2] = [1e-6, 1e9];
pub const PLANT_KG_PER_KW: [f64; 2] = [0.0, 1e6];
/// An efficiency or a duty cycle.
pub const SHARE: [f64; 2] = [0.01, 1.0];
/// A margin, or a year's decay.
pub const LOSS: [f64; 2] = [0.0, 0.99];
pub const AREA_M2: [f64; 2] = [1e-3, 1e10];
pub const THRUSTERS: [u32; 2] = [1, 64];
pub const ALTITUDE_KM: [f64; 2] = [0.0, 1e12];
pub const NODES: usize = 40;
pub const ADDED_FLYBYS: usize = 12;
pub const SWEEP_POINTS: usize = 100_000;
pub const CONSTRAINTS: usize = 100;
pub const STEERING_POINTS: [u32; 2] = [1, 32];
pub const VINF_KM_S: [f64; 2] = [0.0, 1000.0];
pub const C3_KM2_S2: [f64; 2] = [0.0, VINF_KM_S[1] * VINF_KM_S[1]];
pub const DISTANCE_KM: f64 = 1e13;
pub const SPEED_KM_S: f64 = 1e4;
pub const FLIGHT_DAYS: [f64; 2] = [1e-3, 400_000.0];
pub const SEGMENTS: u32 = 10_000;
/// For the methods whose time grows as the cube of the segments. It is minutes at this size.
pub const DENSE_SEGMENTS: u32 = 250;
pub const REVOLUTIONS: u32 = 1000;
/// Points along either side of a porkchop grid.
pub const GRID_SIDE: u32 = 2000;
pub const SPIRAL_REVOLUTIONS: [f64; 2] = [0.01, 50_000.0];
pub const STAGES_PER_REVOLUTION: [u32; 2] = [10, 10_000];
/// Of one spiral. Each takes up to a kilobyte while it is solved.
pub const STAGES: usize = 500_000;
/// Room for a result with that many, indented. It is also the most for an import.
pub const FILE_BYTES: usize = 100_000_000;
