//! The run of the network behind a path of the reduced graph.

use lts::{Label, Successors, System, Transition, same_state};

use super::Independent;
use crate::attempt::LONGEST_RUN;
use crate::symmetry::Permutation;

/// A loop that has not closed after this many rounds is not shown.
const MOST_ROUNDS: usize = 1 << 12;

/// How far a run has come.
struct Progress {
    /// In the reduced graph, and in the network.
    state: Vec<u64>,
    real: Vec<u64>,
    /// What makes the second of the first.
    naming: Option<Permutation>,
    run: Vec<Transition>,
}

impl Independent<'_> {
    /// The transitions, and the position from which they repeat. A loop is gone round until each instance is back.
    pub(super) fn unfold(
        &mut self,
        path: &Successors,
        loop_from: Option<usize>,
    ) -> Option<(Vec<Transition>, Option<usize>)> {
        let naming = self.symmetry.as_ref().map(|symmetry| symmetry.identity());
        let mut progress = Progress { state: vec![0], real: vec![0], naming, run: Vec::new() };
        let mut taken = Vec::new();
        let first = self.follow(&[0], None, &mut taken);
        self.take(&mut progress, &taken, first)?;
        let edges: Vec<(Label, &[u64])> = path.iter().collect();
        let (stem, cycle) = edges.split_at(loop_from.unwrap_or(edges.len()));
        stem.iter().try_for_each(|&edge| self.take_edge(&mut progress, edge))?;
        let mut starts: Vec<(Vec<u64>, usize)> = Vec::new();
        while !cycle.is_empty() {
            if let Some(&(_, from)) = starts.iter().find(|(start, _)| same_state(start, &progress.real)) {
                return Some((progress.run, Some(from)));
            } else if starts.len() == MOST_ROUNDS || progress.run.len() > LONGEST_RUN {
                return None;
            }
            starts.push((progress.real.clone(), progress.run.len()));
            cycle.iter().try_for_each(|&edge| self.take_edge(&mut progress, edge))?;
        }
        Some((progress.run, None))
    }

    fn take_edge(&mut self, progress: &mut Progress, (label, target): (Label, &[u64])) -> Option<()> {
        self.look(&progress.state).ok()?;
        for transition in self.enabled.clone() {
            let mut taken = Vec::new();
            let next = self.follow(&progress.state, Some(transition), &mut taken);
            if self.label(transition) == label && same_state(&next, target) {
                return self.take(progress, &taken, next);
            }
        }
        None
    }

    /// Takes the transitions that have just been followed to a state.
    fn take(&mut self, progress: &mut Progress, taken: &[Transition], end: Vec<u64>) -> Option<()> {
        let mut state = std::mem::replace(&mut progress.state, end);
        let (Some(symmetry), Some(naming)) = (&mut self.symmetry, &mut progress.naming) else {
            progress.run.extend(taken);
            progress.real.clone_from(&progress.state);
            return Some(());
        };
        let mut enabled = Vec::new();
        for &transition in taken {
            self.network.apply(transition, &mut state);
            let mut next = state.clone();
            symmetry.permute(&mut self.network, naming, &mut next);
            self.network.transitions(&progress.real, &mut enabled).ok()?;
            let action = |own: Transition| &self.network.labels()[self.network.label(own)];
            progress.run.push(enabled.iter().copied().find(|&own| {
                let mut reached = progress.real.clone();
                self.network.apply(own, &mut reached);
                same_state(&reached, &next) && !(self.observation.tells_apart)(action(own), action(transition))
            })?);
            progress.real = next;
        }
        *naming = naming.after_undoing(&symmetry.last);
        Some(())
    }
}
