//! Formulae, with the meanings that their definitions give.

use quickcheck::{Arbitrary, Gen};

use super::{Lts, below, pick};

/// Whether it is a complement, and its actions; `tau` is the internal one.
#[derive(Clone, Debug)]
pub(crate) struct Set(bool, Vec<&'static str>);

#[derive(Clone, Debug)]
pub(crate) enum Reach {
    Step,
    Weak,
    Selective(Set),
}

/// An action formula.
#[derive(Clone, Debug)]
pub(crate) enum Actions {
    Truth(bool),
    Name(&'static str),
    Not(Box<Actions>),
    /// `&&`, `||` or `=>`.
    Join(&'static str, Box<Actions>, Box<Actions>),
}

#[derive(Clone, Debug)]
pub(crate) enum Regular {
    Step(Actions),
    Then(Box<Regular>, Box<Regular>),
    Either(Box<Regular>, Box<Regular>),
    Star(Box<Regular>),
    Plus(Box<Regular>),
}

/// A text in parentheses, if its operator binds less tightly than its place needs. So the texts test precedence too.
fn at_level((text, own): (String, u8), needed: u8) -> String {
    if own < needed { format!("({text})") } else { text }
}

impl Actions {
    fn contains(&self, action: &str) -> bool {
        match self {
            Actions::Truth(truth) => *truth,
            Actions::Name(name) => Set(false, vec![name]).contains(action),
            Actions::Not(part) => !part.contains(action),
            Actions::Join("&&", left, right) => left.contains(action) && right.contains(action),
            Actions::Join("||", left, right) => left.contains(action) || right.contains(action),
            Actions::Join(_, left, right) => !left.contains(action) || right.contains(action),
        }
    }

    fn text(&self) -> (String, u8) {
        match self {
            Actions::Truth(truth) => (truth.to_string(), 8),
            Actions::Name(name) => (name.replace("tau", "τ"), 8),
            Actions::Not(part) => (format!("!{}", at_level(part.text(), 7)), 7),
            Actions::Join(operator, left, right) => {
                let level = 4 + ["=>", "||", "&&"].iter().position(|known| known == operator).unwrap() as u8;
                (format!("{} {operator} {}", at_level(left.text(), level + 1), at_level(right.text(), level)), level)
            }
        }
    }
}

impl Regular {
    /// The states at which its paths from some states end.
    fn after(&self, lts: &Lts, from: &[usize]) -> Vec<usize> {
        match self {
            Regular::Step(actions) => lts.after(from, |action| actions.contains(action)),
            Regular::Then(first, second) => second.after(lts, &first.after(lts, from)),
            Regular::Either(one, other) => [one.after(lts, from), other.after(lts, from)].concat(),
            Regular::Plus(round) => Regular::Star(round.clone()).after(lts, &round.after(lts, from)),
            Regular::Star(round) => {
                let mut all = from.to_vec();
                while let Some(new) = round.after(lts, &all).into_iter().find(|state| !all.contains(state)) {
                    all.push(new);
                }
                all
            }
        }
    }

    fn text(&self) -> (String, u8) {
        match self {
            Regular::Step(actions) => actions.text(),
            Regular::Either(one, other) => (format!("{} + {}", at_level(one.text(), 1), at_level(other.text(), 2)), 1),
            Regular::Then(first, second) => {
                (format!("{}.{}", at_level(first.text(), 3), at_level(second.text(), 2)), 2)
            }
            Regular::Star(round) => (format!("{}*", at_level(round.text(), 3)), 3),
            Regular::Plus(round) => (format!("{}+", at_level(round.text(), 3)), 3),
        }
    }
}

fn actions(random: &mut Gen, depth: usize) -> Actions {
    match below(random, if depth == 0 { 4 } else { 7 }) {
        0 => Actions::Truth(below(random, 4) > 0),
        1..=3 => Actions::Name(pick(random, &["a", "'a", "b", "'b", "'c", "a!1", "tau"])),
        4 | 5 => Actions::Not(Box::new(actions(random, depth - 1))),
        _ => {
            let operator = pick(random, &["&&", "||", "=>"]);
            Actions::Join(operator, Box::new(actions(random, depth - 1)), Box::new(actions(random, depth - 1)))
        }
    }
}

pub(crate) fn regular(random: &mut Gen, depth: usize) -> Regular {
    let part = |random: &mut Gen| Box::new(regular(random, depth - 1));
    match below(random, if depth == 0 { 1 } else { 7 }) {
        0 => Regular::Step(actions(random, 2)),
        1 | 2 => Regular::Then(part(random), part(random)),
        3 => Regular::Either(part(random), part(random)),
        4 | 5 => Regular::Star(part(random)),
        _ => Regular::Plus(part(random)),
    }
}

/// One that does not count internal steps, so that reductions apply: `true*.a`, `(!b)*.a`, and combinations of those.
fn blind_regular(random: &mut Gen, depth: usize) -> Regular {
    let name = |random: &mut Gen| Actions::Name(pick(random, &["a", "'a", "b", "'b", "'c"]));
    let part = |random: &mut Gen| Box::new(blind_regular(random, depth - 1));
    match below(random, if depth == 0 { 3 } else { 7 }) {
        choice @ 0..=2 => {
            let passed =
                if bool::arbitrary(random) { Actions::Truth(true) } else { Actions::Not(Box::new(name(random))) };
            let waiting = Regular::Star(Box::new(Regular::Step(passed)));
            if choice == 0 { waiting } else { Regular::Then(Box::new(waiting), Box::new(Regular::Step(name(random)))) }
        }
        3 => Regular::Then(part(random), part(random)),
        4 => Regular::Either(part(random), part(random)),
        5 => Regular::Star(part(random)),
        _ => Regular::Plus(part(random)),
    }
}

#[derive(Clone)]
pub(crate) enum Formula {
    Truth(bool),
    /// The fixpoint at this depth.
    Variable(usize),
    Not(Box<Formula>),
    /// With whether it is a conjunction.
    Join(bool, Box<Formula>, Box<Formula>),
    /// With whether it is a box.
    Modal(bool, Set, Reach, Box<Formula>),
    Regular(bool, Regular, Box<Formula>),
    /// With whether it is the greatest, and its depth.
    Fix(bool, usize, Box<Formula>),
    /// `A` or `E`, then `G`, `F`, `X`, `U` or `W`.
    Ctl(char, char, Box<Formula>, Box<Formula>),
}

impl Set {
    /// A name covers every index and value of its channel.
    fn contains(&self, action: &str) -> bool {
        let channel = action.trim_start_matches('\'').split(['(', '!', '?']).next().unwrap();
        let name = format!("{}{channel}", if action.contains(['\'', '!']) { "'" } else { "" });
        self.0 != self.1.iter().any(|&listed| listed == name || listed == action)
    }

    fn text(&self) -> String {
        format!("{}{}", if self.0 { "-" } else { "" }, self.1.join(",").replace("tau", "τ"))
    }
}

impl Formula {
    pub(crate) fn holds(&self, lts: &Lts) -> bool {
        self.states(lts, &mut Vec::new())[0]
    }

    fn states(&self, lts: &Lts, variables: &mut Vec<Vec<bool>>) -> Vec<bool> {
        let each = |test: &dyn Fn(usize) -> bool| (0..lts.0.len()).map(test).collect::<Vec<bool>>();
        let quantify = |all: bool, states: Vec<usize>, good: &[bool]| {
            if all { states.iter().all(|&s| good[s]) } else { states.iter().any(|&s| good[s]) }
        };
        let fixpoint = |start: bool, step: &mut dyn FnMut(&[bool]) -> Vec<bool>| {
            let mut now = vec![start; lts.0.len()];
            loop {
                let next = step(&now);
                if next == now {
                    return now;
                }
                now = next;
            }
        };
        match self {
            Formula::Truth(truth) => each(&|_| *truth),
            Formula::Variable(depth) => variables[*depth].clone(),
            Formula::Not(f) => f.states(lts, variables).iter().map(|truth| !truth).collect(),
            Formula::Join(all, f, g) => {
                let (f, g) = (f.states(lts, variables), g.states(lts, variables));
                each(&|s| if *all { f[s] && g[s] } else { f[s] || g[s] })
            }
            Formula::Modal(all, set, reach, f) => {
                let (f, tau) = (f.states(lts, variables), |action: &str| action == "tau");
                let step = |states: &[usize]| lts.after(states, |action| set.contains(action));
                each(&|s| {
                    let reached = match reach {
                        Reach::Step => step(&[s]),
                        Reach::Weak => lts.after_many(&step(&lts.after_many(&[s], tau)), tau),
                        Reach::Selective(others) => {
                            step(&lts.after_many(&[s], |action| !set.contains(action) && !others.contains(action)))
                        }
                    };
                    quantify(*all, reached, &f)
                })
            }
            Formula::Regular(all, regular, f) => {
                let f = f.states(lts, variables);
                each(&|s| quantify(*all, regular.after(lts, &[s]), &f))
            }
            Formula::Fix(greatest, _, f) => fixpoint(*greatest, &mut |now| {
                variables.push(now.to_vec());
                let next = f.states(lts, variables);
                variables.pop();
                next
            }),
            Formula::Ctl(paths, operator, f, g) => {
                let (f, g) = (f.states(lts, variables), g.states(lts, variables));
                let next = |s: usize, good: &[bool]| quantify(*paths == 'A', lts.after(&[s], |_| true), good);
                // A maximal path may end, which is good enough for G and W only.
                let endless = "GW".contains(*operator);
                let on = |s: usize, good: &[bool]| if lts.0[s].is_empty() { endless } else { next(s, good) };
                fixpoint(endless, &mut |now| match operator {
                    'X' => each(&|s| next(s, &f)),
                    'G' => each(&|s| f[s] && on(s, now)),
                    'F' => each(&|s| f[s] || on(s, now)),
                    _ => each(&|s| g[s] || f[s] && on(s, now)),
                })
            }
        }
    }

    pub(crate) fn text(&self) -> String {
        match self {
            Formula::Truth(truth) => if *truth { "tt" } else { "ff" }.to_owned(),
            Formula::Variable(depth) => format!("X{depth}"),
            Formula::Not(f) => format!("(not {})", f.text()),
            Formula::Join(all, f, g) => format!("({} {} {})", f.text(), if *all { "/\\" } else { "\\/" }, g.text()),
            Formula::Modal(all, set, reach, f) => {
                let bracket = |inner: String| if *all { format!("[{inner}]") } else { format!("<{inner}>") };
                let modality = match reach {
                    Reach::Step => bracket(set.text()),
                    Reach::Weak => bracket(bracket(set.text())),
                    Reach::Selective(others) => format!("{}_{{{}}}", bracket(set.text()), others.text()),
                };
                format!("{modality} {}", f.text())
            }
            Formula::Regular(true, regular, f) => format!("[{}] {}", regular.text().0, f.text()),
            Formula::Regular(false, regular, f) => format!("<{}> {}", regular.text().0, f.text()),
            Formula::Fix(greatest, depth, f) => {
                format!("({} X{depth} = {})", if *greatest { "max" } else { "min" }, f.text())
            }
            Formula::Ctl(paths, operator @ ('U' | 'W'), f, g) => {
                format!("{paths}({} {operator} {})", f.text(), g.text())
            }
            Formula::Ctl(paths, operator, f, _) => format!("({paths}{operator} {})", f.text()),
        }
    }
}

impl std::fmt::Debug for Formula {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "\n{}", self.text())
    }
}

/// The kinds of formula, one for each thing that a reduction may have to keep.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Family {
    /// Selective boxes and greatest fixpoints.
    Safety,
    Selective,
    /// Selective and weak modalities, and CTL.
    Stuttering,
    /// One-step modalities only.
    Finite,
    Any,
}

fn set(random: &mut Gen, visible: bool, least: usize) -> Set {
    let pool: &[&str] =
        if visible { &["a", "'a", "b", "'b", "c", "'c", "a!1"] } else { &["a", "'a", "b", "'b", "'c", "tau", "tau"] };
    let complement = !visible && below(random, 3) == 0;
    Set(complement, (0..if complement { 0 } else { least } + below(random, 3)).map(|_| pick(random, pool)).collect())
}

/// The variables in `usable` stand under as many negations as their fixpoints.
pub(crate) fn formula(random: &mut Gen, family: Family, depth: usize, usable: std::ops::Range<usize>) -> Formula {
    let part = |random: &mut Gen| Box::new(formula(random, family, depth - 1, usable.clone()));
    let all = family == Family::Safety || bool::arbitrary(random);
    let general = matches!(family, Family::Stuttering | Family::Any);
    match below(random, if depth == 0 { 2 } else { 17 }) {
        0 if !usable.is_empty() => Formula::Variable(usable.start + below(random, usable.len())),
        0 | 1 if depth == 0 => Formula::Truth(!all),
        2 | 3 => Formula::Join(all, part(random), part(random)),
        4 if family != Family::Safety => {
            Formula::Not(Box::new(formula(random, family, depth - 1, usable.end..usable.end)))
        }
        5 | 6 if family != Family::Finite => {
            Formula::Fix(all, usable.end, Box::new(formula(random, family, depth, usable.start..usable.end + 1)))
        }
        7 | 8 if general => Formula::Ctl(
            pick(random, &['A', 'E']),
            pick(random, &['G', 'G', 'F', 'F', 'U', 'W', 'X']),
            part(random),
            part(random),
        ),
        9 if general => Formula::Modal(all, set(random, family == Family::Stuttering, 1), Reach::Weak, part(random)),
        10 if general => {
            // The shapes that look like one-step modalities and still survive hiding.
            let inner = match bool::arbitrary(random) {
                true => Formula::Modal(all, set(random, true, 1), Reach::Step, part(random)),
                false => Formula::Modal(!all, Set(true, vec![]), Reach::Step, Box::new(Formula::Truth(all))),
            };
            Formula::Ctl(
                if all { 'A' } else { 'E' },
                if all { 'G' } else { 'F' },
                Box::new(inner),
                Box::new(Formula::Truth(true)),
            )
        }
        14..=16 if family == Family::Stuttering => Formula::Regular(all, blind_regular(random, 2), part(random)),
        14..=16 if family == Family::Any => Formula::Regular(all, regular(random, 3), part(random)),
        _ if family == Family::Finite || family == Family::Any && below(random, 4) > 0 => {
            Formula::Modal(all, set(random, false, 1), Reach::Step, part(random))
        }
        _ => Formula::Modal(
            all,
            set(random, family != Family::Any, 1),
            Reach::Selective(set(random, family != Family::Any, 0)),
            part(random),
        ),
    }
}

/// A fixpoint of one-step modalities, which mostly cannot count internal steps, or can but for a little.
pub(crate) fn nearly_blind(random: &mut Gen, depth: usize) -> Formula {
    fn names(random: &mut Gen, least: usize) -> Vec<&'static str> {
        (0..least + below(random, 2)).map(|_| pick(random, &["a", "a", "b", "b", "c", "b(1)"])).collect()
    }
    fn nest(random: &mut Gen, depth: usize, level: usize) -> Formula {
        let all = bool::arbitrary(random);
        let step = |all: bool, set: Set, next: Formula| Formula::Modal(all, set, Reach::Step, Box::new(next));
        let inner = |random: &mut Gen| match below(random, 3) {
            0 => Formula::Variable(below(random, level + 1)),
            _ if depth > 1 => nest(random, depth - 1, level + 1),
            _ => Formula::Truth(!all),
        };
        let mut body = step(all, Set(true, names(random, 0)), Formula::Variable(level));
        for _ in 0..1 + below(random, 2) {
            let is_odd = below(random, 6) == 0;
            let part = match below(random, 5) {
                0 => step(!all, Set(true, if is_odd { names(random, 1) } else { vec![] }), Formula::Truth(all)),
                1 => inner(random),
                2 => step(all, Set(false, names(random, 1)), step(!all, Set(false, names(random, 1)), inner(random))),
                _ => step(all != is_odd, Set(false, names(random, 1)), inner(random)),
            };
            body = Formula::Join(all != (below(random, 6) == 0), Box::new(body), Box::new(part));
        }
        Formula::Fix(all != (below(random, 3) == 0), level, Box::new(body))
    }
    nest(random, depth, 0)
}

/// Two formulae of each family but the finite one; the first two are about safety. Two more are nearly blind.
#[derive(Clone, Debug)]
pub(crate) struct Formulae(pub(crate) Vec<Formula>);

impl Arbitrary for Formulae {
    fn arbitrary(random: &mut Gen) -> Self {
        let families = [Family::Safety, Family::Selective, Family::Stuttering, Family::Any]
            .into_iter()
            .flat_map(|family| [(family, 2), (family, 3)]);
        let mut all: Vec<Formula> = families.map(|(family, depth)| formula(random, family, depth, 0..0)).collect();
        all.extend([1, 2].map(|depth| nearly_blind(random, depth)));
        Formulae(all)
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        let all = self.0.clone();
        let without = move |at: usize| {
            let mut fewer = all.clone();
            (!matches!(std::mem::replace(&mut fewer[at], Formula::Truth(true)), Formula::Truth(_)))
                .then_some(Formulae(fewer))
        };
        Box::new((0..self.0.len()).filter_map(without))
    }
}
