//! The numbers in a program that say how large it is: how often a loop runs, or how long an array or a pool is.

use std::collections::BTreeSet;

use super::Resolver;
use crate::Size;
use crate::syntax::Syntax;

/// A smaller number than this cannot usefully be lowered.
const SMALLEST: i64 = 3;

fn number(written: Syntax<'_>) -> Option<i64> {
    let digits =
        written.is("decimal_integer_literal").then(|| written.text().trim_end_matches(['l', 'L']).replace('_', ""));
    digits?.parse().ok().filter(|&number| number >= SMALLEST)
}

/// The part of some syntax that measures something, if it has one.
fn measure(syntax: Syntax<'_>) -> Option<Syntax<'_>> {
    match syntax.kind() {
        "for_statement" | "while_statement" | "do_statement" => syntax.get("condition"),
        "dimensions_expr" => Some(syntax),
        "method_invocation"
            if matches!(syntax.field("name").text(), "newFixedThreadPool" | "range" | "rangeClosed") =>
        {
            syntax.get("arguments")
        }
        _ => None,
    }
}

impl<'a> Resolver<'a> {
    /// The largest first. A field counts if a measure names it, or a constructor is given it.
    pub(crate) fn sizes(&self, files: impl Iterator<Item = Syntax<'a>>) -> Vec<Size> {
        let (mut named, mut sizes) = (BTreeSet::new(), Vec::new());
        for syntax in files.flat_map(|file| file.descendants(&[])) {
            for part in measure(syntax).into_iter().flat_map(|measure| measure.descendants(&[])) {
                named.insert(part.text());
                sizes.extend(number(part).map(|value| Size { field: None, value, span: part.span() }));
            }
            let given = syntax.get("arguments").filter(|_| syntax.is("object_creation_expression"));
            named.extend(given.into_iter().flat_map(Syntax::children).map(Syntax::text));
        }
        for (id, field) in self.classes.fields.iter_enumerated() {
            if let Some(written) =
                field.value.filter(|_| !self.classes[field.class].library && named.contains(field.name))
            {
                let value = number(self.overrides.get(&id).copied().unwrap_or(written).unbracketed());
                sizes.extend(value.map(|value| Size {
                    field: Some(self.classes.field_name(id)),
                    value,
                    span: written.span(),
                }));
            }
        }
        sizes.sort_by_key(|size| (std::cmp::Reverse(size.value), size.span.start));
        sizes
    }
}
