//! The terms of the threads, compiled. Each variable has a register of its own, so a call only sets those that change.

use ccs_syntax::{Data, DefId, Expr, ExprId, Fold, Prefix, Spec, Term, TermId, Value};
use lts::{Allocation, Duty, Operation, Purpose, Roles};

use crate::calc::{Calc, Val};
use crate::{Word, Words};

/// What objects are called.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Names {
    /// Just as in the terms.
    Real,
    /// By their classes, their lines and what they carry, with any numbers that keep them apart.
    Arbitrary,
}

/// A prefix.
pub(crate) struct Gate {
    pub(crate) prefix: Prefix,
    pub(crate) operation: Option<Operation>,
    pub(crate) purpose: Option<Purpose>,
    pub(crate) is_endless: bool,
    /// Its index; of a cell's, the object.
    pub(crate) holder: Option<Calc>,
    pub(crate) field: Option<Calc>,
    pub(crate) value: Option<Calc>,
    /// The register for what it receives, or for the object that it allocates.
    pub(crate) binds: Option<usize>,
    pub(crate) guard: Option<Calc>,
    pub(crate) next: TermId,
}

pub(crate) enum Node {
    Stop,
    /// Sets some registers one after the other, and goes on.
    Call(Box<[(usize, Calc)]>, TermId),
    Branch(Calc, TermId, Option<TermId>),
    Gate(Box<Gate>),
    Sum(Box<[TermId]>),
    /// A sum over the values of a register.
    Each(usize, Box<[Calc; 2]>, TermId),
}

pub(crate) struct Code {
    /// For each term that a thread can come to, what it does and the definition that it is in.
    pub(crate) nodes: Vec<Node>,
    pub(crate) owners: Vec<DefId>,
    pub(crate) registers: usize,
    pub(crate) main: TermId,
    /// The register for the object of a thread that is started, and where that begins.
    pub(crate) started: Option<(usize, TermId)>,
    /// The register for the index of a cell, and the first value of that.
    pub(crate) blank: Option<(usize, Calc)>,
}

/// A parameter that a call gives a new value.
struct Change {
    register: usize,
    calc: Calc,
    reads: Vec<usize>,
}

struct Compiler<'a> {
    spec: &'a Spec,
    roles: &'a Roles,
    words: &'a mut Words,
    names: Names,
    registers: usize,
}

impl Code {
    /// The system must be the open form of a program: the main thread, and families whose duties the roles give.
    pub(crate) fn of(spec: &Spec, roles: &Roles, words: &mut Words, names: Names) -> Code {
        let terms = &spec.terms;
        let mut compiler = Compiler { spec, roles, words, names, registers: terms.names() };
        let mut code = Code {
            nodes: (0..terms.count()).map(|_| Node::Stop).collect(),
            owners: vec![spec.root; terms.count()],
            registers: 0,
            main: spec[spec.root].body,
            started: None,
            blank: None,
        };
        let mut system = vec![code.main];
        let mut pending = Vec::new();
        while let Some(part) = system.pop() {
            match &terms[part] {
                &Term::Family(index, member) => {
                    let Term::Call(start, given) = &terms[member] else { continue };
                    match (roles.duties.get(start), &terms[spec[*start].body]) {
                        (Some(Duty::Cell), _) => code.blank = Some((index.index(), compiler.calc(given[1]))),
                        (Some(Duty::Thread), &Term::Prefix(_, first)) => {
                            code.started = Some((spec[*start].parameters[0].index(), first));
                            pending.push((first, *start));
                        }
                        _ => {}
                    }
                }
                Term::Call(..) => code.main = part,
                composite => system.extend(composite.parts()),
            }
        }
        pending.push((code.main, spec.root));
        let mut seen = vec![false; terms.count()];
        while let Some((term, owner)) = pending.pop() {
            if !std::mem::replace(&mut seen[term.index()], true) {
                code.owners[term.index()] = owner;
                code.nodes[term.index()] = compiler.node(term, owner);
                pending.extend(terms[term].parts().map(|part| (part, owner)));
                if let Term::Call(callee, _) = terms[term] {
                    pending.push((spec[callee].body, callee));
                }
            }
        }
        code.registers = compiler.registers;
        code
    }
}

impl Compiler<'_> {
    fn calc(&mut self, expr: ExprId) -> Calc {
        Calc::of(&self.spec.terms, self.words, expr)
    }

    fn node(&mut self, term: TermId, owner: DefId) -> Node {
        match &self.spec.terms[term] {
            Term::Call(callee, arguments) => self.call(*callee, arguments),
            &Term::When(condition, part) => Node::Branch(self.calc(condition), part, None),
            &Term::If(condition, then, otherwise) => Node::Branch(self.calc(condition), then, Some(otherwise)),
            &Term::Prefix(prefix, next) => Node::Gate(Box::new(self.gate(prefix, next, owner))),
            Term::Sum(parts) => Node::Sum(parts.clone()),
            &Term::Each(Fold::Sum, variable, range, part) => {
                Node::Each(variable.index(), Box::new([self.calc(range.low), self.calc(range.high)]), part)
            }
            Term::Nil => Node::Stop,
            other => unreachable!("a thread is sequential, but has {other:?}"),
        }
    }

    fn call(&mut self, callee: DefId, arguments: &[ExprId]) -> Node {
        let mut changes = Vec::new();
        for (&parameter, &argument) in self.spec[callee].parameters.iter().zip(arguments) {
            let register = parameter.index();
            if self.spec.terms[argument] != Expr::Variable(parameter) {
                changes.push(Change { register, calc: self.calc(argument), reads: self.variables(argument) });
            }
        }
        if self.names == Names::Arbitrary
            && self.roles.allocator == Some(callee)
            && let Some(Change { calc: Calc::Tuple(object), .. }) = changes.last_mut()
        {
            object[Allocation::MAKER] = Calc::Constant(Val::word(self.words.of(&Value::from("/"))));
        }
        Node::Call(self.in_order(changes), self.spec[callee].body)
    }

    fn variables(&self, expr: ExprId) -> Vec<usize> {
        let (mut found, mut pending) = (Vec::new(), vec![expr]);
        while let Some(expr) = pending.pop() {
            match &self.spec.terms[expr] {
                Expr::Variable(name) => found.push(name.index()),
                other => pending.extend(other.operands()),
            }
        }
        found
    }

    /// Orders some changes so that none reads a register that is set already. One in a cycle goes by way of a spare one.
    fn in_order(&mut self, mut changes: Vec<Change>) -> Box<[(usize, Calc)]> {
        let (mut first, mut last) = (Vec::new(), Vec::new());
        while !changes.is_empty() {
            let is_read = |at: usize| {
                changes
                    .iter()
                    .enumerate()
                    .any(|(other, change)| other != at && change.reads.contains(&changes[at].register))
            };
            let free = (0..changes.len()).find(|&at| !is_read(at));
            let Change { register, calc, .. } = changes.remove(free.unwrap_or(0));
            if free.is_some() {
                first.push((register, calc));
            } else {
                let spare = self.spec.terms.names() + last.len();
                self.registers = self.registers.max(spare + 1);
                first.push((spare, calc));
                last.push((register, Calc::Variable(spare)));
            }
        }
        first.into_iter().chain(last).collect()
    }

    fn gate(&mut self, prefix: Prefix, next: TermId, owner: DefId) -> Gate {
        use Operation::*;
        let operation = self.roles.operations.get(&prefix.name).copied();
        let (holder, field) = match (prefix.index, operation) {
            (Some(index), Some(Read | Write | Take | Put)) => {
                let [holder, field] = self.cell(index);
                (Some(holder), Some(field))
            }
            (index, _) => (index.map(|index| self.calc(index)), None),
        };
        let (value, binds) = match (prefix.data, &holder) {
            (_, Some(Calc::Variable(register))) if operation == Some(Allocate) => (None, Some(*register)),
            (Data::Value(value), _) => (Some(self.calc(value)), None),
            (Data::Bind(variable, ..), _) => (None, Some(variable.index())),
            (Data::None, _) => (None, None),
        };
        // The read by which a thread notices an interrupt is beside the access that the definition is for.
        let is_main = operation != Some(Read) || binds.is_some();
        Gate {
            prefix,
            operation,
            purpose: self.roles.purposes.get(&owner).copied().filter(|_| is_main),
            is_endless: self.roles.endless.contains(&owner),
            holder,
            field,
            value,
            binds,
            guard: prefix.guard.map(|guard| self.calc(guard)),
            next,
        }
    }

    /// The object and the field in the index of a cell.
    fn cell(&mut self, index: ExprId) -> [Calc; 2] {
        [0, 1].map(|position| match (&self.spec.terms[index], self.calc(index)) {
            (Expr::Tuple(parts), _) => self.calc(parts[position]),
            (_, Calc::Constant(key)) => {
                let part = self.words.items(key.as_word().unwrap_or(Word::NONE))[position];
                Calc::Constant(Val::of(self.words, part))
            }
            _ => unreachable!("the index of a cell is written as a pair"),
        })
    }
}
