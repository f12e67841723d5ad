//! A mission as a nonlinear program.
//!
//! The blocks are the nodes' variables, then each leg's own, then a slack for each inequality. The
//! rows follow the flight, so that each block touches a short run of them.

use std::cell::RefCell;
use std::ops::Range;

use super::guess::Guess;
use super::nodes::Nodes;
use super::readout::Observer;
use super::variables::SLACK_SCALING;
use crate::astro::dual::jacobian;
use crate::constraints::{AnyNodeCondition, Scales};
use crate::legs::{self, Controls, INPUTS, LegContext, LegModel};
use crate::mission::CheckedMission;
use crate::optimize::{Block, Derivatives, Problem, Set, Variable};
use crate::trajectory::Trajectory;

/// A start with less violation than this repeats the flight that it follows, and keeps that flight's
/// corrections. More would carry them to a flight that they do not suit.
const REPEATED: f64 = 1e-3;

pub struct PlacedLeg<'a> {
    pub model: Box<dyn LegModel<'a> + 'a>,
    pub rows: Range<usize>,
    first_block: usize,
}

/// What is subtracted from a row to make it an equality with zero.
#[derive(Clone, Copy)]
enum RowBound {
    Equal(f64),
    Slack { block: usize },
}

pub struct Transcription<'a> {
    pub mission: &'a CheckedMission,
    pub nodes: Nodes<'a>,
    pub legs: Vec<PlacedLeg<'a>>,
    blocks: Vec<Block>,
    row_count: usize,
    /// The place among all the rows of each that the nodes give.
    node_rows: Vec<usize>,
    /// For every row but the legs' defects.
    row_bounds: Vec<(usize, RowBound)>,
    /// The point last evaluated, and its nodes' part as plain numbers.
    pub x: Vec<Variable>,
    pub z: Vec<f64>,
    pub violation: f64,
    /// Those to start with, if there is one for each row.
    pub multipliers: Vec<f64>,
    observer: Option<&'a dyn Observer>,
    /// With an observer, every point at which the derivatives were taken.
    pub iterates: RefCell<Vec<Vec<Variable>>>,
}

impl<'a> Transcription<'a> {
    /// Its `x` is the guess. `None` if the model has no value there.
    pub fn new(
        mission: &'a CheckedMission,
        guess: &Guess,
        scales: Scales,
        observer: Option<&'a dyn Observer>,
    ) -> Option<Self> {
        let origin_jd = guess.legs[0].dates[0];
        let leg = |(index, guess)| {
            let model = legs::model(LegContext { mission, index, scales, origin_jd }, guess);
            PlacedLeg { model, rows: 0..0, first_block: 0 }
        };
        let legs: Vec<_> = guess.legs.iter().enumerate().map(leg).collect();
        let nodes =
            Nodes::new(mission, guess, scales, legs.iter().map(|leg| *leg.model.frame()).collect());
        let x: Vec<Variable> = nodes.variables.blocks.iter().map(|block| block.start).collect();
        let mut problem = Self {
            mission,
            z: nodes.variables.flattened(&x, &[]),
            x,
            nodes,
            legs,
            blocks: Vec::new(),
            row_count: 0,
            node_rows: Vec::new(),
            row_bounds: Vec::new(),
            violation: f64::INFINITY,
            multipliers: Vec::new(),
            observer,
            iterates: RefCell::default(),
        };
        let bounds = problem.lay_out_rows();
        problem.lay_out_blocks(guess, bounds);
        problem.start_slacks()?;
        Some(problem)
    }

    /// Returns each row that has bounds, with them.
    fn lay_out_rows(&mut self) -> Vec<(usize, [f64; 2])> {
        let (of_nodes, mut bounds) = (self.nodes.evaluate(&self.z).rows, Vec::new());
        self.node_rows = vec![0; of_nodes.len()];
        for node in 0..=self.legs.len() {
            for (index, row) in of_nodes.iter().enumerate().filter(|(_, row)| row.node == node) {
                self.node_rows[index] = self.row_count;
                bounds.push((self.row_count, row.bounds));
                self.row_count += 1;
            }
            if let Some(leg) = self.legs.get_mut(node) {
                let first_clearance = self.row_count + leg.model.defect_count();
                leg.rows = self.row_count..first_clearance + leg.model.path_rows().row_count();
                bounds.extend((first_clearance..leg.rows.end).map(|row| (row, [0.0, 1.0])));
                self.row_count = leg.rows.end;
            }
        }
        bounds
    }

    fn lay_out_blocks(&mut self, guess: &Guess, bounds: Vec<(usize, [f64; 2])>) {
        let mut first_number = 0;
        for block in &self.nodes.variables.blocks {
            let rows = self.rows_touched_by(first_number..first_number + block.size);
            self.blocks.push(Block { set: block.set, rows });
            first_number += block.size;
        }
        for (leg, guess) in self.legs.iter_mut().zip(&guess.legs) {
            leg.first_block = self.blocks.len();
            for (set, start) in leg.model.blocks(guess) {
                self.blocks.push(Block { set, rows: leg.rows.clone() });
                self.x.push(start);
            }
        }
        for (row, [min, max]) in bounds {
            if min < max {
                self.row_bounds.push((row, RowBound::Slack { block: self.blocks.len() }));
                self.blocks.push(Block { set: Set::Interval { min, max }, rows: row..row + 1 });
                self.x.push(Variable::zeros());
            } else {
                self.row_bounds.push((row, RowBound::Equal(min)));
            }
        }
    }

    /// Each row that has a slack, and the slack's block.
    fn slacks(&self) -> impl Iterator<Item = (usize, usize)> {
        self.row_bounds.iter().filter_map(|&(row, bound)| match bound {
            RowBound::Slack { block } => Some((row, block)),
            RowBound::Equal(_) => None,
        })
    }

    /// Each slack starts as near to its row's value as its bounds allow.
    fn start_slacks(&mut self) -> Option<()> {
        if self.slacks().next().is_some() {
            let (mut x, mut rows) = (self.x.clone(), vec![0.0; self.row_count]);
            self.values(&x, &mut rows)?;
            for (row, block) in self.slacks() {
                x[block] = self.blocks[block].set.nearest(&(Variable::x() * rows[row]));
            }
            self.x = x;
        }
        Some(())
    }

    /// Finds the sparsity pattern of some of the nodes' numbers by making them NaN, which spoils all
    /// that depends on them.
    fn rows_touched_by(&self, numbers: Range<usize>) -> Range<usize> {
        if self.legs.len() == 1 {
            return 0..self.row_count;
        }
        let mut z = self.z.clone();
        z[numbers].fill(f64::NAN);
        let outputs = self.nodes.evaluate(&z).flattened();
        let (boundaries, rows) = outputs.split_at(INPUTS * self.legs.len());
        let of_legs = boundaries
            .chunks(INPUTS)
            .zip(&self.legs)
            .filter(|(inputs, _)| inputs.iter().any(|input| input.is_nan()));
        let of_nodes = rows.iter().zip(&self.node_rows).filter(|(value, _)| value.is_nan());
        (of_legs.map(|(_, leg)| leg.rows.clone()).chain(of_nodes.map(|(_, &row)| row..row + 1)))
            .reduce(|a, b| a.start.min(b.start)..a.end.max(b.end))
            .unwrap_or(0..0)
    }

    /// Makes `x` the point last evaluated.
    pub fn visit(&mut self, x: &[Variable]) -> Option<f64> {
        self.values(x, &mut vec![0.0; self.row_count])
    }

    /// Makes the model truer at the point last evaluated, and says whether that changed it. Once it
    /// `is_late`, it changes only what would fail the check.
    pub fn sharpen(&mut self, is_late: bool) -> bool {
        let mut is_changed = !std::mem::replace(&mut self.nodes.is_polishing, true)
            && self.mission.node_conditions().any(AnyNodeCondition::has_deferred_rows);
        for leg in &mut self.legs {
            is_changed |= leg.model.fix_switches(is_late);
        }
        is_changed | self.correct_path_rows(is_late)
    }

    pub fn correct_path_rows(&mut self, is_late: bool) -> bool {
        let corrections = self.legs.iter_mut().map(|leg| leg.model.path_rows().correct(is_late));
        corrections.filter(|is_changed| *is_changed).count() > 0
    }

    /// Takes over the switches and the clearances of a flight that the start repeats, so that a
    /// finished optimum is not undone by the smoothed model.
    pub fn adopt(&mut self, earlier: &Trajectory) {
        let start = self.x.clone();
        for (leg, earlier) in self.legs.iter_mut().zip(&earlier.legs) {
            leg.model.copy_switches(Some(earlier));
        }
        self.visit(&start);
        self.legs.iter_mut().for_each(|leg| leg.model.path_rows().accept_if_clear());
        if self.visit(&start).is_none() || self.violation > REPEATED {
            for leg in &mut self.legs {
                leg.model.copy_switches(None);
                leg.model.path_rows().forget_corrections();
            }
        }
    }
}

impl Problem for Transcription<'_> {
    fn blocks(&self) -> &[Block] {
        &self.blocks
    }

    fn constraint_count(&self) -> usize {
        self.row_count
    }

    fn values(&mut self, x: &[Variable], constraints: &mut [f64]) -> Option<f64> {
        self.values_with_lengths(x, &[], constraints)
    }

    fn values_with_lengths(
        &mut self,
        x: &[Variable],
        lengths: &[f64],
        constraints: &mut [f64],
    ) -> Option<f64> {
        x.clone_into(&mut self.x);
        self.z = self.nodes.variables.flattened(x, lengths);
        self.nodes.follow_dates(&self.z)?;
        let outputs = self.nodes.evaluate(&self.z);
        for (index, (leg, boundary)) in self.legs.iter_mut().zip(&outputs.boundaries).enumerate() {
            let controls = Controls {
                blocks: &x[leg.first_block..],
                lengths: lengths.get(leg.first_block..).unwrap_or_default(),
            };
            leg.model.evaluate(
                boundary,
                self.nodes.drift(index),
                controls,
                &mut constraints[leg.rows.clone()],
            )?;
        }
        for (row, &place) in outputs.rows.iter().zip(&self.node_rows) {
            constraints[place] = row.value;
        }
        for &(row, bound) in &self.row_bounds {
            constraints[row] -= match bound {
                RowBound::Equal(value) => value,
                RowBound::Slack { block } => x[block].x,
            };
        }
        self.violation = constraints.iter().map(|row| row * row).sum::<f64>().sqrt();
        Some(outputs.objective)
    }

    /// The legs give their derivatives by their boundaries, and the chain rule joins those to the
    /// boundaries' derivatives by the nodes' variables.
    fn derivatives(&self, out: &mut Derivatives) {
        let by_boundaries: Vec<_> =
            self.legs.iter().map(|leg| leg.model.jacobian(out, leg.first_block)).collect();
        let (_, of_nodes) = jacobian(&self.z, |z| self.nodes.evaluate(z).flattened());
        let (mut columns, first_node_row) = (of_nodes.column_iter(), INPUTS * self.legs.len());
        for (index, block) in self.nodes.variables.blocks.iter().enumerate() {
            let touched = &self.blocks[index].rows;
            out.scaling[index] = block.scaling;
            for (axis, column) in columns.by_ref().take(block.size).enumerate() {
                out.objective[index][axis] = column[column.len() - 1];
                let own = out.constraints_mut(index);
                for (leg, placed) in self
                    .legs
                    .iter()
                    .enumerate()
                    .filter(|(_, leg)| touched.contains(&leg.rows.start))
                {
                    for (rows, by_boundary) in &by_boundaries[leg] {
                        let chained = by_boundary * column.fixed_rows::<INPUTS>(leg * INPUTS);
                        for (row, derivative) in rows.clone().zip(&chained) {
                            own[placed.rows.start + row - touched.start][axis] = *derivative;
                        }
                    }
                }
                for (k, row) in
                    self.node_rows.iter().enumerate().filter(|(_, row)| touched.contains(row))
                {
                    own[row - touched.start][axis] = column[first_node_row + k];
                }
            }
        }
        for (_, block) in self.slacks() {
            (out.constraints_mut(block)[0].x, out.scaling[block]) = (-1.0, SLACK_SCALING);
        }
        if let Some(observer) = self.observer {
            self.iterates.borrow_mut().push(self.x.clone());
            observer.live(&|| self.view());
        }
    }

    fn known_multipliers(&self) -> Option<&[f64]> {
        Some(&self.multipliers[..]).filter(|known| known.len() == self.row_count)
    }

    fn controls(&self) -> Vec<(usize, f64)> {
        self.legs
            .iter()
            .flat_map(|leg| (leg.first_block..).zip(leg.model.control_units_km_s()))
            .collect()
    }
}

#[cfg(test)]
mod tests;
