//! Refuses recursion that can go round without an action.

use std::collections::VecDeque;

use super::ReadError;
use super::tree::Parsed;
use crate::{DefId, Located, Spec, strongly_connected};

/// Recursion under a condition may well end, so that is left to be found when the values are known.
pub(super) fn check(spec: &Spec) -> Parsed<()> {
    let calls: Vec<Vec<usize>> = spec
        .definitions
        .iter()
        .map(|definition| spec.terms.unguarded_calls(definition.body))
        .map(|calls| calls.into_iter().filter(|&(_, conditional)| !conditional).map(|(to, _)| to.index()).collect())
        .collect();
    let components = strongly_connected(calls.len(), 0..calls.len(), |from| calls[from].iter().copied());
    let on_cycle =
        (0..calls.len()).find(|&from| calls[from].iter().any(|&to| components.of[to] == components.of[from]));
    match on_cycle {
        Some(start) => Err(unguarded(spec, &shortest_cycle(&calls, start))),
        None => Ok(()),
    }
}

/// A shortest way from a definition back to itself, with that definition at both ends.
fn shortest_cycle(calls: &[Vec<usize>], start: usize) -> Vec<usize> {
    let mut caller = vec![None; calls.len()];
    let mut queue = VecDeque::from([start]);
    while let Some(from) = queue.pop_front() {
        for &to in &calls[from] {
            if caller[to].is_none() {
                caller[to] = Some(from);
                queue.push_back(to);
            }
        }
    }
    let mut cycle = vec![start];
    while cycle.len() == 1 || cycle[cycle.len() - 1] != start {
        cycle.push(caller[cycle[cycle.len() - 1]].expect("the start is on a cycle"));
    }
    cycle.reverse();
    cycle
}

fn unguarded(spec: &Spec, cycle: &[usize]) -> Located<ReadError> {
    const SHOWN: usize = 8;
    let mut names: Vec<String> = cycle.iter().map(|&member| spec.name_of(DefId::new(member)).to_owned()).collect();
    if names.len() > SHOWN + 2 {
        names.splice(SHOWN..names.len() - 1, ["...".to_owned()]);
    }
    let mut error = Located::new(ReadError::Unguarded(names), spec.definitions[cycle[0]].span);
    for &member in cycle[1..cycle.len() - 1].iter().take(SHOWN - 1) {
        error = error.with(spec.definitions[member].span, "on the cycle");
    }
    error
}

#[cfg(test)]
mod tests {
    use crate::ReadError;
    use crate::testing::try_spec;

    #[test]
    fn the_error_names_a_shortest_cycle() {
        let error = try_spec("proc P = Q + R\nproc Q = R\nproc R = a.nil | P").unwrap_err();
        assert_eq!(error.what, ReadError::Unguarded(["P", "R", "P"].map(String::from).to_vec()));
    }

    #[test]
    fn an_action_or_a_condition_is_a_guard() {
        assert!(try_spec("proc P = a.P").is_ok());
        assert!(try_spec("P[n] := when (n > 0) P[n - 1]\nP[3]").is_ok());
    }
}
