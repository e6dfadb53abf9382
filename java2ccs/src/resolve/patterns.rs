//! Patterns, and where their variables are in scope (JLS 6.3.1).

use super::{Resolver, Typed};
use crate::syntax::Syntax;
use crate::tree::{Connective, Form, Pattern, VariableId};
use crate::types::{BOOLEAN, ClassId, Type};

/// How a condition has come out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Branch {
    True,
    False,
}

impl Branch {
    fn other(self) -> Branch {
        if self == Branch::True { Branch::False } else { Branch::True }
    }

    /// How the left operand of a connective must come out for the right one to be evaluated.
    pub(super) fn going_on(connective: Connective) -> Branch {
        if connective == Connective::And { Branch::True } else { Branch::False }
    }
}

/// Whether a pattern is inside a record's. There, one that covers the static type also takes null.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Depth {
    Outermost,
    Nested,
}

pub(super) fn variables_of(pattern: &Pattern<'_>) -> Vec<VariableId> {
    let inner = pattern.components.iter().flat_map(|(_, inner)| ccs_syntax::deeper(|| variables_of(inner)));
    [pattern.variable].into_iter().chain(inner).collect()
}

impl<'a> Resolver<'a> {
    /// Brings into scope the variables that have a value if a condition has come out in one way.
    pub(super) fn know(&mut self, condition: Typed<'a>, branch: Branch) {
        let mut pending = vec![(condition, branch)];
        while let Some((condition, branch)) = pending.pop() {
            match &condition.form {
                Form::Matches(_, pattern) if branch == Branch::True => self.scope.names.extend(variables_of(pattern)),
                Form::Not(operand) => pending.push((operand, branch.other())),
                Form::Lazy(connective, operands) if branch == Branch::going_on(*connective) => {
                    pending.extend(operands.map(|operand| (operand, branch)));
                }
                _ => {}
            }
        }
    }

    /// Runs `resolve` with those in scope.
    pub(super) fn knowing<T>(
        &mut self,
        condition: Typed<'a>,
        branch: Branch,
        resolve: impl FnOnce(&mut Self) -> T,
    ) -> T {
        self.scoped(|this| {
            this.know(condition, branch);
            resolve(this)
        })
    }

    pub(super) fn instance_test(&mut self, node: Syntax<'a>) -> Typed<'a> {
        let value = self.value(node.field("left"), None);
        let form = match (node.get("pattern"), node.get("name")) {
            (Some(pattern), _) => {
                self.pattern(&value.of, pattern, Depth::Outermost).map(|own| Form::Matches(value, own))
            }
            (None, Some(name)) => {
                let of = self.written_type(node.field("right"));
                self.type_pattern(of, name.text()).map(|pattern| Form::Matches(value, pattern))
            }
            (None, None) => {
                let of = self.written_type(node.field("right"));
                self.tested_class(&of).map(|class| Form::InstanceOf(value, class))
            }
        };
        form.map_or_else(|refusal| self.broken([value, refusal]), |form| self.typed(form, BOOLEAN))
    }

    /// The class of a type that a value is tested against.
    pub(super) fn tested_class(&mut self, of: &Type) -> Result<ClassId, Typed<'a>> {
        let class = self.classes.runtime_class(of);
        class.ok_or_else(|| self.unresolved(format!("the class `{}`", self.classes.describe(of))))
    }

    fn type_pattern(&mut self, of: Type, name: &str) -> Result<Pattern<'a>, Typed<'a>> {
        let class = self.tested_class(&of)?;
        Ok(Pattern { class: Some(class), variable: self.new_variable(name, of), components: Vec::new() })
    }

    /// A pattern for a value of a type.
    pub(super) fn pattern(&mut self, given: &Type, node: Syntax<'a>, depth: Depth) -> Result<Pattern<'a>, Typed<'a>> {
        let parts: Vec<Syntax<'a>> = node.children().filter(|part| !part.is("modifiers")).collect();
        let [written, rest] = parts[..] else {
            return Ok(Pattern { class: None, variable: self.new_variable("", given.clone()), components: Vec::new() });
        };
        let of = self.declared_type(written).unwrap_or(given.clone());
        if node.is("record_pattern") {
            self.record_pattern(of, rest)
        } else if depth == Depth::Nested && self.classes.is_subtype(given, &of) {
            Ok(Pattern { class: None, variable: self.new_variable(rest.text(), of), components: Vec::new() })
        } else {
            self.type_pattern(of, rest.text())
        }
    }

    fn record_pattern(&mut self, of: Type, inner: Syntax<'a>) -> Result<Pattern<'a>, Typed<'a>> {
        let members = self.tested_class(&of).map(|class| self.classes.members(class))?;
        let mut pattern = self.type_pattern(of, "")?;
        for (&component, inner) in members.parts.iter().zip(inner.children()) {
            let record = self.variable(pattern.variable);
            let value = self.call_on(record, self.classes.fields[component].name);
            let inner = ccs_syntax::deeper(|| self.pattern(&value.of, inner, Depth::Nested))?;
            pattern.components.push((value, inner));
        }
        Ok(pattern)
    }
}
