//! Writes formulae in CWB-NC's own language, which has no selective or regular modalities, implication, `AX` or `EX`.

use ccs_syntax::{Action, Located, deeper};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::formula::MAX_NODES;
use crate::modality::{Meaning, NoStep, Resolver};
use crate::regular::Paths;
use crate::syntax::{PathOperator, Syntax, SyntaxId};
use crate::{ActionSet, FormulaError, Naming, Properties, Property, Quantifier, Sign, Vocabulary};

/// The words that CWB-NC's `.mu` files reserve, beside those of its `.ccs` files.
pub const MU_KEYWORDS: [&str; 14] =
    ["prop", "tt", "ff", "not", "min", "max", "A", "E", "U", "W", "AG", "AF", "EG", "EF"];
const CCS_KEYWORDS: [&str; 9] = ["proc", "set", "nil", "t", "where", "and", "end", "Aut", "start"];

/// Loosest to tightest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Binder,
    Or,
    And,
    Unary,
}

/// A property in CWB-NC's language.
pub struct Plain {
    /// The name that the user gave it.
    pub original: Option<String>,
    /// A name that CWB-NC can read.
    pub name: String,
    /// The formula.
    pub text: String,
}

/// What remains to be written after part of a regular modality.
#[derive(Clone, Copy)]
enum Then<'a> {
    Formula(SyntaxId),
    Variable(&'a str),
    /// Some paths one after another, and then more.
    Paths(&'a [Paths], &'a Then<'a>),
    /// The end of a round of `R+`: both what follows it, and another round.
    Either(&'a Then<'a>, &'a str),
}

/// The brackets, the fixpoint and the junction of a box or of a diamond.
#[derive(Clone, Copy)]
struct Marks {
    open: &'static str,
    close: &'static str,
    fix: &'static str,
    join: &'static str,
}

const BOX: Marks = Marks { open: "[", close: "]", fix: "max", join: "/\\" };
const DIAMOND: Marks = Marks { open: "<", close: ">", fix: "min", join: "\\/" };

/// The plain forms of some properties, followed by those of the properties that they use. `alphabet`
/// holds every visible action of the system, each with its spelling.
pub fn plain(
    properties: &Properties,
    chosen: &[Property],
    vocabulary: &Vocabulary,
    naming: Naming,
    alphabet: &[(Action, String)],
) -> Result<Vec<Plain>, Located<FormulaError>> {
    let reached = properties.reach(chosen.iter().map(|property| property.root));
    let mut taken: FxHashSet<String> = properties.named.keys().cloned().collect();
    for node in &reached {
        if let Syntax::Name(name) | Syntax::Fix(_, name, _) = properties.syntax(*node) {
            taken.insert(name.clone());
        }
    }

    let Some(first) = chosen.first() else { return Ok(Vec::new()) };
    let resolver = Resolver::new(properties, first.root, vocabulary, naming);
    let mut writer = Writer {
        properties,
        resolver,
        alphabet,
        taken,
        renamed: FxHashMap::default(),
        text: String::new(),
        bound: Vec::new(),
        fresh: 0,
    };
    let reached: FxHashSet<SyntaxId> = reached.into_iter().collect();
    let helpers = properties
        .named()
        .filter(|property| reached.contains(&property.root) && chosen.iter().all(|other| other.root != property.root));
    let mut written = Vec::new();
    for property in chosen.iter().chain(helpers) {
        let name = match &property.name {
            Some(name) => writer.name(name),
            None => writer.fresh("property"),
        };
        writer.resolver = Resolver::new(properties, property.root, vocabulary, naming);
        writer.formula(property.root, Level::Binder)?;
        written.push(Plain { original: property.name.clone(), name, text: std::mem::take(&mut writer.text) });
    }
    Ok(written)
}

struct Writer<'a> {
    properties: &'a Properties,
    resolver: Resolver<'a>,
    alphabet: &'a [(Action, String)],
    taken: FxHashSet<String>,
    renamed: FxHashMap<String, String>,
    text: String,
    bound: Vec<&'a str>,
    fresh: usize,
}

type Written = Result<(), Located<FormulaError>>;

impl<'a> Writer<'a> {
    fn fresh(&mut self, stem: &str) -> String {
        let first = if stem == "Z" { self.fresh + 1 } else { 1 };
        let (number, name) =
            (first..).map(|n| (n, format!("{stem}{n}"))).find(|(_, name)| !self.taken.contains(name)).expect("endless");
        self.fresh = if stem == "Z" { number } else { self.fresh };
        self.taken.insert(name.clone());
        name
    }

    fn name(&mut self, name: &str) -> String {
        let legal = name.starts_with(|c: char| c.is_ascii_alphabetic())
            && name.chars().all(|c| c.is_ascii_alphanumeric() || "'_-".contains(c))
            && !MU_KEYWORDS.contains(&name)
            && !CCS_KEYWORDS.contains(&name);
        if !legal && !self.renamed.contains_key(name) {
            let new = self.fresh(&format!("p_{}", name.replace(|c: char| !c.is_ascii_alphanumeric(), "_")));
            self.renamed.insert(name.to_owned(), new);
        }
        self.renamed.get(name).map_or(name, String::as_str).to_owned()
    }

    /// A set with the internal action is written as a complement, and any other as a list.
    fn list(&self, set: &ActionSet) -> String {
        let complement = set.has_tau();
        let mut listed = Vec::new();
        for (action, text) in self.alphabet {
            if set.contains(action) != complement {
                listed.push(text.as_str());
            }
        }
        if complement && !listed.is_empty() && listed.len() == self.alphabet.len() {
            return "t".to_owned();
        }
        format!("{}{}", if complement { "-" } else { "" }, listed.join(","))
    }

    fn formula(&mut self, node: SyntaxId, context: Level) -> Written {
        let (syntax, span) = &self.properties.nodes[node.index()];
        if self.text.len() > 64 * MAX_NODES {
            return Err(Located::new(FormulaError::TooLarge(MAX_NODES), *span));
        }
        let meaning = match syntax {
            Syntax::Modal(modality, _) => Some(self.resolver.meaning(modality, &mut Vec::new())?),
            _ => None,
        };
        let level = match (syntax, &meaning) {
            (Syntax::Fix(..), _) | (_, Some(Meaning::Selective(..) | Meaning::Weak(_, NoStep::Included))) => {
                Level::Binder
            }
            (Syntax::Or(..) | Syntax::Implies(..), _) => Level::Or,
            (Syntax::And(..), _) => Level::And,
            _ => Level::Unary,
        };
        let bracketed = level < context;
        if bracketed {
            self.text.push('(');
        }
        deeper(|| match (syntax, meaning) {
            (Syntax::Modal(modality, part), Some(meaning)) => self.modal(modality.quantifier, meaning, *part),
            _ => self.operator(syntax),
        })?;
        if bracketed {
            self.text.push(')');
        }
        Ok(())
    }

    fn part(&mut self, before: &str, part: SyntaxId, context: Level) -> Written {
        self.text.push_str(before);
        self.formula(part, context)
    }

    fn operator(&mut self, syntax: &'a Syntax) -> Written {
        match *syntax {
            Syntax::Constant(truth) => self.text.push_str(if truth { "tt" } else { "ff" }),
            Syntax::Condition(span) => return Err(Located::new(FormulaError::NoState, span)),
            Syntax::Name(ref name) => {
                let defined = self.properties.named.contains_key(name) || self.bound.contains(&name.as_str());
                let text = match name.as_str() {
                    "T" if !defined => "tt".to_owned(),
                    "F" if !defined => "ff".to_owned(),
                    _ => self.name(name),
                };
                self.text.push_str(&text);
            }
            Syntax::Not(part) => self.part("not ", part, Level::Unary)?,
            Syntax::And(left, right) => {
                self.part("", left, Level::And)?;
                self.part(" /\\ ", right, Level::And)?;
            }
            Syntax::Or(left, right) => {
                self.part("", left, Level::Or)?;
                self.part(" \\/ ", right, Level::Or)?;
            }
            Syntax::Implies(left, right) => {
                self.part("not ", left, Level::Unary)?;
                self.part(" \\/ ", right, Level::Or)?;
            }
            Syntax::Fix(sign, ref variable, body) => {
                let head = format!("{} {} = ", if sign == Sign::Least { "min" } else { "max" }, self.name(variable));
                self.bound.push(variable);
                self.part(&head, body, Level::Binder)?;
                self.bound.pop();
            }
            Syntax::Ctl(quantifier, operator) => self.ctl(quantifier, operator)?,
            Syntax::Modal(..) | Syntax::Apply(..) => unreachable!("written elsewhere, or expanded by the reader"),
        }
        Ok(())
    }

    fn ctl(&mut self, quantifier: Quantifier, operator: PathOperator) -> Written {
        let paths = if quantifier == Quantifier::Forall { "A" } else { "E" };
        let (left, word, right) = match operator {
            PathOperator::Next(part) => return self.modal(quantifier, Meaning::Step(ActionSet::all()), part),
            PathOperator::Always(part) => return self.part(&format!("{paths}G "), part, Level::Unary),
            PathOperator::Eventually(part) => return self.part(&format!("{paths}F "), part, Level::Unary),
            PathOperator::Until(left, right) => (left, " U ", right),
            PathOperator::Unless(left, right) => (left, " W ", right),
        };
        self.part(&format!("{paths}("), left, Level::Unary)?;
        self.part(word, right, Level::Unary)?;
        self.text.push(')');
        Ok(())
    }

    fn modal(&mut self, quantifier: Quantifier, meaning: Meaning, part: SyntaxId) -> Written {
        let marks @ Marks { open, close, fix, join } = if quantifier == Quantifier::Forall { BOX } else { DIAMOND };
        match meaning {
            Meaning::Regular(paths) => self.paths(marks, &paths, Then::Formula(part)),
            Meaning::Step(set) => self.operand(&format!("{open}{}{close}", self.list(&set)), part),
            Meaning::Weak(set, NoStep::Excluded) => {
                self.operand(&format!("{open}{open}{}{close}{close}", self.list(&set)), part)
            }
            Meaning::Weak(set, NoStep::Included) => {
                let variable = self.fresh("Z");
                self.operand(&format!("{fix} {variable} = "), part)?;
                self.operand(
                    &format!(" {join} {open}t{close}{variable} {join} {open}{open}{}{close}{close}", self.list(&set)),
                    part,
                )
            }
            Meaning::Selective(set, passed) => {
                let variable = self.fresh("Z");
                self.operand(&format!("{fix} {variable} = {open}{}{close}", self.list(&set)), part)?;
                self.text += &format!(" {join} {open}{}{close}{variable}", self.list(&passed));
                Ok(())
            }
        }
    }

    /// Writes a regular modality with fixpoints, as an operand.
    fn paths(&mut self, marks: Marks, paths: &Paths, then: Then<'_>) -> Written {
        let Marks { open, close, fix, join } = marks;
        match paths {
            Paths::Sequence(parts) => return self.then(marks, Then::Paths(parts, &then)),
            Paths::Step(set) => {
                self.text += &format!("{open}{}{close}", self.list(set));
                return self.then(marks, then);
            }
            Paths::Choice(ways) => {
                for (position, way) in ways.iter().enumerate() {
                    self.text += &if position == 0 { "(".to_owned() } else { format!(" {join} ") };
                    self.paths(marks, way, then)?;
                }
            }
            Paths::Star(round) => {
                let variable = self.fresh("Z");
                self.text += &format!("({fix} {variable} = ");
                self.then(marks, then)?;
                self.text += &format!(" {join} ");
                self.paths(marks, round, Then::Variable(&variable))?;
            }
            Paths::Plus(round) => {
                let variable = self.fresh("Z");
                self.text += &format!("({fix} {variable} = ");
                self.paths(marks, round, Then::Either(&then, &variable))?;
            }
        }
        self.text.push(')');
        Ok(())
    }

    fn then(&mut self, marks: Marks, then: Then<'_>) -> Written {
        // What follows a choice is written once for each way.
        if self.text.len() > 64 * MAX_NODES {
            return Err(Located::new(FormulaError::TooLarge(MAX_NODES), ccs_syntax::Span::NONE));
        }
        deeper(|| match then {
            Then::Formula(part) => self.operand("", part),
            Then::Variable(variable) => {
                self.text += variable;
                Ok(())
            }
            Then::Paths([], then) => self.then(marks, *then),
            Then::Paths([first, rest @ ..], then) => self.paths(marks, first, Then::Paths(rest, then)),
            Then::Either(then, variable) => {
                self.text.push('(');
                self.then(marks, *then)?;
                self.text += &format!(" {} {variable})", marks.join);
                Ok(())
            }
        })
    }

    /// The operand of a modality. CWB-NC binds a modality tighter than `not` and the CTL operators.
    fn operand(&mut self, before: &str, part: SyntaxId) -> Written {
        let loose = matches!(self.properties.syntax(part), Syntax::Not(_) | Syntax::Ctl(..));
        self.part(&format!("{before}{}", if loose { "(" } else { "" }), part, Level::Unary)?;
        if loose {
            self.text.push(')');
        }
        Ok(())
    }
}
