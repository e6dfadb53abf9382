//! Reads pseuCo's CCS, with ccsred's additions: `const`, `sum` and `par`.
//!
//! Whether the `+` of `a!x + ...` adds or chooses depends on what follows it, however long, so this reader is
//! written by hand and may back up. Loosest to tightest: `;`, `|`, `+`, `\{..}`, prefix and `when`.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::token::{Spanned, Token, tokens};
use super::tree::{Argument, DataText, FilterText, Label, Node, NodeId, Parsed, Process, RangeText, Tree, Word};
use super::{ReadError, ReadWarning};
use crate::{
    Dialect, ExprId, Fold, Kind, Located, MAX_NESTING, Name, Span, SyntaxError, Text, deeper, straighten, unbar,
};

pub(super) struct Parser<'a> {
    pub(super) text: Text<'a>,
    pub(super) tokens: Vec<Spanned<'a>>,
    pub(super) at: usize,
    pub(super) depth: u32,
    pub(super) constants: FxHashSet<Cow<'a, str>>,
    /// The endings that were left out, and the processes on the left of a `;`.
    omitted: Vec<NodeId>,
    sequenced: Vec<NodeId>,
    pub(super) tree: Tree,
}

/// What may stand before a process.
enum Guard {
    Prefix(Label, Option<ExprId>, DataText),
    When(ExprId),
    Each(Fold, Word, RangeText),
    Family(Word),
}

pub(super) fn parse(text: Text<'_>) -> Parsed<Tree> {
    let mut parser = Parser::new(text, Tree::default());
    while parser.item()? {}
    if parser.peek(0).is_some() {
        let start = parser.span().start;
        let main = parser.process()?;
        parser.tree.main = Some((main, Span::new(start, parser.end())));
    }
    match parser.peek(0) {
        Some(_) => parser.unexpected(&["an operator", "the end of the file, which this closing term starts"]),
        None => parser.complete(),
    }
}

impl<'a> Parser<'a> {
    pub(super) fn new(text: Text<'a>, tree: Tree) -> Self {
        let tokens: Vec<Spanned<'a>> = tokens(text, Dialect::Pseuco).collect();
        let declared =
            tokens.windows(3).filter_map(|window| match (window[0].token, window[1].token, window[2].token) {
                (Token::Lower("const"), Token::Upper(name), Token::Mark(":=")) => Some(straighten(name)),
                _ => None,
            });
        Parser {
            text,
            constants: declared.collect(),
            tokens,
            at: 0,
            depth: 0,
            omitted: Vec::new(),
            sequenced: Vec::new(),
            tree,
        }
    }

    /// As in pseuCo, an action with nothing after it ends in `1` if a `;` waits for it, here or at a call, and else
    /// in `0`.
    fn complete(mut self) -> Parsed<Tree> {
        let omitted: FxHashSet<NodeId> = self.omitted.iter().copied().collect();
        let mut seen = FxHashSet::default();
        let mut bodies: FxHashMap<Name, Vec<NodeId>> = FxHashMap::default();
        for process in &self.tree.processes {
            bodies.entry(process.name.name).or_default().push(process.body);
        }
        while let Some(node) = self.sequenced.pop() {
            if !seen.insert(node) {
                continue;
            }
            match self.tree.node(node).clone() {
                Node::Call(word, _) => self.sequenced.extend(bodies.get(&word.name).into_iter().flatten()),
                Node::Prefix { label, next, .. } if omitted.contains(&next) => {
                    let exit = Label { word: Word { name: self.tree.terms.name("e"), ..label.word }, kind: Kind::Exit };
                    let ending = self.tree.prefix(exit, next)?;
                    self.tree.continue_with(node, ending);
                }
                other => self.sequenced.extend(other.parts()),
            }
        }
        Ok(self.tree)
    }

    pub(super) fn peek(&self, ahead: usize) -> Option<Token<'a>> {
        self.tokens.get(self.at + ahead).map(|next| next.token)
    }

    pub(super) fn sees(&self, ahead: usize, mark: &str) -> bool {
        self.peek(ahead) == Some(Token::Mark(mark))
    }

    /// The span of the next token.
    pub(super) fn span(&self) -> Span {
        self.tokens.get(self.at).map_or(Span::new(self.end(), self.end()), |next| next.span)
    }

    /// Where the last token that was taken ends.
    pub(super) fn end(&self) -> usize {
        self.at.checked_sub(1).map_or(self.text.base, |last| self.tokens[last].span.end)
    }

    pub(super) fn on_same_line(&self) -> bool {
        !self.text.slice(Span::new(self.end(), self.span().start)).contains('\n')
    }

    pub(super) fn take(&mut self, mark: &str) -> bool {
        let found = self.sees(0, mark);
        self.at += usize::from(found);
        found
    }

    pub(super) fn expect(&mut self, mark: &str) -> Parsed<()> {
        if self.take(mark) { Ok(()) } else { self.unexpected(&[&format!("`{mark}`")]) }
    }

    pub(super) fn unexpected<T>(&self, expected: &[&str]) -> Parsed<T> {
        let mut error = SyntaxError::at(self.text, self.span(), expected);
        if self.peek(0) == Some(Token::Stray) && self.text.slice(self.span()).starts_with("(*") {
            error.what.hint = Some("this comment is never closed".to_owned());
        }
        Err(error.map(Into::into))
    }

    pub(super) fn word(&mut self, text: &str) -> Word {
        let word = self.tree.word(text, self.span());
        self.at += 1;
        word
    }

    /// Runs one level of brackets.
    pub(super) fn nested<T>(&mut self, level: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        // The tree counts operators. This bound is for brackets that hold none, and is checked on the way in.
        if self.depth > 10 * MAX_NESTING {
            return Err(Located::new(ReadError::TooDeep, self.span()));
        }
        self.depth += 1;
        let result = deeper(|| level(self));
        self.depth -= 1;
        result
    }

    /// Reads items up to a closing mark; the opening one has been taken.
    pub(super) fn list<T>(&mut self, close: &str, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        while !self.take(close) {
            if !items.is_empty() && !self.take(",") {
                return self.unexpected(&["`,`", &format!("`{close}`")]);
            }
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Reads one definition, if one comes next.
    fn item(&mut self) -> Parsed<bool> {
        match (self.peek(0), self.peek(1)) {
            (Some(Token::Lower(keyword @ ("range" | "const"))), Some(Token::Upper(name))) if self.sees(2, ":=") => {
                self.at += 1;
                let name = self.word(name);
                self.at += 1;
                if keyword == "range" {
                    let range = self.range()?;
                    self.tree.ranges.push((name, range));
                } else {
                    let value = self.expression()?;
                    self.tree.constants.push((name, value));
                }
            }
            (Some(Token::Upper(name)), _) if self.heads_definition() => {
                let name = self.word(name);
                let parameters = if self.take("[") { self.list("]", Self::variable)? } else { Vec::new() };
                self.expect(":=")?;
                let body = self.process()?;
                self.tree.processes.push(Process { name, parameters, body });
            }
            _ => return Ok(false),
        }
        if self.peek(0).is_some() && self.on_same_line() {
            return self.unexpected(&["an operator", "a line break"]);
        }
        Ok(true)
    }

    fn heads_definition(&self) -> bool {
        if !self.sees(1, "[") {
            return self.sees(1, ":=");
        }
        let close = self.tokens[self.at..].iter().position(|later| later.token == Token::Mark("]"));
        close.is_some_and(|close| self.sees(close + 1, ":="))
    }

    fn variable(&mut self) -> Parsed<(Word, Option<RangeText>)> {
        let Some(Token::Lower(name)) = self.peek(0) else { return self.unexpected(&["a variable"]) };
        Ok((self.word(name), if self.take(":") { Some(self.range()?) } else { None }))
    }

    fn range(&mut self) -> Parsed<RangeText> {
        match self.peek(0) {
            Some(Token::Upper(name)) if !self.constants.contains(&straighten(name)) => {
                Ok(RangeText::Named(self.word(name)))
            }
            Some(Token::Lower(stars)) if stars.bytes().all(|byte| byte == b'$') => {
                Err(Located::new(ReadError::Unsupported("a range of strings"), self.span()))
            }
            _ => {
                let low = self.expression()?;
                self.expect("..")?;
                Ok(RangeText::Bounds(low, self.open_expression()?))
            }
        }
    }

    pub(super) fn process(&mut self) -> Parsed<NodeId> {
        let mut parts = self.separated(";", Self::parallel)?;
        // `;` is associative. Grouped to the right, only the running part has to be looked at.
        let (mut process, _) = parts.remove(parts.len() - 1);
        for (first, start) in parts.into_iter().rev() {
            self.sequenced.push(first);
            process = self.tree.add(Node::Sequence(first, process), start)?;
        }
        Ok(process)
    }

    fn parallel(&mut self) -> Parsed<NodeId> {
        self.joined("|", Self::choice, Node::Par)
    }

    fn choice(&mut self) -> Parsed<NodeId> {
        self.joined("+", Self::restricted, Node::Sum)
    }

    fn joined(
        &mut self,
        mark: &str,
        operand: fn(&mut Self) -> Parsed<NodeId>,
        join: fn(Vec<NodeId>) -> Node,
    ) -> Parsed<NodeId> {
        let start = self.span().start;
        let parts = self.separated(mark, operand)?.into_iter().map(|(part, _)| part).collect();
        self.tree.add(join(parts), start)
    }

    /// One or more operands, each with where it starts.
    fn separated(&mut self, mark: &str, operand: fn(&mut Self) -> Parsed<NodeId>) -> Parsed<Vec<(NodeId, usize)>> {
        let mut parts = Vec::new();
        while parts.is_empty() || self.take(mark) {
            let start = self.span().start;
            parts.push((operand(self)?, start));
        }
        Ok(parts)
    }

    fn restricted(&mut self) -> Parsed<NodeId> {
        let mut process = self.guarded()?;
        while self.take("\\") {
            let start = self.end() - 1;
            self.expect("{")?;
            let allow = self.take("*");
            if allow && !self.sees(0, "}") {
                self.expect(",")?;
            }
            let channels = self.list("}", Self::channel)?;
            let filter = if allow { FilterText::Allow(channels) } else { FilterText::Block(channels) };
            process = self.tree.add(Node::Filter(process, filter), start)?;
        }
        Ok(process)
    }

    fn channel(&mut self) -> Parsed<Label> {
        match self.peek(0) {
            Some(Token::Lower("i") | Token::Mark("τ")) => Ok(Tree::tau(self.word("").span)),
            Some(Token::Lower("e")) => Ok(Label { word: self.word("e"), kind: Kind::Exit }),
            Some(Token::Lower(name)) => {
                if name == "tau" {
                    self.tree.warn_once(ReadWarning::OrdinaryTau(Dialect::Pseuco), self.span());
                }
                let word = self.tree.channel(name, self.span());
                self.at += 1;
                Ok(Label { word, kind: if unbar(name).is_some() { Kind::Output } else { Kind::Plain } })
            }
            _ => self.unexpected(&["a channel"]),
        }
    }

    /// A chain of prefixes and conditions, read in a loop since it may be very long.
    fn guarded(&mut self) -> Parsed<NodeId> {
        let mut guards = Vec::new();
        let mut process = loop {
            let start = self.span().start;
            match self.peek(0) {
                Some(Token::Lower("when")) if self.sees(1, "(") => {
                    self.at += 2;
                    guards.push((Guard::When(self.expression()?), start));
                    self.expect(")")?;
                }
                Some(Token::Lower("par")) if self.sees(1, "(") && self.sees(3, ":") && self.sees(4, "*") => {
                    self.at += 2;
                    let Some(Token::Lower(variable)) = self.peek(0) else { return self.unexpected(&["a variable"]) };
                    guards.push((Guard::Family(self.word(variable)), start));
                    self.at += 2;
                    self.expect(")")?;
                }
                Some(Token::Lower(fold @ ("sum" | "par"))) if self.sees(1, "(") && self.sees(3, ":") => {
                    self.at += 2;
                    let (variable, Some(range)) = self.variable()? else { return self.unexpected(&["a range"]) };
                    let fold = if fold == "sum" { Fold::Sum } else { Fold::Par };
                    guards.push((Guard::Each(fold, variable, range), start));
                    self.expect(")")?;
                }
                Some(Token::Lower(_) | Token::Mark("τ")) => {
                    guards.push((self.action()?, start));
                    if !self.take(".") {
                        let omitted = self.tree.add(Node::Nil, start)?;
                        self.omitted.push(omitted);
                        break omitted;
                    }
                }
                _ => break self.atom()?,
            }
        };
        for (guard, start) in guards.into_iter().rev() {
            let node = match guard {
                Guard::Prefix(label, index, data) => Node::Prefix { label, index, data, next: process },
                Guard::When(condition) if self.peek(0) == Some(Token::Lower("else")) => {
                    self.at += 1;
                    Node::If(condition, process, self.nested(Self::guarded)?)
                }
                Guard::When(condition) => Node::When(condition, process),
                Guard::Family(variable) => Node::Family(variable, process),
                Guard::Each(fold, variable, range) => Node::Each(fold, variable, range, process),
            };
            process = self.tree.add(node, start)?;
        }
        Ok(process)
    }

    fn action(&mut self) -> Parsed<Guard> {
        let mut label = self.channel()?;
        let barred = label.kind == Kind::Output;
        if matches!(label.kind, Kind::Tau | Kind::Exit) {
            return match self.peek(0) {
                Some(Token::Mark("!" | "?")) => {
                    let what = "input or output on `i` (the internal action) or `e` (termination)";
                    Err(Located::new(ReadError::Foreign { what, dialect: Dialect::Pseuco }, label.word.span))
                }
                _ => Ok(Guard::Prefix(label, None, DataText::None)),
            };
        }
        let mut index = None;
        if self.span().start == self.end() && self.take("(") && !self.take(")") {
            index = Some(self.expression()?);
            self.expect(")")?;
        }
        let mut data = DataText::None;
        if self.take("!") {
            label.kind = Kind::Output;
            if self.on_same_line() && self.starts_expression() && self.peek(0) != Some(Token::Lower("else")) {
                data = DataText::Value(self.open_expression()?);
            }
        } else if !barred && self.take("?") {
            label.kind = Kind::Input;
            data = match self.peek(0) {
                next if !self.on_same_line() || next == Some(Token::Lower("else")) => DataText::None,
                Some(Token::Lower(_)) => {
                    let (variable, range) = self.variable()?;
                    let guarded = self.peek(0) == Some(Token::Lower("if")) && self.sees(1, "(");
                    self.at += usize::from(guarded);
                    DataText::Bind(variable, range, guarded.then(|| self.operand()).transpose()?)
                }
                Some(Token::Mark("(") | Token::Number(_) | Token::Quoted(_)) => DataText::Value(self.operand()?),
                _ => DataText::None,
            };
        }
        Ok(Guard::Prefix(label, index, data))
    }

    fn atom(&mut self) -> Parsed<NodeId> {
        let start = self.span().start;
        match self.peek(0) {
            Some(Token::Mark("(")) => {
                self.at += 1;
                let process = self.nested(Self::process)?;
                if self.take(")") { Ok(process) } else { self.unexpected(&["an operator", "`)`"]) }
            }
            Some(Token::Number("0")) => {
                self.at += 1;
                self.tree.add(Node::Nil, start)
            }
            Some(Token::Number("1")) => {
                let exit = Label { word: self.word("e"), kind: Kind::Exit };
                let nil = self.tree.add(Node::Nil, start)?;
                self.tree.prefix(exit, nil)
            }
            Some(Token::Upper(name)) => {
                let name = self.word(name);
                let values = if self.take("[") { self.list("]", Self::expression)? } else { Vec::new() };
                self.tree.add(Node::Call(name, values.into_iter().map(Argument::Value).collect()), start)
            }
            _ => self.unexpected(&["a process"]),
        }
    }
}
