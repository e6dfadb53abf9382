//! Makes the run of a walk short and easy to read, by leaving out parts of it and walking again.

use super::walks::{Find, Guide, Stint, Walker};
use crate::threads::Schedule;

/// The most work to spend, a fraction of a second.
const MOST_WORK: u64 = 25_000_000;

/// Follows some stints as far as their threads can move. Then it lets each thread run for as long as it can.
struct Plan {
    /// The last first.
    stints: Vec<Stint>,
    /// How many steps it may still take.
    left: usize,
}

impl Guide for Plan {
    fn next(&mut self, movers: &[u32], taken: &[Stint]) -> Option<Stint> {
        let last = taken.last();
        if let Some(last) = last {
            self.left = self.left.checked_sub(last.steps)?;
            // A stint may have been taken in part.
            if let Some(planned) = self.stints.last_mut() {
                planned.steps = planned.steps.saturating_sub(last.steps);
            }
        }
        while self.stints.pop_if(|stint| stint.steps == 0 || !movers.contains(&stint.thread)).is_some() {}
        let thread =
            last.map(|last| last.thread).filter(|thread| movers.contains(thread)).or(movers.iter().copied().min())?;
        Some(self.stints.last().copied().unwrap_or(Stint { thread, choice: 0, steps: self.left + 1 }))
    }
}

/// Less is better: first fewer steps, but a switch between threads counts for several.
fn cost(stints: &[Stint]) -> usize {
    const SWITCH: usize = 4;
    let switches = stints.windows(2).filter(|pair| pair[0].thread != pair[1].thread).count();
    SWITCH * switches + stints.iter().map(|stint| stint.steps).sum::<usize>()
}

/// The stints without a stretch; or with that of each thread in it brought together.
fn variants(stints: &[Stint], stretch: std::ops::Range<usize>) -> [Vec<Stint>; 2] {
    let (mut without, mut sorted) = (stints.to_vec(), stints.to_vec());
    without.drain(stretch.clone());
    let order: ccs_syntax::Interner<u32> = stints[stretch.clone()].iter().map(|stint| stint.thread).collect();
    sorted[stretch].sort_by_key(|stint| order.get_index_of(&stint.thread));
    [without, sorted]
}

/// Tries ever smaller stretches, as delta debugging does (Zeller and Hildebrandt, IEEE TSE 28, 2002).
pub(super) fn shortened(walker: &mut Walker<'_>, mut best: Find) -> Schedule {
    log::debug!("a walk of {} stints has come to a dead end", best.stints.len());
    let until = walker.engine.work + MOST_WORK;
    let mut length = best.stints.len().next_power_of_two();
    while length > 0 && walker.engine.work < until {
        let (before, mut end) = (cost(&best.stints), best.stints.len());
        while end > 0 && walker.engine.work < until {
            let start = end.saturating_sub(length);
            for mut stints in variants(&best.stints, start..end) {
                if cost(&stints) >= cost(&best.stints) {
                    continue;
                }
                stints.reverse();
                let mut plan = Plan { stints, left: cost(&best.stints) };
                if let Ok((_, Some(find))) = walker.walk(&mut plan, MOST_WORK)
                    && cost(&find.stints) < cost(&best.stints)
                {
                    best = find;
                    break;
                }
            }
            end = start.min(best.stints.len());
        }
        // Where it has helped, the same length is tried again.
        if cost(&best.stints) == before {
            length = if length <= 4 { length - 1 } else { length / 2 };
        }
    }
    best.schedule
}
