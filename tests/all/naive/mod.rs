//! The definitions, evaluated as they are written: terms by their rules, formulae by iteration, and equivalences
//! by striking out pairs.

pub(crate) mod crowd;
pub(crate) mod equivalence;
pub(crate) mod generate;
pub(crate) mod logic;
pub(crate) mod protocol;
pub(crate) mod term;
pub(crate) mod threads;

use quickcheck::{Arbitrary, Gen};

/// A number below a bound.
pub(crate) fn below(random: &mut Gen, bound: usize) -> usize {
    // Integers from `Arbitrary` favour their extremes.
    *random.choose(&(0..bound).collect::<Vec<_>>()).unwrap()
}

pub(crate) fn pick<T: Clone>(random: &mut Gen, choices: &[T]) -> T {
    random.choose(choices).unwrap().clone()
}

/// Each of the choices, or not.
pub(crate) fn some<T: Clone>(random: &mut Gen, choices: &[T]) -> Vec<T> {
    choices.iter().filter(|_| bool::arbitrary(random)).cloned().collect()
}

/// For each state, its actions and their targets. State 0 is the initial one, and the internal action is `tau`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Lts(pub(crate) Vec<Vec<(String, usize)>>);

impl Lts {
    pub(crate) fn from_aut(text: &str) -> Lts {
        let mut lines = text.lines();
        let states = lines.next().unwrap().trim_end_matches(')').rsplit(',').next().unwrap().parse().unwrap();
        let mut lts = Lts(vec![Vec::new(); states]);
        for line in lines {
            let [from, action, to] = line.split('"').collect::<Vec<_>>()[..] else { panic!("{line}") };
            let number = |text: &str| text.trim_matches(['(', ')', ',']).parse::<usize>().unwrap();
            lts.0[number(from)].push((action.to_owned(), number(to)));
        }
        lts
    }

    pub(crate) fn to_aut(&self) -> String {
        let edges =
            self.0.iter().enumerate().flat_map(|(from, edges)| {
                edges.iter().map(move |(action, to)| format!("({from},\"{action}\",{to})\n"))
            });
        format!(
            "des (0,{},{})\n{}",
            self.0.iter().map(Vec::len).sum::<usize>(),
            self.0.len(),
            edges.collect::<String>()
        )
    }

    /// The same with every action outside `rho` made internal.
    pub(crate) fn hide(&self, rho: &[String]) -> Lts {
        let hide = |(action, to): &(String, usize)| {
            (if rho.contains(action) { action.clone() } else { "tau".to_owned() }, *to)
        };
        Lts(self.0.iter().map(|edges| edges.iter().map(hide).collect()).collect())
    }

    /// The states that one step with a fitting action leads to.
    pub(crate) fn after(&self, states: &[usize], fits: impl Fn(&str) -> bool) -> Vec<usize> {
        let mut next: Vec<usize> = states
            .iter()
            .flat_map(|&state| &self.0[state])
            .filter(|(action, _)| fits(action))
            .map(|&(_, to)| to)
            .collect();
        next.sort_unstable();
        next.dedup();
        next
    }

    /// The states that any number of such steps lead to.
    pub(crate) fn after_many(&self, states: &[usize], fits: impl Fn(&str) -> bool) -> Vec<usize> {
        let mut all = states.to_vec();
        loop {
            let new: Vec<usize> = self.after(&all, &fits).into_iter().filter(|state| !all.contains(state)).collect();
            if new.is_empty() {
                all.sort_unstable();
                return all;
            }
            all.extend(new);
        }
    }

    /// The states that a sequence of actions leads to.
    pub(crate) fn run(&self, from: &[usize], actions: &[&str]) -> Vec<usize> {
        actions.iter().fold(from.to_vec(), |states, wanted| self.after(&states, |action| action == *wanted))
    }

    /// Whether a run can take the actions, and from `loop_from` on come back to where it was.
    pub(crate) fn can_run(&self, actions: &[&str], loop_from: Option<usize>) -> bool {
        let (stem, cycle) = actions.split_at(loop_from.unwrap_or(actions.len()));
        let start = self.run(&[0], stem);
        // The engine tells apart fewer states than the rules do, so one round of its loop may be several here.
        let rounds = (0..=self.0.len()).fold(start, |states, _| self.run(&states, cycle));
        !rounds.is_empty() && (loop_from.is_none() || !cycle.is_empty())
    }
}
