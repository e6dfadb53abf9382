//! Random systems: nested terms, networks of automata, and both with values.

use quickcheck::{Arbitrary, Gen};

use super::term::{Act, Expr, System, Term};
use super::{Lts, below, pick, some};

const CHANNELS: [char; 4] = ['a', 'b', 'c', 'd'];

struct Maker<'a> {
    random: &'a mut Gen,
    definitions: usize,
    valued: bool,
    /// Whether `;` and `1` may occur.
    terminates: bool,
    variables: Vec<char>,
}

impl Maker<'_> {
    fn expr(&mut self) -> Expr {
        match below(self.random, 4) {
            _ if self.variables.is_empty() => Expr::Number(below(self.random, 3) as i64),
            0 => Expr::Number(below(self.random, 3) as i64),
            1 => Expr::Next(Box::new(Expr::Variable(pick(self.random, &self.variables)))),
            _ => Expr::Variable(pick(self.random, &self.variables)),
        }
    }

    fn call(&mut self, among: std::ops::Range<usize>) -> Term {
        Term::Call(among.start + below(self.random, among.len()), self.valued.then(|| self.expr()))
    }

    fn binding(&mut self, body: impl FnOnce(&mut Self) -> Term) -> (char, Box<Term>) {
        let variable = pick(self.random, &['x', 'y']);
        self.variables.push(variable);
        let body = Box::new(body(self));
        self.variables.pop();
        (variable, body)
    }

    /// With values, `a` and `s` pass one, and `b` and `u` have an index. `s` is always restricted at the top.
    fn prefix(&mut self, channels: &[char], next: impl FnOnce(&mut Self) -> Term) -> Term {
        let channel = pick(self.random, channels);
        let output = bool::arbitrary(self.random);
        let act = match channel {
            _ if below(self.random, 8) == 0 => Act::Tau,
            'a' | 's' if self.valued && !output && below(self.random, 4) > 0 => {
                let (variable, body) = self.binding(next);
                return Term::Receive(channel, variable, channel == 'a', body);
            }
            'a' | 's' if self.valued => Act::On(channel, output, None, Some(self.expr())),
            'b' | 'u' if self.valued => Act::On(channel, output, Some(self.expr()), None),
            _ => Act::On(channel, output, None, None),
        };
        Term::Prefix(act, Box::new(next(self)))
    }

    /// Only the definitions below `unguarded` may be called before an action.
    fn term(&mut self, depth: usize, unguarded: usize) -> Term {
        let part = |maker: &mut Self| Box::new(maker.term(depth - 1, unguarded));
        match below(self.random, if depth == 0 { 3 } else { 18 }) {
            0 | 1 if unguarded > 0 => self.call(0..unguarded),
            0 | 2 if self.terminates => Term::Prefix(Act::Exit, Box::new(Term::Nil)),
            0..=2 => Term::Nil,
            3..=5 => Term::Sum(part(self), part(self)),
            6 | 7 => Term::Par(part(self), part(self)),
            8 => Term::Restrict(part(self), some(self.random, &CHANNELS)),
            9 if !self.valued => {
                let olds = some(self.random, &CHANNELS);
                Term::Relabel(part(self), olds.into_iter().map(|old| (pick(self.random, &CHANNELS), old)).collect())
            }
            9 => Term::If(
                self.expr(),
                self.expr(),
                part(self),
                if bool::arbitrary(self.random) { part(self) } else { Box::new(Term::Nil) },
            ),
            10 if self.valued => {
                let (variable, body) = self.binding(|maker| *part(maker));
                Term::Each(bool::arbitrary(self.random), variable, body)
            }
            11 if self.terminates => Term::Sequence(part(self), part(self)),
            _ => self.prefix(&CHANNELS, |maker| maker.term(depth - 1, maker.definitions)),
        }
    }

    fn nested(&mut self) -> (Vec<Term>, Term) {
        self.definitions = 1 + below(self.random, 3);
        self.variables = if self.valued { vec!['p'] } else { vec![] };
        let definitions = (0..self.definitions).map(|number| self.term(3, number)).collect();
        self.variables.clear();
        let left = self.term(3, self.definitions);
        let right = self.term(2, self.definitions);
        let join = pick(self.random, &[Term::Par, Term::Par, Term::Sum]);
        (definitions, join(Box::new(left), Box::new(right)))
    }

    /// One or two prefixes, and then mostly a call of one of a component's `own` definitions.
    fn branch(&mut self, channels: &[char], own: &std::ops::Range<usize>) -> Term {
        self.prefix(channels, |maker| {
            if bool::arbitrary(maker.random) { maker.prefix(channels, |maker| maker.end(own)) } else { maker.end(own) }
        })
    }

    fn end(&mut self, own: &std::ops::Range<usize>) -> Term {
        if below(self.random, 8) == 0 { Term::Nil } else { self.call(own.clone()) }
    }

    /// Sequential components that talk over restricted channels, now and then forked after a first step.
    fn network(&mut self) -> (Vec<Term>, Term) {
        const PRIVATE: [char; 3] = ['s', 'u', 'v'];
        let mut definitions = Vec::new();
        let mut parts = Vec::new();
        for _ in 0..2 + below(self.random, 4) {
            let own = definitions.len()..definitions.len() + 1 + below(self.random, 3);
            let channels: Vec<char> = [&PRIVATE[..], &PRIVATE, &CHANNELS].map(|pool| pick(self.random, pool)).into();
            self.variables = if self.valued { vec!['p'] } else { vec![] };
            for _ in own.clone() {
                let first = self.branch(&channels, &own);
                definitions.push(if below(self.random, 3) == 0 {
                    Term::Sum(Box::new(first), Box::new(self.branch(&channels, &own)))
                } else {
                    first
                });
            }
            self.variables.clear();
            parts.push(self.call(own));
        }
        let mut main = parts.pop().unwrap();
        for part in parts {
            main = Term::Par(Box::new(part), Box::new(main));
            main = match below(self.random, 12) {
                0 => self.prefix(&CHANNELS, |_| main),
                1 => Term::Restrict(Box::new(main), vec![pick(self.random, &PRIVATE)]),
                2 if !self.valued => Term::Relabel(
                    Box::new(main),
                    vec![(pick(self.random, &PRIVATE), pick(self.random, &['s', 'u', 'a']))],
                ),
                _ => main,
            };
        }
        (definitions, Term::Restrict(Box::new(main), PRIVATE.into()))
    }
}

impl Arbitrary for System {
    fn arbitrary(random: &mut Gen) -> Self {
        let valued = below(random, 4) == 0;
        let nested = bool::arbitrary(random);
        let terminates = valued && bool::arbitrary(random);
        let mut maker = Maker { random, definitions: 0, valued, terminates, variables: Vec::new() };
        let (definitions, main) = if nested { maker.nested() } else { maker.network() };
        System { definitions, main, valued }
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        let mut smaller: Vec<System> =
            simpler(&self.main).into_iter().map(|main| System { main, ..self.clone() }).collect();
        for (number, body) in self.definitions.iter().enumerate() {
            smaller.extend(simpler(body).into_iter().map(|body| {
                let mut system = self.clone();
                system.definitions[number] = body;
                system
            }));
        }
        Box::new(smaller.into_iter())
    }
}

/// Terms with one part gone. None loses a guard, a binder or a restriction.
fn simpler(term: &Term) -> Vec<Term> {
    let mut all = match term {
        Term::Nil => vec![],
        Term::Sum(p, q) | Term::Par(p, q) => vec![(**p).clone(), (**q).clone()],
        Term::Relabel(p, _) => vec![(**p).clone()],
        _ => vec![Term::Nil],
    };
    for (position, part) in term.clone().parts().into_iter().enumerate() {
        all.extend(simpler(part).into_iter().map(|part| {
            let mut term = term.clone();
            *term.parts().remove(position) = part;
            term
        }));
    }
    all
}

impl Arbitrary for Lts {
    fn arbitrary(random: &mut Gen) -> Self {
        let states = 1 + below(random, 9);
        let actions = pick(random, &[&["tau", "a"][..], &["tau", "tau", "a", "b"], &["tau", "a", "'b"]]);
        let mut rows = vec![Vec::new(); states];
        for (from, row) in rows.iter_mut().enumerate() {
            for _ in 0..pick(random, &[0, 1, 1, 2, 2, 2, 3]) {
                let action = pick(random, actions).to_owned();
                // Mostly forwards, so that long internal paths are common and not everything is one cycle.
                let forwards = below(random, 4) > 0;
                let to = if forwards { (from + 1 + below(random, 2)).min(states - 1) } else { below(random, states) };
                row.push((action, to));
            }
        }
        Lts(rows)
    }
}
