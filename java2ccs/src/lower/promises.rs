//! Calls of `Verify`'s temporal methods (as in Havelund and Pressburger), each a property from there on.
//!
//! The call copies the locals that its conditions use into static cells, and then sets a flag, which is condition 0.

use program::ir::{Expr, FieldRole, Instruction, Operator, Place, WriteMode, item, op, truth};

use super::{Lowerer, Typed, typed};
use crate::Promise;
use crate::syntax::Syntax;
use crate::types::{BOOLEAN, INT, Type};

/// Each method, and its formula with `P`, `Q` and `R` for the arguments.
const METHODS: [(&str, &str); 6] = [
    ("always", "(G P)"),
    ("eventually", "(F P)"),
    ("until", "(P U Q)"),
    ("response", "(G (P => F Q))"),
    ("precedence", "(G (P => (Q U R)))"),
    ("implies", "(P => Q)"),
];

fn method(node: Syntax<'_>) -> Option<&'static str> {
    let class = node.get("object").filter(|_| node.is("method_invocation"))?.field("field").text();
    let found = METHODS.iter().find(|method| method.0 == node.field("name").text());
    found.filter(|_| class == "Verify").map(|method| method.1)
}

fn has_temporal(node: Syntax<'_>) -> bool {
    node.descendants(&[]).chain([node]).any(|part| method(part).is_some())
}

impl<'a> Lowerer<'a> {
    /// Nothing if the call is not one of these.
    pub(super) fn promise(&mut self, call: Syntax<'a>) -> Option<Typed> {
        method(call)?;
        if !call.parent().is_some_and(|parent| parent.is("expression_statement")) {
            return Some(
                self.unsupported("a temporal method of `Verify` that is neither a statement nor inside another"),
            );
        }
        let (flag, mut conditions) = (self.promise_cell(BOOLEAN), Vec::new());
        let watch = |place: &Place| Expr::Cell(place.region, Box::new(place.key.clone()));
        conditions.push(watch(&flag));
        let formula = format!("!{{0}} W ({{0}} && {})", self.temporal(call, &mut conditions));
        self.initialise_watched();
        let again = self.read(flag.clone());
        self.when(again, |this| drop(this.call_library("Verify", "$again", Vec::new())));
        let mut pending: Vec<&mut Expr> = conditions.iter_mut().collect();
        while let Some(part) = pending.pop() {
            if matches!(part, Expr::Local(_) | Expr::Thread) {
                let place = self.promise_cell(INT);
                let value = op(Operator::Tuple, [std::mem::replace(part, item(watch(&place), 0))]);
                self.emit(Instruction::Write { place, value, mode: WriteMode::Set });
            } else {
                pending.extend(part.parts_mut());
            }
        }
        self.emit(Instruction::Write { place: flag, value: truth(true), mode: WriteMode::Set });
        self.found.promises.push(Promise { span: call.span(), formula, conditions });
        Some(typed(truth(true), BOOLEAN))
    }

    fn promise_cell(&mut self, of: Type) -> Place {
        self.hidden_cell(self.classes.known("Verify"), "$promise", of, FieldRole::Bookkeeping)
    }

    fn temporal(&mut self, node: Syntax<'a>, conditions: &mut Vec<Expr>) -> String {
        let node = node.unbracketed();
        let operator = node.get("operator").map_or("", Syntax::text);
        match method(node) {
            Some(form) => {
                let mut arguments = node.field("arguments").children();
                let mut fill = |word: char| match word {
                    'P' | 'Q' | 'R' => match arguments.next() {
                        Some(part) => self.temporal(part, conditions),
                        None => {
                            self.unsupported("a call of this method with so few arguments");
                            String::new()
                        }
                    },
                    other => other.to_string(),
                };
                form.chars().map(&mut fill).collect()
            }
            None if has_temporal(node) && operator == "!" => {
                format!("!{}", self.temporal(node.field("operand"), conditions))
            }
            None if has_temporal(node) && ["&&", "&", "||", "|"].contains(&operator) => {
                format!(
                    "({} {operator} {})",
                    self.temporal(node.field("left"), conditions),
                    self.temporal(node.field("right"), conditions)
                )
            }
            None => {
                conditions.push(self.watched(node));
                format!("{{{}}}", conditions.len() - 1)
            }
        }
    }
}
