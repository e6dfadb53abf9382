//! Small concurrent programs, as trees and as Java.

mod interpreter;

pub(crate) use interpreter::Behaviour;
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
}
