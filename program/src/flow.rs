//! Finds the monitors that may be objects of some classes, whatever the types in the source say.
//!
//! Values are followed through locals, calls and regions of memory, without regard to the order of instructions.

use ccs_syntax::{Binary, Function, Span, deeper};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::ir::{Callee, ClassId, Expr, FunctionId, Instruction, Local, Node, Operator, Program, Region};

/// How close a value may come to such an object.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Reach {
    #[default]
    Never,
    /// One may be among its parts.
    Holds,
    /// It may also be one.
    Is,
}

/// Where values are kept.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Home {
    Local(FunctionId, Local),
    Result(FunctionId),
    Region(Region),
    Thrown,
    Held,
    Thread,
}

struct Flow<'a> {
    classes: &'a [ClassId],
    known: FxHashMap<Home, Reach>,
    changed: bool,
}

impl Program {
    /// The places of the `Lock`s whose monitor may be an object of one of some classes.
    pub fn locks_on(&self, classes: &[ClassId]) -> FxHashSet<Span> {
        let mut flow = Flow { classes, known: FxHashMap::default(), changed: true };
        flow.raise(Home::Thread, flow.object(Some(self.thread_class), Reach::Never));
        while std::mem::take(&mut flow.changed) {
            for (function, node) in self.nodes() {
                flow.follow(function, node);
            }
        }
        let mut places = FxHashSet::default();
        for (function, node) in self.nodes() {
            if matches!(&node.instruction, Instruction::Lock(monitor) if flow.of(function, monitor) == Reach::Is) {
                places.insert(node.span);
            }
        }
        places
    }
}

impl Flow<'_> {
    fn at(&self, home: Home) -> Reach {
        self.known.get(&home).copied().unwrap_or_default()
    }

    fn raise(&mut self, home: Home, reach: Reach) {
        if reach > self.at(home) {
            self.known.insert(home, reach);
            self.changed = true;
        }
    }

    fn object(&self, class: Option<ClassId>, parts: Reach) -> Reach {
        if class.is_some_and(|class| self.classes.contains(&class)) { Reach::Is } else { parts.min(Reach::Holds) }
    }

    fn of_any(&self, function: FunctionId, exprs: &[Expr]) -> Reach {
        exprs.iter().map(|expr| deeper(|| self.of(function, expr))).max().unwrap_or_default()
    }

    fn of(&self, function: FunctionId, expr: &Expr) -> Reach {
        let parts = self.of_any(function, expr.parts());
        match expr {
            Expr::Local(local) => self.at(Home::Local(function, *local)),
            Expr::Thread => self.at(Home::Thread),
            Expr::Held => self.at(Home::Held),
            Expr::Make(class, _) => self.object(Some(*class), parts),
            Expr::Op(Operator::Binary(Binary::Concat) | Operator::Apply(Function::Class | Function::Format), _) => {
                Reach::Never
            }
            Expr::Op(Operator::Item, _) if parts != Reach::Never => Reach::Is,
            Expr::Op(Operator::If | Operator::Contents, _) => parts,
            _ => parts.min(Reach::Holds),
        }
    }

    fn follow(&mut self, function: FunctionId, node: &Node) {
        let local = |local: &Local| Home::Local(function, *local);
        if let Some(handler) = node.catcher() {
            self.raise(local(&handler.exception), self.at(Home::Thrown));
        }
        if let Some(access) = node.instruction.access() {
            self.raise(local(&access.into), self.at(Home::Region(access.place.region)));
        }
        if let Some((place, value)) = node.instruction.store() {
            self.raise(Home::Region(place.region), self.of(function, value));
        }
        match &node.instruction {
            Instruction::Assign(into, value) => self.raise(local(into), self.of(function, value)),
            Instruction::New(into, class, carried) => {
                self.raise(local(into), self.object(*class, self.of_any(function, carried)))
            }
            Instruction::Return(value) => self.raise(Home::Result(function), self.of(function, value)),
            Instruction::Throw(value) => self.raise(Home::Thrown, self.of(function, value)),
            Instruction::Start(thread) => self.raise(Home::Thread, self.of(function, thread)),
            Instruction::Hold(value) | Instruction::Lock(value) => self.raise(Home::Held, self.of(function, value)),
            Instruction::Call(into, callee, arguments) => {
                for (number, target) in node.instruction.callees().into_iter().enumerate() {
                    for (position, argument) in arguments.iter().enumerate() {
                        let is_other = position == 0 && self.excludes(callee, number);
                        let reach = self.of(function, argument).min(if is_other { Reach::Holds } else { Reach::Is });
                        self.raise(Home::Local(target, Local::new(position)), reach);
                    }
                    self.raise(local(into), self.at(Home::Result(target)));
                }
            }
            _ => {}
        }
    }

    /// Whether one of a call's functions is only for receivers of other classes.
    fn excludes(&self, callee: &Callee, target: usize) -> bool {
        let Callee::Dispatch(targets) = callee else { return false };
        let (_, receivers) = &targets[target];
        receivers.iter().all(|class| !self.classes.contains(class))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ir::item;
    use crate::testing::{N, get, set, threads};

    #[test]
    fn an_object_is_followed_through_a_tuple_and_a_field() {
        let locks = |field: usize| {
            let stored = Expr::Op(Operator::Tuple, vec![Expr::Thread]);
            let code = vec![get(N, field), Instruction::Lock(item(Expr::Local(N), 0)), set(0, stored)];
            threads(code, Vec::new()).locks_on(&[ClassId::OBJECT]).len()
        };
        assert_eq!([locks(0), locks(1)], [1, 0]);
    }
}
