//! Reads and writes the Aldebaran format: `des (initial, transitions, states)`, then `(from, label, to)` a line.

mod gates;
mod label;

use std::io::{self, Write};

use ccs_syntax::{Interner, Located, Span, Text};
use fixedbitset::FixedBitSet;
pub use gates::{Form, Gates};
pub use label::Convention;

use crate::{Budget, Edge, Graph, Label, Labels};

/// Why an `.aut` file cannot be read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum AutError {
    #[error("expected the header `des (initial state, transitions, states)`")]
    Header,
    #[error("expected a transition `(from, label, to)`")]
    Transition,
    #[error("there is no state {state}: the header gives {states} states, numbered from 0")]
    NoSuchState { state: u64, states: u64 },
    #[error("the header promises {promised} transitions, but the file has {found}\nit may have been cut short")]
    Count { promised: u64, found: usize },
    #[error("this is a probabilistic graph, which is not supported\nit has a distribution where one state should be")]
    Probabilistic,
}

/// What is wrong with a header, though the graph can be read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum AutWarning {
    #[error("the header promises {promised} transitions, but the file has {found}\nall of them are read")]
    Transitions { promised: u64, found: usize },
    #[error("the header promises {promised} states, but the file mentions only {found}")]
    States { promised: u64, found: usize },
}

/// A file that has been read.
pub struct Read {
    /// The part that its initial state reaches. Repeated transitions have merged.
    pub graph: Graph,
    /// How it writes the internal action.
    pub convention: Convention,
    /// What the user should know.
    pub warnings: Vec<Located<AutWarning>>,
}

/// Whether a text starts as an `.aut` file does.
pub fn is_aut(text: &str) -> bool {
    let line = text.trim_start().lines().next().unwrap_or("");
    header(line).is_some() || starts_at_random(line)
}

/// Whether a field is mCRL2's `0 1/3 1`: states, with the probability of each but the last.
fn is_distribution(field: &str) -> bool {
    field.contains('/') && field.bytes().all(|byte| byte.is_ascii_digit() || b"/ \t".contains(&byte))
}

fn header_fields(line: &str) -> Option<&str> {
    line.trim().strip_prefix("des")?.trim_start().strip_prefix('(')?.strip_suffix(')')
}

fn starts_at_random(line: &str) -> bool {
    header_fields(line).and_then(|fields| fields.split_once(',')).is_some_and(|(initial, _)| is_distribution(initial))
}

/// Why a line is no transition.
fn bad_transition(line: &str) -> AutError {
    let target = line.strip_suffix(')').and_then(|fields| fields.rsplit(',').next());
    if target.is_some_and(is_distribution) { AutError::Probabilistic } else { AutError::Transition }
}

fn header(line: &str) -> Option<[u64; 3]> {
    header_fields(line)?
        .split(',')
        .map(|field| field.trim().parse().ok())
        .collect::<Option<Vec<u64>>>()?
        .try_into()
        .ok()
}

/// The label is whatever lies between the first comma and the last, since it may hold commas and quotes itself.
fn transition(line: &str) -> Option<(u64, &str, u64)> {
    let fields = line.strip_prefix('(')?.strip_suffix(')')?;
    let first = fields.bytes().position(|byte| byte == b',')?;
    let last = fields.bytes().rposition(|byte| byte == b',').filter(|&last| last > first)?;
    Some((fields[..first].trim().parse().ok()?, &fields[first + 1..last], fields[last + 1..].trim().parse().ok()?))
}

/// About how many bytes one thread parses at a time.
const PIECE: usize = 1 << 20;

/// How many pieces are parsed at once.
const PIECES: usize = 16;

/// The transitions on some lines. Their labels are positions in `spellings`.
#[derive(Default)]
struct Transitions<'a> {
    spellings: Interner<&'a str>,
    sources: Vec<u32>,
    edges: Vec<Edge>,
}

/// What some lines hold, or the first that is wrong.
type Parsed<'a> = Result<Transitions<'a>, (&'a str, AutError)>;

impl<'a> Transitions<'a> {
    fn parse(text: &'a str, mut number: impl FnMut(u64) -> Result<u32, AutError>) -> Parsed<'a> {
        let mut read = Transitions::default();
        for line in text.lines().map(str::trim).filter(|line| !line.is_empty()) {
            let (from, label, to) = transition(line).ok_or_else(|| (line, bad_transition(line)))?;
            let (spelling, _) = read.spellings.insert_full(label);
            read.sources.push(number(from).map_err(|error| (line, error))?);
            read.edges.push(Edge { label: Label::new(spelling), target: number(to).map_err(|error| (line, error))? });
        }
        Ok(read)
    }

    fn append(&mut self, later: Transitions<'a>) {
        let shared: Vec<Label> =
            later.spellings.into_iter().map(|spelling| Label::new(self.spellings.insert_full(spelling).0)).collect();
        self.sources.extend(later.sources);
        self.edges.extend(later.edges.into_iter().map(|edge| Edge { label: shared[edge.label.index()], ..edge }));
    }
}

/// The number of a state, if the header allows it.
fn declared(state: u64, states: u64) -> Result<u32, AutError> {
    if state < states { Ok(state as u32) } else { Err(AutError::NoSuchState { state, states }) }
}

/// Parses the lines after the header. With a `sparse` table, states are numbered as they are met, and so on one thread.
fn parse_body<'a>(mut rest: &'a str, states: u64, sparse: &mut Option<Interner<u64>>, budget: &Budget) -> Parsed<'a> {
    let mut all = Transitions::default();
    while !rest.is_empty() {
        let mut pieces: Vec<(&str, Parsed<'_>)> = Vec::new();
        while pieces.len() < PIECES && !rest.is_empty() {
            let end = rest.bytes().skip(PIECE).position(|byte| byte == b'\n').map_or(rest.len(), |more| PIECE + more);
            pieces.push((&rest[..end], Ok(Transitions::default())));
            rest = &rest[end..];
        }
        if let Some(met) = sparse {
            for (text, read) in &mut pieces {
                *read =
                    Transitions::parse(text, |state| declared(state, states).map(|_| met.insert_full(state).0 as u32));
            }
        } else {
            budget.each(pieces.iter_mut().collect(), |(text, read)| {
                *read = Transitions::parse(text, |state| declared(state, states));
            });
        }
        for (_, read) in pieces {
            all.append(read?);
        }
    }
    Ok(all)
}

/// Where a line of a text is.
fn span_of(line: &str, text: Text<'_>) -> Span {
    let start = line.as_ptr().addr() - text.text.as_ptr().addr();
    text.span(start..start + line.len())
}

/// Reads a file.
pub fn read(text: Text<'_>, budget: &Budget) -> Result<Read, Located<AutError>> {
    let (first, body) = text.text.trim_start().split_once('\n').unwrap_or((text.text.trim_start(), ""));
    let at_header = span_of(first.trim(), text);
    if starts_at_random(first) {
        return Err(Located::new(AutError::Probabilistic, at_header));
    }
    let [initial, promised, states] = header(first).ok_or_else(|| Located::new(AutError::Header, at_header))?;
    // A header may claim far more states than the file can mention. Then they are numbered as they are met.
    let mut sparse =
        (states > text.text.len() as u64 || states > u64::from(u32::MAX)).then(|| Interner::from_iter([initial]));
    let initial = declared(initial, states).map_err(|error| Located::new(error, at_header))?;
    let initial = if sparse.is_some() { 0 } else { initial };
    let Transitions { spellings, sources, mut edges } = parse_body(body, states, &mut sparse, budget)
        .map_err(|(line, error)| Located::new(error, span_of(line, text)))?;
    let texts: Vec<&str> = spellings.iter().map(|spelling| unquoted(spelling.trim())).collect();
    let (labels, renamed, convention) = label::read_all(&texts);
    let numbered = sparse.map_or(states as usize, |met| met.len());
    let mut mentioned = FixedBitSet::with_capacity(numbered);
    mentioned.insert(initial as usize);
    for (&source, edge) in sources.iter().zip(&mut edges) {
        edge.label = renamed[edge.label.index()];
        mentioned.extend([source as usize, edge.target as usize]);
    }
    let found = edges.len();
    if (found as u64) < promised {
        return Err(Located::new(AutError::Count { promised, found }, at_header));
    }
    let mut warnings = Vec::new();
    if found as u64 > promised {
        warnings.push(Located::new(AutWarning::Transitions { promised, found }, at_header));
    }
    if (mentioned.count_ones(..) as u64) < states {
        warnings
            .push(Located::new(AutWarning::States { promised: states, found: mentioned.count_ones(..) }, at_header));
    }
    let (graph, _) = by_source(numbered, sources, edges, labels).reachable_from(initial as usize);
    Ok(Read { graph, convention, warnings })
}

fn by_source(states: usize, sources: Vec<u32>, mut edges: Vec<Edge>, labels: Labels) -> Graph {
    let mut offsets = vec![0; states + 1];
    for &source in &sources {
        offsets[source as usize + 1] += 1;
    }
    for state in 1..=states {
        offsets[state] += offsets[state - 1];
    }
    if !sources.is_sorted() {
        let mut next = offsets.clone();
        for (&source, edge) in sources.iter().zip(edges.clone()) {
            edges[next[source as usize]] = edge;
            next[source as usize] += 1;
        }
    }
    Graph { offsets, edges, states, labels }
}

fn unquoted(text: &str) -> &str {
    text.strip_prefix(['"', '“']).and_then(|inner| inner.strip_suffix(['"', '”'])).unwrap_or(text)
}

/// Writes a complete graph.
pub fn write(graph: &Graph, convention: Convention, out: &mut dyn Write) -> io::Result<()> {
    let labels = label::spell_all(&graph.labels, convention);
    writeln!(out, "des (0,{},{})", graph.transitions(), graph.states())?;
    for state in 0..graph.states() {
        for edge in graph.edges(state) {
            writeln!(out, "({state},\"{}\",{})", labels[edge.label.index()], edge.target)?;
        }
    }
    Ok(())
}
