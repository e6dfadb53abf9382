//! Random protocols: clients around queues, counters, variables and servers, each of which may have a flaw. They are
//! written out as CCS, and run here by an interpreter of their own.

use std::collections::HashMap;

use quickcheck::{Arbitrary, Gen};

use super::{Lts, below, pick};

/// Each process has its own number `k`, an integer `x` and a list `q`. A rule may have `j`, and a received `y`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Local {
    at: usize,
    k: i64,
    x: i64,
    q: Vec<i64>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Number {
    Is(i64),
    Own,
    Stored,
    Chosen,
    Received,
    First,
    Size,
    More,
    Less,
    /// The number of instances.
    Count,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum List {
    Same,
    Append(Number),
    Push(Number),
    With(Number),
    Rest,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Act {
    Tau,
    Show(char, Option<Number>),
    Send(&'static str, Option<Number>, Number),
    Receive(&'static str, Option<Number>),
}

#[derive(Clone, Debug)]
struct Rule {
    from: usize,
    /// Whether there is one for each instance `j`.
    is_summed: bool,
    /// Two numbers, and `<`, `==` or `!=` between them.
    guard: Option<(Number, &'static str, Number)>,
    act: Act,
    to: usize,
    x: Number,
    q: List,
}

#[derive(Clone, Debug)]
struct Kind {
    rules: Vec<Rule>,
    is_per_instance: bool,
}

#[derive(Clone)]
pub(crate) struct Protocol {
    instances: i64,
    kinds: Vec<Kind>,
}

/// A value that does not exist was asked for.
#[derive(Debug, PartialEq)]
pub(crate) struct Error;

use Act::*;
use Number::*;

fn rule(from: usize, act: Act, to: usize) -> Rule {
    Rule { from, is_summed: false, guard: None, act, to, x: Stored, q: List::Same }
}

impl Rule {
    fn when(self, left: Number, test: &'static str, right: Number) -> Rule {
        Rule { guard: Some((left, test, right)), ..self }
    }

    fn storing(self, x: Number) -> Rule {
        Rule { x, ..self }
    }

    fn listing(self, q: List) -> Rule {
        Rule { q, ..self }
    }
}

/// Something to use, and what a client may do with it: each use is a few actions in a row.
fn service(random: &mut Gen, [one, other]: [&'static str; 2]) -> (Kind, Vec<Vec<Act>>) {
    let value = pick(random, &[Own, Own, Is(0), Is(1)]);
    let is_per_instance = below(random, 3) == 0;
    let index = is_per_instance.then_some(Own);
    let plain = vec![
        vec![Send(one, index, value)],
        vec![Receive(other, index)],
        vec![Send(one, index, value), Receive(other, index)],
    ];
    let served = [vec![Send(one, None, Own), Receive(other, Some(Own))], vec![Receive(other, Some(Own))]];
    let takes = rule(0, Receive(one, index), 0);
    let (rules, is_per_instance, uses) = match below(random, 7) {
        0 | 1 => {
            let takes = takes.listing(pick(
                random,
                &[List::Append(Received), List::Append(Received), List::Push(Received), List::With(Received)],
            ));
            let takes =
                if bool::arbitrary(random) { takes.when(Size, "<", Is(pick(random, &[1, 2, 3]))) } else { takes };
            (
                vec![takes, rule(0, Send(other, index, First), 0).when(Is(0), "<", Size).listing(List::Rest)],
                is_per_instance,
                plain,
            )
        }
        2 => (
            vec![takes.storing(More), rule(0, Send(other, index, Is(0)), 0).when(Is(0), "<", Stored).storing(Less)],
            is_per_instance,
            plain,
        ),
        3 => (vec![takes.storing(Received), rule(0, Send(other, index, Stored), 0)], is_per_instance, plain),
        4 => {
            let takes =
                rule(0, Receive(one, None), 0).listing(pick(random, &[List::Append(Received), List::With(Received)]));
            let answers = rule(0, Send(other, Some(First), Is(0)), 0).when(Is(0), "<", Size).listing(List::Rest);
            (vec![takes, answers], false, served[..1].to_vec())
        }
        5 => {
            let tells = rule(0, Send(other, Some(Stored), Is(0)), 0).when(Stored, "!=", Count).storing(More);
            let again = rule(0, pick(random, &[Tau, Show('c', None)]), 0).when(Stored, "==", Count).storing(Is(0));
            (vec![tells, again], false, served[1..].to_vec())
        }
        _ => {
            let hears = Rule { is_summed: true, ..rule(0, Receive(one, Some(Chosen)), 1).storing(Chosen) };
            let rules = vec![hears, rule(1, Send(other, Some(Stored), Is(0)), 0)];
            (rules, false, vec![vec![Send(one, Some(Own), Is(0)), Receive(other, Some(Own))]])
        }
    };
    (Kind { rules, is_per_instance }, uses)
}

/// A rule that shows, or spoils, something in some states only.
fn flaw(random: &mut Gen, kind: &Kind) -> Rule {
    let model = pick(random, &kind.rules);
    let act = pick(random, &[Tau, Show('a', None), Show('b', Some(Own)), Show('c', None), model.act, model.act]);
    let flawed =
        Rule { act, is_summed: model.is_summed, ..rule(model.from, act, pick(random, &[model.from, model.to, 9])) };
    let flawed = flawed.when(
        pick(random, &[Stored, Size, Size, Own]),
        pick(random, &["==", "!="]),
        pick(random, &[Is(0), Is(1), Is(2), Is(3), Own]),
    );
    match below(random, 6) {
        0 => flawed.listing(List::Rest),
        1 => flawed.storing(Is(0)),
        _ => flawed,
    }
}

fn client(random: &mut Gen, uses: &[Vec<Act>], is_per_instance: bool) -> Kind {
    let mut acts = Vec::new();
    for _ in 0..1 + below(random, 3) {
        let own = pick(random, &[Tau, Show('a', None), Show('b', Some(Own)), Show('b', Some(Own)), Show('c', None)]);
        acts.extend(if below(random, 3) == 0 { vec![own] } else { pick(random, uses) });
    }
    let end = if below(random, 3) == 0 { acts.len() } else { 0 };
    let step = |(at, &act): (usize, &Act)| {
        let keeps = matches!(act, Receive(..)) && bool::arbitrary(random);
        rule(at, act, if at + 1 == acts.len() { end } else { at + 1 }).storing(if keeps { Received } else { Stored })
    };
    Kind { rules: acts.iter().enumerate().map(step).collect(), is_per_instance }
}

impl Arbitrary for Protocol {
    fn arbitrary(random: &mut Gen) -> Self {
        let mut kinds = Vec::new();
        let mut uses = Vec::new();
        for channels in [["s", "u"], ["v", "w"]].into_iter().take(1 + below(random, 2)) {
            let (kind, own) = service(random, channels);
            kinds.push(kind);
            uses.extend(own);
        }
        kinds.push(client(random, &uses, true));
        if bool::arbitrary(random) {
            let is_per_instance = bool::arbitrary(random);
            kinds.push(client(random, &uses, is_per_instance));
        }
        for kind in &mut kinds {
            if below(random, 3) == 0 {
                let flawed = flaw(random, kind);
                kind.rules.push(flawed);
            }
        }
        Protocol { instances: pick(random, &[2, 3, 3, 4]), kinds }
    }
}

impl Number {
    fn text(self) -> String {
        let text = match self {
            Is(number) => return number.to_string(),
            Own => "k",
            Stored => "x",
            Chosen => "j",
            Received => "y",
            First => "q[0]",
            Size => "size(q)",
            More => "x + 1",
            Less => "x - 1",
            Count => "N",
        };
        text.to_owned()
    }

    fn value(self, local: &Local, [j, y, count]: [i64; 3]) -> Result<i64, Error> {
        Ok(match self {
            Is(number) => number,
            Own => local.k,
            Stored => local.x,
            Chosen => j,
            Received => y,
            First => *local.q.first().ok_or(Error)?,
            Size => local.q.len() as i64,
            More => local.x + 1,
            Less => local.x - 1,
            Count => count,
        })
    }
}

impl Rule {
    fn text(&self, kind: usize) -> String {
        let index = |index: Option<Number>| index.map_or(String::new(), |index| format!("({})", index.text()));
        let act = match self.act {
            Tau => "i".to_owned(),
            Show(name, own) => format!("{name}{}?", index(own)),
            Send(name, own, value) => format!("{name}{}!({})", index(own), value.text()),
            Receive(name, own) => format!("{name}{}?y", index(own)),
        };
        let q = match self.q {
            List::Same => "q".to_owned(),
            List::Append(item) => format!("append(q, {})", item.text()),
            List::Push(item) => format!("insert_at(q, 0, {})", item.text()),
            List::With(item) => format!("with(q, {})", item.text()),
            List::Rest => "remove_at(q, 0)".to_owned(),
        };
        let sum = if self.is_summed { "sum (j : 0..N - 1) " } else { "" };
        let guard = self
            .guard
            .map_or(String::new(), |(left, test, right)| format!("when ({} {test} {}) ", left.text(), right.text()));
        format!("({sum}{guard}{act}.P{kind}S{}[k, {}, {q}])", self.to, self.x.text())
    }

    fn after(&self, local: &Local, given: [i64; 3]) -> Result<Local, Error> {
        let mut q = local.q.clone();
        match self.q {
            List::Same => {}
            List::Append(item) => q.push(item.value(local, given)?),
            List::Push(item) => q.insert(0, item.value(local, given)?),
            List::With(item) => {
                let item = item.value(local, given)?;
                q.insert(q.partition_point(|&own| own < item), item);
            }
            List::Rest if q.is_empty() => return Err(Error),
            List::Rest => drop(q.drain(..1)),
        }
        Ok(Local { at: self.to, k: local.k, x: self.x.value(local, given)?, q })
    }
}

impl std::fmt::Debug for Protocol {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "\n{}", self.text())
    }
}

/// A rule that a process can follow, with its `j` and the index of its action.
type Ready<'a> = (usize, &'a Rule, i64, Option<i64>);

impl Protocol {
    /// A process of no instance has this for its `k`.
    const NOBODY: i64 = 0;

    pub(crate) fn text(&self) -> String {
        let mut text = format!("const N := {}\n", self.instances);
        let mut parts = Vec::new();
        for (number, kind) in self.kinds.iter().enumerate() {
            let states: std::collections::BTreeSet<usize> =
                kind.rules.iter().flat_map(|rule| [rule.from, rule.to]).collect();
            for state in states {
                let rules: Vec<String> =
                    kind.rules.iter().filter(|rule| rule.from == state).map(|rule| rule.text(number)).collect();
                text += &format!(
                    "P{number}S{state}[k, x, q] := {}\n",
                    if rules.is_empty() { "0".to_owned() } else { rules.join(" + ") }
                );
            }
            let (par, k) = if kind.is_per_instance {
                ("par (k : 0..N - 1) ", "k".to_owned())
            } else {
                ("", Self::NOBODY.to_string())
            };
            parts.push(format!("({par}P{number}S0[{k}, 0, []])"));
        }
        text + &format!("Main := ({}) \\ {{s, u, v, w}}\n", parts.join(" | "))
    }

    fn ready<'a>(&self, state: &[(&'a Kind, Local)]) -> Result<Vec<Ready<'a>>, Error> {
        let mut all = Vec::new();
        for (process, (kind, local)) in state.iter().enumerate() {
            for rule in kind.rules.iter().filter(|rule| rule.from == local.at) {
                for j in 0..if rule.is_summed { self.instances } else { 1 } {
                    let value = |number: Number| number.value(local, [j, 0, self.instances]);
                    if let Some((left, test, right)) = rule.guard {
                        let (left, right) = (value(left)?, value(right)?);
                        if !(if test == "<" { left < right } else { (left == right) == (test == "==") }) {
                            continue;
                        }
                    }
                    if let Send(.., sent) = rule.act {
                        value(sent)?;
                    }
                    let index =
                        if let Show(_, own) | Send(_, own, _) | Receive(_, own) = rule.act { own } else { None };
                    all.push((process, rule, j, index.map(value).transpose()?));
                }
            }
        }
        Ok(all)
    }

    fn steps(&self, kinds: &[&Kind], state: &[Local]) -> Result<Vec<(String, Vec<Local>)>, Error> {
        let ready = self.ready(&kinds.iter().copied().zip(state.iter().cloned()).collect::<Vec<_>>())?;
        let mut steps = Vec::new();
        for &(process, rule, j, index) in &ready {
            let given = [j, 0, self.instances];
            let mut next = state.to_vec();
            match rule.act {
                Receive(..) => {}
                Tau | Show(..) => {
                    next[process] = rule.after(&state[process], given)?;
                    let index = index.map_or(String::new(), |index| format!("({index})"));
                    steps.push((
                        if let Show(name, _) = rule.act { format!("{name}{index}") } else { "tau".to_owned() },
                        next,
                    ));
                }
                Send(channel, _, value) => {
                    for &(other, answer, j, theirs) in &ready {
                        if other != process
                            && theirs == index
                            && matches!(answer.act, Receive(own, _) if own == channel)
                        {
                            let mut next = next.clone();
                            next[process] = rule.after(&state[process], given)?;
                            next[other] = answer
                                .after(&state[other], [j, value.value(&state[process], given)?, self.instances])?;
                            steps.push(("tau".to_owned(), next));
                        }
                    }
                }
            }
        }
        Ok(steps)
    }

    /// Its graph, or that a run comes to an error. `None` if it has more than so many states.
    pub(crate) fn graph(&self, most: usize) -> Option<Result<Lts, Error>> {
        let mut kinds = Vec::new();
        let mut first = Vec::new();
        for kind in &self.kinds {
            for k in if kind.is_per_instance { 0..self.instances } else { Self::NOBODY..Self::NOBODY + 1 } {
                kinds.push(kind);
                first.push(Local { at: 0, k, x: 0, q: Vec::new() });
            }
        }
        let mut numbers = HashMap::from([(first.clone(), 0)]);
        let mut states = vec![first];
        let mut rows = Vec::new();
        let mut has_error = false;
        while let Some(state) = states.get(rows.len()) {
            let steps = self.steps(&kinds, state).inspect_err(|_| has_error = true).unwrap_or_default();
            let number = |(action, next): (String, Vec<Local>)| {
                let number = *numbers.entry(next.clone()).or_insert(states.len());
                states.extend((number == states.len()).then_some(next));
                (action, number)
            };
            rows.push(steps.into_iter().map(number).collect());
            if states.len() > most {
                return None;
            }
        }
        Some(if has_error { Err(Error) } else { Ok(Lts(rows)) })
    }
}
