//! What is known of a printed line before the program runs.

use std::fmt;

use ccs_syntax::{Binary, Function, Value, deeper};

use crate::ir::{Expr, Operator};

/// The pieces of a line that are fixed, without the line breaks at its end. Between each two stands a computed text.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Template(Vec<String>);

impl Template {
    pub(crate) fn of(text: &Expr) -> Template {
        let mut template = Template(vec![String::new()]);
        template.add(text);
        let last = template.last();
        last.truncate(last.trim_end_matches('\n').len());
        template
    }

    /// The line, if none of it is computed.
    pub fn literal(&self) -> Option<&str> {
        if let [only] = &self.0[..] { Some(only) } else { None }
    }

    /// Whether a text has the fixed pieces in their order, as it must to be this one.
    pub(crate) fn may_be(&self, text: &str) -> bool {
        let Some(mut rest) = text.strip_prefix(self.0[0].as_str()) else { return false };
        self.0[1..].iter().all(|piece| rest.find(piece.as_str()).map(|at| rest = &rest[at + piece.len()..]).is_some())
    }

    fn last(&mut self) -> &mut String {
        self.0.last_mut().expect("a template has a piece")
    }

    fn add(&mut self, text: &Expr) {
        match text {
            Expr::Constant(Value::Str(text)) => self.last().push_str(text),
            Expr::Op(Operator::Binary(Binary::Concat), parts) => {
                for part in parts {
                    deeper(|| self.add(part));
                }
            }
            Expr::Op(Operator::Apply(Function::Format), parts) => {
                let format = Template::of(&parts[0]);
                let start = &format.0[0];
                let line = start.strip_suffix("%n").unwrap_or(start);
                self.last().push_str(line.split('%').next().unwrap_or(line));
                if line.contains('%') || format.literal().is_none() {
                    self.0.push(String::new());
                }
            }
            _ => self.0.push(String::new()),
        }
    }
}

impl fmt::Display for Template {
    /// The line as a pattern of a formula, with `*` for each computed text.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.join("*"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ir::{op, text};
    use crate::testing::N;

    #[test]
    fn a_computed_part_is_a_gap_and_a_written_star_is_not() {
        let line = Template::of(&op(Binary::Concat, [text("got "), Expr::Local(N), text("!\n")]));
        assert_eq!((line.literal(), line.to_string().as_str()), (None, "got *!"));
        assert_eq!(Template::of(&text("a * b\n")).literal(), Some("a * b"));
        let formatted = op(Function::Format, [text("n = %d%n"), op(Operator::Tuple, [Expr::Local(N)])]);
        assert_eq!(Template::of(&formatted).to_string(), "n = *");
    }
}
