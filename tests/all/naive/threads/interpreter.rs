//! Tries every interleaving of three threads.

use std::collections::{BTreeSet, HashMap};

use super::Statement::{self, *};
use super::Threads;

/// One indivisible thing that a thread does.
#[derive(Clone, Copy, PartialEq)]
enum Atom {
    Load(usize),
    StoreNext(usize),
    /// Jumps unless the loaded value is the given one.
    SkipUnless(u8, usize),
    Jump(usize),
    /// A thread finds the program running, and then prints.
    Prepare,
    Say(&'static str),
    Fail,
    Enter(usize),
    Leave(usize),
    Sleep(usize),
    Wake {
        monitor: usize,
        timed: bool,
    },
    Ring {
        monitor: usize,
        all: bool,
    },
    Start(usize),
    /// A thread looks whether another has started, and then waits for its end.
    SkipUnlessStarted(usize),
    Await(usize),
    Halt,
    /// A thread lets those go on that have joined it, and then stops keeping the program running.
    End,
}

fn compile(block: &[Statement], code: &mut Vec<Atom>) {
    let conditional = |variable: usize, value: u8, code: &mut Vec<Atom>, then: &dyn Fn(&mut Vec<Atom>)| {
        code.extend([Atom::Load(variable), Atom::End]);
        let test = code.len() - 1;
        then(code);
        code[test] = Atom::SkipUnless(value, code.len());
    };
    for statement in block {
        match *statement {
            Step { to, from } => code.extend([Atom::Load(from), Atom::StoreNext(to)]),
            Print(word) => code.extend([Atom::Prepare, Atom::Say(word)]),
            AssertNot(variable, value) => conditional(variable, value, code, &|code| code.push(Atom::Fail)),
            If(variable, value, ref body) => conditional(variable, value, code, &|code| compile(body, code)),
            Synchronized(monitor, ref body) => {
                code.push(Atom::Enter(monitor));
                compile(body, code);
                code.push(Atom::Leave(monitor));
            }
            WaitIf { monitor, variable, value, timed } => {
                code.push(Atom::Enter(monitor));
                conditional(variable, value, code, &|code| {
                    code.extend([Atom::Sleep(monitor), Atom::Wake { monitor, timed }])
                });
                code.push(Atom::Leave(monitor));
            }
            Notify { monitor, all } => {
                code.extend([Atom::Enter(monitor), Atom::Ring { monitor, all }, Atom::Leave(monitor)])
            }
            Twice(ref body) => (0..2).for_each(|_| compile(body, code)),
            Forever(ref body) => {
                let head = code.len();
                compile(body, code);
                code.push(Atom::Jump(head));
            }
            Join(thread) => code.extend([Atom::SkipUnlessStarted(thread), Atom::Await(thread)]),
            Exit => code.push(Atom::Halt),
        }
    }
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Thread {
    started: bool,
    joinable: bool,
    ended: bool,
    at: usize,
    loaded: u8,
    /// The monitors that it is in, the innermost last.
    inside: Vec<usize>,
    /// Whether an assertion has failed, so that it only leaves those and ends.
    failing: bool,
    /// The monitor that it has given up, and whether it is still in its wait set.
    away: Option<(usize, bool)>,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct World {
    variables: [u8; 3],
    threads: [Thread; 3],
    over: bool,
}

impl World {
    /// The thread, apart from the one that asks, that is in a monitor and has not given it up.
    fn other_holder(&self, monitor: usize, me: usize) -> Option<usize> {
        let holds = |other: &Thread| other.inside.contains(&monitor) && other.away.is_none_or(|away| away.0 != monitor);
        (0..3).find(|&other| other != me && holds(&self.threads[other]))
    }
}

/// Every state of a program.
pub(crate) struct Behaviour {
    /// `assertion`, `deadlock`, both or neither.
    pub(crate) faults: BTreeSet<&'static str>,
    /// The graph, in which the end of the program is an internal loop.
    pub(crate) aut: String,
    /// For each state, its steps: the thread if there is one, the label and the target.
    steps: Vec<Vec<Edge>>,
}

type Edge = (Option<usize>, &'static str, usize);

impl Behaviour {
    /// Whether a run can stop printing a word for good, although no thread that can always move is held back.
    pub(crate) fn may_starve(&self, word: &str) -> bool {
        let quiet = |state: usize| self.steps[state].iter().filter(move |step| step.1 != word);
        let reached_from = |first: usize| {
            let (mut reached, mut pending) = (vec![false; self.steps.len()], vec![first]);
            while let Some(state) = pending.pop() {
                pending.extend(
                    quiet(state).map(|step| step.2).filter(|&next| !std::mem::replace(&mut reached[next], true)),
                );
            }
            reached
        };
        let reaches: Vec<Vec<bool>> = (0..self.steps.len()).map(reached_from).collect();
        (0..self.steps.len()).any(|first| {
            let is_around = |state: usize| reaches[first][state] && reaches[state][first];
            let is_served = |thread: usize| {
                (0..self.steps.len()).filter(|&state| is_around(state)).any(|state| {
                    self.steps[state].iter().all(|step| step.0 != Some(thread))
                        || quiet(state).any(|step| step.0 == Some(thread) && is_around(step.2))
                })
            };
            self.steps[first].is_empty() || (0..3).all(is_served)
        })
    }
}

struct Machine {
    code: [Vec<Atom>; 3],
    daemon: Option<usize>,
}

impl Machine {
    /// The steps of one thread, each with its label.
    fn steps(&self, world: &World, me: usize) -> Vec<(&'static str, World)> {
        let own = &world.threads[me];
        if !own.started || own.ended {
            return Vec::new();
        }
        let is_free = |monitor: usize| world.other_holder(monitor, me).is_none();
        let atom = match (own.failing, own.inside.last()) {
            (true, Some(&monitor)) => Atom::Leave(monitor),
            (true, None) => Atom::End,
            _ => self.code[me][own.at],
        };
        let mut next = world.clone();
        let mut label = "tau";
        let then = &mut next.threads[me];
        then.at += 1;
        match atom {
            Atom::Say(word) => label = word,
            _ if world.over => return Vec::new(),
            Atom::Prepare => {}
            Atom::Load(variable) => then.loaded = world.variables[variable],
            Atom::StoreNext(variable) => next.variables[variable] = (std::mem::take(&mut then.loaded) + 1) % 3,
            Atom::SkipUnless(value, target) if std::mem::take(&mut then.loaded) != value => then.at = target,
            Atom::SkipUnless(..) => {}
            Atom::Jump(target) => then.at = target,
            Atom::Fail => (then.failing, label) = (true, "fault"),
            Atom::Enter(monitor) if is_free(monitor) => then.inside.push(monitor),
            Atom::Leave(_) => drop(then.inside.pop()),
            Atom::Sleep(monitor) => then.away = Some((monitor, true)),
            Atom::Wake { monitor, timed: true } if own.away == Some((monitor, true)) => {
                (then.away, then.at) = (Some((monitor, false)), own.at);
            }
            Atom::Wake { monitor, .. } if own.away == Some((monitor, false)) && is_free(monitor) => then.away = None,
            Atom::Ring { monitor, all } => {
                let waiters: Vec<usize> =
                    (0..3).filter(|&other| world.threads[other].away == Some((monitor, true))).collect();
                let woken = |chosen: &[usize]| {
                    let mut next = next.clone();
                    chosen.iter().for_each(|&waiter| next.threads[waiter].away = Some((monitor, false)));
                    ("tau", next)
                };
                return if all || waiters.is_empty() {
                    vec![woken(&waiters)]
                } else {
                    waiters.chunks(1).map(woken).collect()
                };
            }
            Atom::Start(thread) => next.threads[thread].started = true,
            Atom::SkipUnlessStarted(thread) => then.at += usize::from(!world.threads[thread].started),
            Atom::Await(thread) if world.threads[thread].joinable => {}
            Atom::Halt => next.over = true,
            Atom::End if !own.joinable => (then.joinable, then.at) = (true, own.at),
            Atom::End => {
                *then = Thread { started: true, joinable: true, ended: true, ..Thread::default() };
                let keeps_running = |other: usize| next.threads[other].started && !next.threads[other].ended;
                next.over = (0..3).all(|other| Some(other) == self.daemon || !keeps_running(other));
            }
            Atom::Enter(_) | Atom::Wake { .. } | Atom::Await(_) => return Vec::new(),
        }
        vec![(label, next)]
    }

    /// The thread that holds the monitor which one needs, or that it joins; and whether it is a monitor.
    fn awaited(&self, world: &World, me: usize) -> Option<(usize, bool)> {
        let own = &world.threads[me];
        let holder = |monitor: usize| world.other_holder(monitor, me).map(|other| (other, true));
        match *self.code[me].get(own.at).filter(|_| own.started && !own.ended && !own.failing)? {
            Atom::Enter(monitor) => holder(monitor),
            Atom::Wake { monitor, .. } if own.away == Some((monitor, false)) => holder(monitor),
            Atom::Await(other) if !world.threads[other].joinable => Some((other, false)),
            _ => None,
        }
    }

    /// Whether threads wait in a ring, or one for a monitor that is never given back, or only the daemon ever moves again.
    fn has_deadlock(&self, worlds: &[World], steps: &[Vec<Edge>]) -> bool {
        // For each state, whether each thread can still come to move, or the program to end.
        let at_once = |(world, edges): (&World, &Vec<Edge>)| {
            [0, 1, 2].map(|me| world.over || edges.iter().any(|edge| edge.0 == Some(me)))
        };
        let mut may_move: Vec<[bool; 3]> = worlds.iter().zip(steps).map(at_once).collect();
        let mut before = Vec::new();
        while before != may_move {
            before.clone_from(&may_move);
            for (from, edges) in steps.iter().enumerate() {
                may_move[from] = [0, 1, 2].map(|me| before[from][me] || edges.iter().any(|edge| before[edge.2][me]));
            }
        }
        worlds.iter().zip(may_move).filter(|(world, _)| !world.over).any(|(world, may_move)| {
            let in_ring = |me: usize| {
                let waits = std::iter::successors(Some(me), |&one| Some(self.awaited(world, one)?.0));
                waits.skip(1).take(3).any(|other| other == me)
            };
            let is_kept_out = |me: usize| !may_move[me] && matches!(self.awaited(world, me), Some((_, true)));
            (0..3).any(|me| in_ring(me) || is_kept_out(me)) || (0..3).all(|me| Some(me) == self.daemon || !may_move[me])
        })
    }
}

impl Threads {
    fn machine(&self) -> Machine {
        let mut code = [Vec::new(), Vec::new(), Vec::new()];
        for (block, started) in [(&self.main.0, Some(1)), (&self.main.1, Some(2)), (&self.main.2, None)] {
            compile(block, &mut code[0]);
            code[0].extend(started.map(Atom::Start));
        }
        compile(&self.first, &mut code[1]);
        compile(self.second.as_ref().unwrap_or(&self.first), &mut code[2]);
        code.iter_mut().for_each(|code| code.push(Atom::End));
        Machine { code, daemon: self.second_is_daemon.then_some(2) }
    }

    /// `None` if it has more than so many states.
    pub(crate) fn behaviour(&self, most: usize) -> Option<Behaviour> {
        let machine = self.machine();
        let mut first = World::default();
        first.threads[0].started = true;
        let mut worlds = vec![first.clone()];
        let mut numbers = HashMap::from([(first, 0)]);
        let mut faults = BTreeSet::new();
        let (mut edges, mut all) = (Vec::new(), Vec::new());
        for from in 0..most {
            let Some(world) = worlds.get(from).cloned() else {
                if machine.has_deadlock(&worlds, &all) {
                    faults.insert("deadlock");
                }
                let aut = format!("des (0,{},{from})\n{}", edges.len(), edges.concat());
                return Some(Behaviour { faults, aut, steps: all });
            };
            let own = |thread| {
                machine.steps(&world, thread).into_iter().map(move |(label, next)| (Some(thread), label, next))
            };
            let mut steps: Vec<_> = (0..3).flat_map(own).collect();
            all.push(Vec::new());
            if world.over {
                steps.push((None, "tau", world));
            }
            for (thread, label, next) in steps {
                if label == "fault" {
                    faults.insert("assertion");
                }
                let to = *numbers.entry(next).or_insert_with_key(|next| {
                    worlds.push(next.clone());
                    worlds.len() - 1
                });
                all[from].push((thread, label, to));
                let label = if ["tau", "fault"].contains(&label) { "tau".to_owned() } else { format!("'{label}") };
                edges.push(format!("({from},\"{label}\",{to})\n"));
            }
        }
        None
    }
}
