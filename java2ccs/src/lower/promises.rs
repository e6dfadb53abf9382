//! Conditions on the state, and the calls of `Verify` that state properties with them.
//!
//! Such a call copies the locals that its conditions use into static cells, and then sets a flag, which is condition 0.

use program::ir::{Expr, Instruction, Operator, Place, item, op, truth};

use super::{Lowerer, Typed};
use crate::classes::Hidden;
use crate::library::Hook;
use crate::types::ClassId;
use crate::{Claim, Promise};

fn watch(place: &Place) -> Expr {
    Expr::Cell(place.region, Box::new(place.key.clone()))
}

impl<'a> Lowerer<'_, 'a> {
    /// Each condition as one expression, and the classes that have to be initialised for them.
    pub(super) fn watched(&mut self, conditions: &[Typed<'a>]) -> (Vec<Expr>, Vec<ClassId>) {
        self.watching = Some(Vec::new());
        let mut lowered = Vec::new();
        for condition in conditions {
            let start = self.position();
            let errors = self.assembly.errors.len();
            lowered.push(self.value(condition));
            if self.position() != start && self.assembly.errors.len() == errors {
                self.at(condition.at, |this| this.unsupported("a condition that calls a method or changes something"));
            }
        }
        (lowered, self.watching.take().unwrap_or_default())
    }

    pub(super) fn promise(&mut self, claim: &Claim, written: &[Typed<'a>]) {
        let span = self.at.span;
        let flag = self.hidden_cell(Hidden::Promised(span));
        let (mut conditions, classes) = self.watched(written);
        for class in classes {
            self.initialise(class);
        }
        let again = self.read(flag.clone());
        self.when(again, |this| drop(this.call_hook(Hook::PromisedAgain, [])));
        let mut pending: Vec<&mut Expr> = conditions.iter_mut().collect();
        let mut copies = 0;
        while let Some(part) = pending.pop() {
            if matches!(part, Expr::Local(_) | Expr::Thread) {
                let place = self.hidden_cell(Hidden::Copy(span, copies));
                let value = std::mem::replace(part, item(watch(&place), 0));
                self.emit(Instruction::Write(place, op(Operator::Tuple, [value])));
                copies += 1;
            } else {
                pending.extend(part.parts_mut());
            }
        }
        conditions.insert(0, watch(&flag));
        self.emit(Instruction::Write(flag, truth(true)));
        // In a `finally` block, one call is lowered several times.
        if self.found.promises.iter().all(|known| known.span != span) {
            self.found.promises.push(Promise { span, claim: claim.clone(), conditions });
        }
    }
}
