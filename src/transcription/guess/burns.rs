//! Editing the free burns of a guess: gathering, merging, adding and limiting them.

use super::Guess;
use crate::astro::rtn::Rtn;
use crate::astro::{State, Vec3};
use crate::legs::{BurnTimes, LegGuess};
use crate::mission::CheckedMission;
use crate::order::sort_by_number;

/// A burn of a grid below this share of the largest never begins a new run. Less splits a run at
/// every ripple, and more loses a real small burn.
const FAINT: f64 = 0.02;

#[derive(Debug, Clone, Copy)]
pub struct LocalBurn {
    /// Of the powered time, before it.
    pub share: f64,
    /// In km/s: in the local frame before it, which a forward half uses, and in the one after it.
    pub dv: [Vec3; 2],
}

impl LocalBurn {
    pub fn new(share: f64, before: &State, inertial: &Vec3) -> Self {
        let after = State::new(before.r, before.v + inertial);
        Self { share, dv: [before, &after].map(|state| Rtn::of(state).local(inertial)) }
    }

    fn idle(share: f64) -> Self {
        Self { share, dv: [Vec3::zeros(); 2] }
    }

    pub fn size(&self) -> f64 {
        self.dv[0].norm()
    }

    pub fn is_idle(&self) -> bool {
        self.size() < 1e-14
    }

    fn absorb(&mut self, other: &Self) {
        self.share += (other.share - self.share) * other.size() / (self.size() + other.size());
        self.dv = [0, 1].map(|side| self.dv[side] + other.dv[side]);
    }
}

/// Makes one burn of each hump in the sizes of a grid's burns.
pub fn gathered(grid: &[LocalBurn]) -> Vec<LocalBurn> {
    let mut burns: Vec<LocalBurn> = Vec::new();
    let faint = FAINT * grid.iter().map(LocalBurn::size).fold(0.0, f64::max);
    let size = |index: usize| grid.get(index).map_or(0.0, LocalBurn::size);
    for (k, burn) in grid.iter().enumerate().filter(|(_, burn)| !burn.is_idle()) {
        let before = size(k.wrapping_sub(1));
        let is_past_a_dip = before < size(k.wrapping_sub(2)).min(burn.size());
        match burns.last_mut() {
            Some(hump) if before > 0.0 && (!is_past_a_dip || burn.size() < faint) => {
                hump.absorb(burn)
            }
            _ => burns.push(*burn),
        }
    }
    burns
}

pub fn set_free_burns(leg: &mut LegGuess, burns: &[LocalBurn]) {
    leg.burn_times = BurnTimes::Free(burns.iter().map(|burn| burn.share).collect());
    leg.throttles = burns.iter().map(|burn| burn.dv).collect();
}

fn free_burns(leg: &LegGuess) -> Vec<LocalBurn> {
    let BurnTimes::Free(shares) = &leg.burn_times else { return Vec::new() };
    shares.iter().zip(&leg.throttles).map(|(&share, &dv)| LocalBurn { share, dv }).collect()
}

impl Guess {
    /// Merges the burns that are `within` a share of a revolution, and says whether there were any.
    pub fn merge_burns(&mut self, within: f64) -> bool {
        let mut has_merged = false;
        for leg in &mut self.legs {
            let (mut burns, nearest) = (free_burns(leg), within / leg.turns.max(1.0));
            burns.dedup_by(|later, earlier| {
                let is_near = later.share - earlier.share < nearest;
                if is_near {
                    earlier.absorb(later);
                }
                has_merged |= is_near;
                is_near
            });
            set_free_burns(leg, &burns);
        }
        has_merged
    }

    /// For each leg, at as many of these shares of its powered time as its `max_burns` leaves room
    /// for. Says whether it added any.
    pub fn add_idle_burns(&mut self, mission: &CheckedMission, shares: &[Vec<f64>]) -> bool {
        let mut has_added = false;
        for (index, (leg, shares)) in self.legs.iter_mut().zip(shares).enumerate() {
            let mut burns = free_burns(leg);
            let counted =
                burns.iter().filter(|burn| mission.own_burn_at(index, burn.share).is_none());
            let most = mission.legs[index].max_burns.map_or(usize::MAX, |most| most as usize);
            let added = shares.iter().take(most.saturating_sub(counted.count()));
            has_added |= added.len() > 0;
            burns.extend(added.copied().map(LocalBurn::idle));
            sort_by_number(&mut burns, |burn| burn.share);
            set_free_burns(leg, &burns);
        }
        has_added
    }

    /// Where a leg has a `max_burns`, keeps so many of its largest free burns, and gives it those at its
    /// ends that do not count.
    pub fn limit_burns(&mut self, mission: &CheckedMission) {
        for (index, leg) in self.legs.iter_mut().enumerate() {
            let (Some(most), BurnTimes::Free(_)) = (mission.legs[index].max_burns, &leg.burn_times)
            else {
                continue;
            };
            let (mut burns, mut ends) = (Vec::new(), [0.0, 1.0].map(LocalBurn::idle));
            for burn in free_burns(leg) {
                match mission.own_burn_at(index, burn.share) {
                    Some(side) => ends[side].dv = [0, 1].map(|k| ends[side].dv[k] + burn.dv[k]),
                    None => burns.push(burn),
                }
            }
            sort_by_number(&mut burns, |burn| -burn.size());
            burns.truncate(most as usize);
            burns.extend(
                ends.into_iter().filter(|end| mission.own_burn_at(index, end.share).is_some()),
            );
            sort_by_number(&mut burns, |burn| burn.share);
            set_free_burns(leg, &burns);
        }
    }
}
