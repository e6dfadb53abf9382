//! Expands the Edinburgh Workbench's properties, which take actions, sets and formulae as parameters.

use ccs_syntax::{Located, Span, deeper};
use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use crate::formula::MAX_NODES;
use crate::regular::{Item, List};
use crate::syntax::{Argument, Reach, Syntax, SyntaxId};
use crate::{FormulaError, Properties};

/// A `prop` definition.
pub(crate) struct Macro {
    pub(crate) name: String,
    pub(crate) span: Span,
    pub(crate) parameters: Vec<String>,
    pub(crate) body: SyntaxId,
}

pub(super) struct Expansion<'a> {
    pub(super) properties: &'a mut Properties,
    pub(super) macros: &'a IndexMap<&'a str, &'a Macro>,
    /// The members of each set that the specification names.
    pub(super) sets: &'a dyn Fn(&str) -> Option<Vec<String>>,
    pub(super) using: Vec<&'a str>,
}

type Bindings = FxHashMap<String, Argument>;

impl Expansion<'_> {
    pub(super) fn expand(&mut self, node: SyntaxId, bindings: &Bindings) -> Result<SyntaxId, Located<FormulaError>> {
        let (mut syntax, span) = self.properties.nodes[node.index()].clone();
        if self.properties.nodes.len() > MAX_NODES {
            return Err(Located::new(FormulaError::TooLarge(MAX_NODES), span));
        }
        let mut bindings = std::borrow::Cow::Borrowed(bindings);
        match &mut syntax {
            Syntax::Name(name) => {
                if let Some(Argument::Formula(given)) = bindings.get(name) {
                    return Ok(*given);
                }
            }
            Syntax::Apply(name, arguments) => return self.apply(name, arguments, span, &bindings),
            Syntax::Modal(modality, _) => {
                let stops = if let Reach::Selective(stops) = &mut modality.reach { &mut stops[..] } else { &mut [] };
                for content in modality.actions.iter_mut().chain(stops) {
                    content.change_lists(|list| *list = self.list(list, &bindings));
                }
            }
            Syntax::Fix(_, variable, _) => {
                // Renamed, so that it cannot capture a variable of an argument.
                let fresh = format!("{variable}_{}", self.properties.nodes.len());
                let renamed = self.properties.add(Syntax::Name(fresh.clone()), span.start, span.end);
                bindings.to_mut().insert(std::mem::replace(variable, fresh), Argument::Formula(renamed));
            }
            _ => {}
        }
        for part in syntax.parts_mut() {
            *part = deeper(|| self.expand(*part, &bindings))?;
        }
        Ok(self.properties.add(syntax, span.start, span.end))
    }

    fn apply(
        &mut self,
        name: &str,
        arguments: &[Argument],
        span: Span,
        bindings: &Bindings,
    ) -> Result<SyntaxId, Located<FormulaError>> {
        let fail = |error: FormulaError| Err(Located::new(error, span));
        let Some((&name, &applied)) = self.macros.get_key_value(name) else {
            let nearest = ccs_syntax::nearest(name, self.macros.keys().copied()).map(str::to_owned);
            return fail(FormulaError::Free { name: name.to_owned(), nearest });
        };
        if applied.parameters.len() != arguments.len() {
            return fail(FormulaError::Arity {
                name: name.to_owned(),
                wanted: applied.parameters.len(),
                given: arguments.len(),
            });
        }
        let mut inner = Bindings::default();
        for (parameter, argument) in applied.parameters.iter().zip(arguments) {
            let given = match argument {
                Argument::Actions(list) => Argument::Actions(self.list(list, bindings)),
                Argument::Formula(node) => match self.properties.syntax(*node) {
                    Syntax::Name(name) if bindings.contains_key(name) => bindings[name].clone(),
                    _ => Argument::Formula(self.expand(*node, bindings)?),
                },
            };
            inner.insert(parameter.clone(), given);
        }
        if self.using.contains(&name) {
            return fail(FormulaError::Circular(name.to_owned()));
        }
        self.using.push(name);
        let expanded = deeper(|| self.expand(applied.body, &inner))?;
        self.using.pop();
        // Evidence should quote the use, whose names the user knows, rather than the definition.
        let syntax = self.properties.syntax(expanded).clone();
        Ok(self.properties.add(syntax, span.start, span.end))
    }

    /// The members of a named set, or else the name itself.
    fn members(&self, name: &str) -> Vec<String> {
        (self.sets)(name).unwrap_or_else(|| vec![name.to_owned()])
    }

    /// A list with its parameters and named sets spelled out.
    fn list(&self, list: &List, bindings: &Bindings) -> List {
        let mut expanded = List { complement: list.complement, items: Vec::new() };
        for item in &list.items {
            let name = item.plain.strip_prefix('\'').unwrap_or(&item.plain);

            let texts = match bindings.get(name) {
                Some(Argument::Actions(given)) => {
                    expanded.complement ^= given.complement;
                    given.items.iter().map(|item| item.plain.clone()).collect()
                }
                Some(Argument::Formula(given)) => match self.properties.syntax(*given) {
                    Syntax::Name(given) => self.members(given),
                    _ => self.members(name),
                },
                None => self.members(name),
            };
            for text in texts {
                let member = Item::new(&text, item.span);
                expanded.items.push(if name == item.plain { member } else { member.complement() });
            }
        }
        expanded
    }
}
