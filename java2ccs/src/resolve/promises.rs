//! Calls of `Verify`'s temporal methods (as in Havelund and Pressburger), each a property from there on.

use super::variables::Qualifier;
use super::{Resolver, Typed};
use crate::Claim;
use crate::library::Known;
use crate::syntax::Syntax;
use crate::tree::Action;
use crate::types::BOOLEAN;

const METHODS: [&str; 6] = ["always", "eventually", "until", "response", "precedence", "implies"];

fn implies(trigger: Claim, consequence: Claim) -> Claim {
    Claim::Implies(Box::new([trigger, consequence]))
}

/// What a method says of its arguments. `None` if it does not take so many.
fn claim_of(method: &str, arguments: Vec<Claim>) -> Option<Claim> {
    Some(match (method, &arguments[..]) {
        ("always", [p]) => Claim::Always(Box::new(p.clone())),
        ("eventually", [p]) => Claim::Eventually(Box::new(p.clone())),
        ("until", [p, q]) => Claim::Until(Box::new([p.clone(), q.clone()])),
        ("implies", [p, q]) => implies(p.clone(), q.clone()),
        ("response", [p, q]) => Claim::Always(Box::new(implies(p.clone(), Claim::Eventually(Box::new(q.clone()))))),
        ("precedence", [p, q, r]) => {
            Claim::Always(Box::new(implies(p.clone(), Claim::Until(Box::new([q.clone(), r.clone()])))))
        }
        _ => return None,
    })
}

impl<'a> Resolver<'a> {
    pub(super) fn is_temporal(&mut self, node: Syntax<'a>) -> bool {
        let Some(object) = node.get("object") else { return false };
        let verify = self.classes.known(Known::Verify);
        node.is("method_invocation")
            && METHODS.contains(&node.field("name").text())
            && (object.is("identifier") || object.is("field_access"))
            && matches!(self.qualifier(object), Qualifier::Type(of) if of.class() == Some(verify))
    }

    /// `None` if an expression is no such call.
    pub(super) fn promise(&mut self, call: Syntax<'a>) -> Option<Action<'a>> {
        if !self.is_temporal(call) {
            return None;
        }
        let mut conditions = Vec::new();
        self.at(call, |this| {
            let action = match this.claim(call, &mut conditions) {
                Ok(claim) => Action::Promise(claim, conditions),
                Err(refusal) => Action::Evaluate(refusal),
            };
            Some(Action::Block(vec![this.act(action)]))
        })
    }

    fn claim(&mut self, node: Syntax<'a>, conditions: &mut Vec<Typed<'a>>) -> Result<Claim, Typed<'a>> {
        let node = node.unbracketed();
        if self.is_temporal(node) {
            let arguments = node.field("arguments").children().map(|part| self.inner_claim(part, conditions));
            let arguments = arguments.collect::<Result<_, _>>()?;
            return claim_of(node.field("name").text(), arguments)
                .ok_or_else(|| self.unsupported("a call of this method with so many or so few arguments"));
        }
        let has_temporal = node.descendants(&[]).any(|part| self.is_temporal(part));
        Ok(match node.get("operator").map(Syntax::text) {
            Some("!") if has_temporal => Claim::Not(Box::new(self.inner_claim(node.field("operand"), conditions)?)),
            Some("&&" | "&") if has_temporal => Claim::And(self.both_claims(node, conditions)?),
            Some("||" | "|") if has_temporal => Claim::Or(self.both_claims(node, conditions)?),
            _ => {
                conditions.push(self.value_as(node, &BOOLEAN));
                Claim::Condition(conditions.len())
            }
        })
    }

    fn inner_claim(&mut self, node: Syntax<'a>, conditions: &mut Vec<Typed<'a>>) -> Result<Claim, Typed<'a>> {
        ccs_syntax::deeper(|| self.claim(node, conditions))
    }

    fn both_claims(&mut self, node: Syntax<'a>, conditions: &mut Vec<Typed<'a>>) -> Result<Box<[Claim; 2]>, Typed<'a>> {
        let left = self.inner_claim(node.field("left"), conditions)?;
        Ok(Box::new([left, self.inner_claim(node.field("right"), conditions)?]))
    }
}
