//! Small concurrent programs, as trees and as Java, and an interpreter that tries every interleaving of them.

use std::collections::{BTreeSet, HashMap};

use quickcheck::{Arbitrary, Gen};

const VARIABLES: [&str; 3] = ["x", "y", "box.z"];
const MONITORS: [&str; 2] = ["m", "box"];

#[derive(Clone, Debug)]
pub(crate) enum Statement {
    /// `to = (from + 1) % 3`
    Step {
        to: usize,
        from: usize,
    },
    Print(&'static str),
    AssertNot(usize, u8),
    If(usize, u8, Vec<Statement>),
    Synchronized(usize, Vec<Statement>),
    /// Under the monitor: waits, for ever or not, if a variable has a value.
    WaitIf {
        monitor: usize,
        variable: usize,
        value: u8,
        timed: bool,
    },
    Notify {
        monitor: usize,
        all: bool,
    },
    Twice(Vec<Statement>),
    Forever(Vec<Statement>),
    Join(usize),
    Exit,
}

use Statement::*;

fn below(random: &mut Gen, bound: usize) -> usize {
    *random.choose(&(0..bound).collect::<Vec<_>>()).unwrap()
}

fn block(random: &mut Gen, depth: usize) -> Vec<Statement> {
    (0..1 + below(random, 2)).map(|_| statement(random, depth)).collect()
}

fn statement(random: &mut Gen, depth: usize) -> Statement {
    let variable = below(random, 3);
    let value = below(random, 3) as u8;
    let monitor = below(random, 3) / 2;
    match below(random, if depth == 0 { 24 } else { 40 }) {
        0..8 => Step { to: variable, from: *random.choose(&[variable, variable, 0, 1]).unwrap() },
        8..14 => Print(random.choose(&["a", "b", "c"]).unwrap()),
        14 | 15 => AssertNot(variable, 2),
        16..19 => WaitIf { monitor, variable, value: value / 2, timed: below(random, 4) == 0 },
        19..22 => Notify { monitor, all: bool::arbitrary(random) },
        22 => Join(1 + below(random, 2)),
        23 => random.choose(&[Exit, Print("c")]).unwrap().clone(),
        24..29 => If(variable, value, block(random, depth - 1)),
        29..36 => Synchronized(monitor, block(random, depth - 1)),
        36..39 => Twice(block(random, depth - 1)),
        _ => Forever(block(random, 0)),
    }
}

impl Arbitrary for Statement {
    fn arbitrary(random: &mut Gen) -> Self {
        statement(random, 1)
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        let (If(.., body) | Synchronized(_, body) | Twice(body) | Forever(body)) = self.clone() else {
            return quickcheck::empty_shrinker();
        };
        let whole = self.clone();
        let smaller = body.shrink().map(move |body| match whole {
            If(variable, value, _) => If(variable, value, body),
            Synchronized(monitor, _) => Synchronized(monitor, body),
            Twice(_) => Twice(body),
            _ => Forever(body),
        });
        Box::new(body.into_iter().chain(smaller))
    }
}

/// The main thread runs `before`, starts the first thread, runs `between`, starts the second, and runs `after`.
#[derive(Clone, Debug)]
pub(crate) struct Threads {
    main: (Vec<Statement>, Vec<Statement>, Vec<Statement>),
    first: Vec<Statement>,
    /// `None` if it does as the first does.
    second: Option<Vec<Statement>>,
    second_is_daemon: bool,
}

impl Arbitrary for Threads {
    fn arbitrary(random: &mut Gen) -> Self {
        let mut sometimes = |depth| if bool::arbitrary(random) { block(random, depth) } else { Vec::new() };
        Threads {
            main: (sometimes(0), sometimes(0), sometimes(1)),
            first: block(random, 2),
            second: (below(random, 4) > 0).then(|| block(random, 1)),
            second_is_daemon: below(random, 6) == 0,
        }
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        let parts = (self.main.clone(), self.first.clone(), self.second.clone(), self.second_is_daemon);
        Box::new(parts.shrink().map(|(main, first, second, second_is_daemon)| Threads {
            main,
            first,
            second,
            second_is_daemon,
        }))
    }
}

fn java(block: &[Statement], depth: usize) -> String {
    let one = |statement: &Statement| match statement {
        Step { to, from } => format!("{{ int own = {}; {} = (own + 1) % 3; }}", VARIABLES[*from], VARIABLES[*to]),
        Print(word) => format!("System.out.println(\"{word}\");"),
        AssertNot(variable, value) => format!("assert {} != {value} : \"remark\";", VARIABLES[*variable]),
        If(variable, value, body) => format!("if ({} == {value}) {{ {} }}", VARIABLES[*variable], java(body, depth)),
        Synchronized(monitor, body) => format!("synchronized ({}) {{ {} }}", MONITORS[*monitor], java(body, depth)),
        WaitIf { monitor, variable, value, timed } => {
            let (monitor, variable) = (MONITORS[*monitor], VARIABLES[*variable]);
            format!("synchronized ({monitor}) {{ if ({variable} == {value}) nap({monitor}, {timed}); }}")
        }
        Notify { monitor, all } => {
            format!("synchronized ({0}) {{ {0}.notify{1}(); }}", MONITORS[*monitor], if *all { "All" } else { "" })
        }
        Twice(body) => {
            format!("for (int turn{depth} = 0; turn{depth} < 2; turn{depth}++) {{ {} }}", java(body, depth + 1))
        }
        Forever(body) => format!("if (true) while (true) {{ {} }}", java(body, depth)),
        Join(thread) => format!("join(t{thread});"),
        Exit => "System.exit(0);".to_owned(),
    };
    block.iter().map(one).collect::<Vec<_>>().join("\n")
}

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

/// Every state of a program.
pub(crate) struct Behaviour {
    /// `assertion`, `deadlock`, both or neither.
    pub(crate) faults: BTreeSet<&'static str>,
    /// The graph, in which the end of the program is an internal loop.
    pub(crate) aut: String,
    /// For each state, its steps: the thread if there is one, the label and the target.
    steps: Vec<Vec<(Option<usize>, &'static str, usize)>>,
}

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
        let is_free = |monitor: usize| {
            let holds =
                |other: &Thread| other.inside.contains(&monitor) && other.away.is_none_or(|away| away.0 != monitor);
            (0..3).all(|other| other == me || !holds(&world.threads[other]))
        };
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
}

impl Threads {
    /// The same, but the first thread goes round for ever and prints `a` on its way, and so does the second without that.
    pub(crate) fn without_end(self) -> Self {
        let second = Some(vec![Forever(self.second.unwrap_or_else(|| self.first.clone()))]);
        let first = vec![Forever([self.first, vec![Print("a")]].concat())];
        Threads { main: Default::default(), first, second, second_is_daemon: false }
    }

    /// The members of its class, and the body of `main`.
    pub(crate) fn java(&self) -> (String, String) {
        let members = "static int x, y; int z; static final P box = new P(); static final Object m = new Object(); static Thread t1, t2;
            static void nap(Object on, boolean timed) { try { on.wait(timed ? 1 : 0); } catch (InterruptedException e) { } }
            static void join(Thread other) { try { other.join(); } catch (InterruptedException e) { } }";
        let names =
            "if (args.length > 0) { System.out.println(\"a\"); System.out.println(\"b\"); System.out.println(\"c\"); }";
        let second =
            self.second.as_ref().map_or("task".to_owned(), |second| format!("() -> {{\n{}\n}}", java(second, 0)));
        let daemon = if self.second_is_daemon { "t2.setDaemon(true);" } else { "" };
        let [first, before, between, after] =
            [&self.first, &self.main.0, &self.main.1, &self.main.2].map(|block| java(block, 0));
        let main = format!(
            "{names}\nRunnable task = () -> {{\n{first}\n}};\nt1 = new Thread(task);\nt2 = new Thread({second}); {daemon}
            {before}\nt1.start();\n{between}\nt2.start();\n{after}"
        );
        (members.to_owned(), main)
    }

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
            } else if steps.is_empty() {
                faults.insert("deadlock");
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
