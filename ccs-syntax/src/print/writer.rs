//! Lays a term out: on one line where it fits, and otherwise one branch or part a line.

use rustc_hash::FxHashMap;

use super::{Spelling, expr, is_restriction};
use crate::{Data, Dialect, Fate, Filter, Fold, Kind, Name, Prefix, Spec, Term, TermId, deeper};

/// The length of line that the layout aims at.
pub(super) const WIDTH: usize = 100;
/// Indentation stops here, so that the text stays linear in the term.
const MAX_INDENT: usize = 40;

/// Where a term stands, which decides whether it needs parentheses.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Place {
    /// A whole body, or inside parentheses.
    Free,
    /// Beside `+`, `|` or `;`.
    Operand,
    /// After a prefix or a condition.
    Guarded,
    /// Before a restriction or a relabelling.
    Filtered,
}

pub(super) struct Writer<'a> {
    pub(super) spec: &'a Spec,
    pub(super) spelling: &'a Spelling,
    text: String,
    column: usize,
    /// About how long each term is on one line, up to just past [`WIDTH`].
    widths: FxHashMap<TermId, usize>,
}

impl<'a> Writer<'a> {
    pub(super) fn new(spec: &'a Spec, spelling: &'a Spelling) -> Self {
        Writer { spec, spelling, text: String::new(), column: 0, widths: FxHashMap::default() }
    }

    pub(super) fn finish(self) -> String {
        self.text
    }

    pub(super) fn written(&self) -> usize {
        self.text.len()
    }

    pub(super) fn put(&mut self, text: &str) {
        self.text.push_str(text);
        self.column = text.rfind('\n').map_or(self.column + text.len(), |at| text.len() - at - 1);
    }

    fn new_line(&mut self, indent: usize) {
        self.text.truncate(self.text.trim_end_matches(' ').len());
        self.put(&format!("\n{:1$}", "", indent.min(MAX_INDENT)));
    }

    /// Starts a new line unless `length` more characters fit on this one.
    fn make_room(&mut self, length: usize, indent: usize) {
        if self.column + length > WIDTH && self.column > indent.min(MAX_INDENT) + 20 {
            self.new_line(indent);
        }
    }

    fn action(&self, name: Name) -> &'a str {
        self.spelling.action(&self.spec.terms, name)
    }

    pub(super) fn prefix(&self, prefix: &Prefix) -> String {
        let terms = &self.spec.terms;
        let dialect = self.spelling.dialect();
        let name = self.action(prefix.name);
        if prefix.kind == Kind::Tau {
            return dialect.tau().to_owned();
        } else if dialect != Dialect::Pseuco {
            return format!("{}{name}", if prefix.kind == Kind::Output { "'" } else { "" });
        }
        let index = prefix.index.map(|index| format!("({})", expr::print(terms, index))).unwrap_or_default();
        let data = match (prefix.kind, prefix.data) {
            (Kind::Output, Data::Value(value)) => format!("!{}", expr::operand(terms, value)),
            (Kind::Output, _) => "!".to_owned(),
            (Kind::Input, Data::None) => "?".to_owned(),
            (Kind::Input, Data::Value(value)) => format!("?({})", expr::print(terms, value)),
            (Kind::Input, Data::Bind(variable, None, _)) => format!("?{}", terms[variable]),
            (Kind::Input, Data::Bind(variable, Some(range), _)) => {
                format!("?{}:{}", terms[variable], expr::range(terms, range))
            }
            _ => String::new(),
        };
        let guard = prefix.guard.map(|guard| format!(" if ({})", expr::print(terms, guard))).unwrap_or_default();
        format!("{name}{index}{data}{guard}")
    }

    /// The text that a term starts with, before its parts.
    fn head(&self, term: TermId) -> String {
        let terms = &self.spec.terms;
        match &terms[term] {
            Term::Nil => if self.spelling.dialect() == Dialect::CwbNc { "nil" } else { "0" }.to_owned(),
            Term::Call(callee, arguments) => {
                let name = self.spelling.process(terms, self.spec[*callee].name);
                if arguments.is_empty() { name.to_owned() } else { format!("{name}[{}]", expr::list(terms, arguments)) }
            }
            Term::Prefix(..) if self.is_exit(term) => "1".to_owned(),
            Term::Prefix(prefix, _) => self.prefix(prefix) + ".",
            Term::Family(variable, _) => format!("par ({} : *) ", terms[*variable]),
            Term::When(condition, _) | Term::If(condition, ..) => format!("when ({}) ", expr::print(terms, *condition)),
            Term::Each(fold, variable, range, _) => {
                let keyword = if *fold == Fold::Sum { "sum" } else { "par" };
                format!("{keyword} ({} : {}) ", terms[*variable], expr::range(terms, *range))
            }
            Term::Sum(_) | Term::Par(_) | Term::Sequence(..) | Term::Filter(..) => String::new(),
        }
    }

    fn is_exit(&self, term: TermId) -> bool {
        let terms = &self.spec.terms;
        matches!(terms[term], Term::Prefix(Prefix { kind: Kind::Exit, .. }, next) if terms[next] == Term::Nil)
            && self.spelling.dialect() == Dialect::Pseuco
    }

    fn width(&mut self, term: TermId) -> usize {
        if let Some(&known) = self.widths.get(&term) {
            return known;
        }
        let spec = self.spec;
        let mut width = self.head(term).len();
        if let Term::Prefix(_, mut rest) = spec.terms[term] {
            // A chain may be very long, and only its start matters.
            while let (Term::Prefix(_, next), true) = (&spec.terms[rest], width <= WIDTH) {
                width += self.head(rest).len();
                rest = *next;
            }
            if width <= WIDTH {
                width += deeper(|| self.width(rest));
            }
            return *self.widths.entry(term).or_insert(width.min(WIDTH + 1));
        }
        let gap = if matches!(spec.terms[term], Term::Sum(_) | Term::Par(_) | Term::Sequence(..)) { 3 } else { 0 };
        for part in spec.terms[term].parts() {
            width += deeper(|| self.width(part)) + gap;
        }
        if let Term::Filter(_, filter) = spec.terms[term] {
            let names = spec.terms[filter].fates.iter().take(WIDTH).map(|&(name, _)| spec.terms[name].len() + 2);
            width += 4 + self.label_of(&spec.terms[filter]).map_or_else(|| names.sum(), |name| spec.terms[name].len());
        }
        *self.widths.entry(term).or_insert(width.min(WIDTH + 1))
    }

    pub(super) fn term(&mut self, term: TermId, place: Place, indent: usize) {
        let node = &self.spec.terms[term];
        let bracketed = match node {
            Term::Nil | Term::Call(..) => false,
            Term::Prefix(..) | Term::When(..) | Term::If(..) | Term::Each(..) | Term::Family(..) => {
                place == Place::Filtered
            }
            Term::Filter(..) => place >= Place::Guarded,
            Term::Sum(_) | Term::Par(_) | Term::Sequence(..) => place != Place::Free,
        };
        let indent = if bracketed && place != Place::Filtered { indent + 2 } else { indent };
        self.put(if bracketed { "(" } else { "" });
        deeper(|| match node {
            Term::Sum(_) => self.operands(term, "+ ", indent),
            Term::Par(_) => self.operands(term, "| ", indent),
            Term::Sequence(..) => self.operands(term, "; ", indent),
            Term::Filter(part, filter) => {
                self.term(*part, Place::Filtered, indent);
                self.filter(&self.spec.terms[*filter], indent);
            }
            Term::If(_, then, otherwise) => {
                self.put(&self.head(term));
                // Anything but a name is bracketed, as under a restriction, so that the `else` finds its `when`.
                self.term(*then, Place::Filtered, indent + 2);
                self.put(" ");
                let length = self.width(*otherwise) + 5;
                self.make_room(length, indent);
                self.put("else ");
                self.term(*otherwise, Place::Guarded, indent);
            }
            _ => self.chain(term, indent),
        });
        self.put(if bracketed { ")" } else { "" });
    }

    /// A name, or something that stands before a process. The prefixes after it follow in a loop, since they may be
    /// very many.
    fn chain(&mut self, mut term: TermId, indent: usize) {
        loop {
            let head = self.head(term);
            self.make_room(head.len(), indent + 2);
            self.put(&head);
            match self.spec.terms[term].parts().next() {
                Some(_) if self.is_exit(term) => return,
                Some(next) if matches!(self.spec.terms[next], Term::Prefix(..)) => term = next,
                Some(next) => return self.term(next, Place::Guarded, indent),
                None => return,
            }
        }
    }

    fn operands(&mut self, term: TermId, operator: &str, indent: usize) {
        let terms = &self.spec.terms;
        let mut parts: Vec<TermId> = terms[term].parts().collect();
        while let (Term::Sequence(..), Term::Sequence(first, second)) = (&terms[term], &terms[parts[parts.len() - 1]]) {
            parts.splice(parts.len() - 1.., [*first, *second]);
        }
        // Names fill their lines, as does what follows them in a sequence; longer operands get a line each.
        let last = usize::from(matches!(terms[term], Term::Sequence(..)));
        let names_only = parts[..parts.len() - last].iter().all(|&part| matches!(terms[part], Term::Call(..)));
        let broken = self.column + self.width(term) > WIDTH && !names_only;
        for (position, &part) in parts.iter().enumerate() {
            if position > 0 {
                self.put(" ");
                let follows = last == 1 && position + 1 == parts.len();
                let length = if follows { self.head(part).len() } else { self.width(part) } + operator.len();
                if broken {
                    self.new_line(indent)
                } else {
                    self.make_room(length, indent)
                }
                self.put(operator);
            }
            self.term(part, Place::Operand, indent + 2);
        }
    }

    /// The user's name for a filter, if the dialect can declare it.
    pub(super) fn label_of(&self, filter: &Filter) -> Option<Name> {
        let dialect = self.spelling.dialect();
        let can_declare = dialect == Dialect::Edinburgh || is_restriction(filter) && dialect != Dialect::Pseuco;
        if can_declare { filter.label } else { None }
    }

    fn filter(&mut self, filter: &Filter, indent: usize) {
        let restricts = is_restriction(filter);
        if restricts && filter.fates.len() > 4 && self.label_of(filter).is_none() {
            self.make_room(filter.fates.len() * 6, indent);
        }
        self.put(if restricts { "\\" } else { "" });
        match self.label_of(filter).map(|name| self.spelling.process(&self.spec.terms, name)) {
            Some(name) if restricts => self.put(name),
            Some(name) => self.put(&format!("[{name}]")),
            None => self.filter_body(filter, indent + 2),
        }
    }

    pub(super) fn filter_body(&mut self, filter: &Filter, indent: usize) {
        let restricts = is_restriction(filter);
        let mut items = Vec::new();
        if filter.blocks_others {
            items.push("*".to_owned());
        }
        items.extend(filter.fates.iter().map(|&(old, fate)| match fate {
            Fate::As(new) if !restricts => format!("{}/{}", self.action(new), self.action(old)),
            Fate::Flipped(new) => format!("'{}/{}", self.action(new), self.action(old)),
            Fate::Silent => format!("tau/{}", self.action(old)),
            Fate::As(_) | Fate::Blocked => self.action(old).to_owned(),
        }));
        self.put(if restricts { "{" } else { "[" });
        for (position, item) in items.iter().enumerate() {
            if position > 0 {
                self.put(", ");
                self.make_room(item.len() + 1, indent);
            }
            self.put(item);
        }
        self.put(if restricts { "}" } else { "]" });
    }
}
