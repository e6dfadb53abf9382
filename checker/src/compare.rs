//! Compares two systems, and says how they differ in a way that `check` confirms.

use std::collections::BTreeMap;
use std::sync::Arc;

use ccs_syntax::{Action, Text, deeper};
use lts::aut::Form;
use lts::{Budget, Difference, Distinction, Graph, Relation, Test, is_simulated, missing_trace};
use mucalc::{ActionSet, Flavour, Formula, Naming, Properties};

use crate::graphs::graph;
use crate::message::Failure;
use crate::model::Model;
use crate::outcome::Outcome;

/// A formula longer than this explains nothing.
const LONGEST_FORMULA: usize = 20_000;

/// How two systems compare.
#[derive(Clone, Debug, Default)]
pub struct Comparison {
    /// Whether the relation holds.
    pub equivalent: bool,
    /// A formula that holds for the first and fails for the second.
    pub formula: Option<String>,
    /// A sequence of actions that only one has, and whether that is the first.
    pub trace: Option<(Vec<String>, bool)>,
}

/// Decides whether two systems are related, with all but `rho` hidden.
pub fn compare(
    models: [&Model; 2],
    rho: Option<&ActionSet>,
    relation: Relation,
    budget: &Budget,
) -> Result<Comparison, Failure> {
    let mut graphs = [graph(models[0], rho, Some(relation), budget)?, graph(models[1], rho, Some(relation), budget)?];
    let is_pseuco = |model: &Model| model.vocabulary.dialect() == Some(ccs_syntax::Dialect::Pseuco);
    if !models.into_iter().all(is_pseuco) {
        merge_homographs(&mut graphs);
    }
    let Some(Difference { trace, formula }) = lts::compare(&graphs[0], &graphs[1], relation, budget)? else {
        return Ok(Comparison { equivalent: true, ..Comparison::default() });
    };
    let tau = if models[0].tau() == models[1].tau() { models[0].tau() } else { "τ" };
    let visible: ccs_syntax::Interner<String> =
        graphs.iter().flat_map(|graph| graph.labels.iter().skip(1)).map(spell).collect();
    let visible = visible.into_iter().collect::<Vec<_>>().join(",");
    let writer = Writer {
        relation,
        internal: if rho.is_some() { format!("-{visible}") } else { tau.to_owned() },
        hides: rho.is_some(),
        // A selective modality may name only what the system has.
        selective: (graphs[0].labels.count() == graphs[1].labels.count()
            && visible.split(',').count() + 1 == graphs[0].labels.count())
        .then_some(visible),
    };
    let from_trace = trace.as_ref().map(|(actions, in_first)| {
        let mut tests = vec![Test::All(Vec::new())];
        actions.iter().rev().for_each(|action| tests.push(Test::Step(action.clone(), tests.len() - 1)));
        tests.extend((!in_first).then_some(Test::Not(actions.len())));
        tests
    });
    let mut texts: Vec<String> =
        [formula, from_trace].iter().flatten().filter_map(|tests| writer.write(tests)).collect();
    texts.sort_by_key(String::len);
    let confirmed =
        |text: &String| (0..2).all(|side| holds(text, models[side], &graphs[side], budget) == Some(side == 0));
    let trace = trace.map(|(actions, in_first)| (actions.iter().map(Action::to_string).collect(), in_first));
    Ok(Comparison { equivalent: false, formula: texts.into_iter().find(confirmed), trace })
}

/// How an action is written, up to the blanks and the order of parts that other tools' labels are free in.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Written {
    Text(String),
    Form(Form),
}

impl Written {
    fn of(action: &Action) -> Self {
        let text = action.to_string();
        Form::read(&text).filter(|_| action.value.is_none()).map_or(Written::Text(text), Written::Form)
    }
}

/// Makes one action of those that are written alike, unless both graphs tell them apart. One notation may lack what the other
/// has: pseuCo's bare `a` is `a` everywhere else, and a program that prints `f(1)` has no indexes.
fn merge_homographs(graphs: &mut [Arc<Graph>; 2]) {
    let mut written: BTreeMap<Written, [Vec<Action>; 2]> = BTreeMap::new();
    for (side, graph) in graphs.iter().enumerate() {
        for action in graph.labels.iter().filter(|action| !action.is_tau()) {
            written.entry(Written::of(action)).or_default()[side].push(action.clone());
        }
    }
    let mut merged: BTreeMap<Action, Action> = BTreeMap::new();
    for [first, second] in written.into_values().filter(|[first, second]| first.len() == 1 || second.len() == 1) {
        let mut alike = [first, second].concat();
        alike.sort();
        merged.extend(alike.iter().filter(|&other| *other != alike[0]).map(|other| (other.clone(), alike[0].clone())));
    }
    if !merged.is_empty() {
        for graph in graphs {
            *graph = Arc::new(graph.renamed(|action| merged.get(action).unwrap_or(action).clone()));
        }
    }
}

/// The verdict that `check` gives on a text.
fn holds(text: &str, model: &Model, graph: &Graph, budget: &Budget) -> Option<bool> {
    let mut properties = Properties::default();
    let property = properties.read_formula(Text::new(text), Flavour::Standard).ok()?;
    let formula = Formula::new(&properties, &property, &model.vocabulary, Naming::Helpful, &mut Vec::new()).ok()?;
    Some(formula.check(graph, budget).ok()??.holds)
}

/// An action as a formula names it.
fn spell(action: &Action) -> String {
    let plain = action.name.chars().all(|c| c.is_alphanumeric() || "_'-#^$".contains(c))
        && action.name.starts_with(|c: char| c.is_alphabetic() || "_$".contains(c));
    if plain { action.to_string() } else { ccs_syntax::Value::from(&*action.to_string()).to_string() }
}

struct Writer {
    relation: Relation,
    /// The list of actions that count as internal.
    internal: String,
    hides: bool,
    /// The list of all visible actions, if both systems have them all.
    selective: Option<String>,
}

impl Writer {
    fn write(&self, tests: &Distinction) -> Option<String> {
        let mut text = String::new();
        self.test(tests, tests.len() - 1, false, false, &mut text)?;
        Some(text)
    }

    /// Writes a test or its negation, in parentheses if it is an `operand` that needs them.
    fn test(&self, tests: &Distinction, at: usize, negated: bool, operand: bool, text: &mut String) -> Option<()> {
        (text.len() < LONGEST_FORMULA).then_some(())?;
        let (and, or, least, greatest) =
            if negated { ("\\/", "/\\", "max", "min") } else { ("/\\", "\\/", "min", "max") };
        let step = |list: &str| if negated { format!("[{list}]") } else { format!("<{list}>") };
        let (idle, x) = (step(&self.internal), format!("X{at}"));
        let is_true = |test: usize| matches!(&tests[test], Test::All(parts) if parts.is_empty());
        let weak = self.relation.kept_by() != lts::Equivalence::Strong;
        // A zero character marks the places of the operands.
        let (pattern, parts): (String, Vec<usize>) = match &tests[at] {
            Test::Not(part) => return deeper(|| self.test(tests, *part, !negated, operand, text)),
            Test::All(parts) if parts.is_empty() => (if negated { "ff" } else { "tt" }.to_owned(), Vec::new()),
            Test::All(parts) => (format!("({})", vec!["\0"; parts.len()].join(&format!(" {and} "))), parts.clone()),
            Test::Step(action, then) => {
                let list = if action.is_tau() { self.internal.clone() } else { spell(action) };
                let settle = format!("({least} Y{at} = \0 {or} {idle}Y{at})");
                let pattern = match (&self.selective, self.relation) {
                    _ if !weak => format!("{}\0", step(&list)),
                    _ if action.is_tau() => settle,
                    (Some(visible), Relation::Rho) => format!("{}_{{{visible}}} \0", step(&list)),
                    (_, relation) if !self.hides && relation != Relation::Rho => format!("{}\0", step(&step(&list))),
                    (_, Relation::Weak) if !is_true(*then) => {
                        format!("({least} {x} = {}{settle} {or} {idle}{x})", step(&list))
                    }
                    _ => format!("({least} {x} = {}\0 {or} {idle}{x})", step(&list)),
                };
                (pattern, vec![*then])
            }
            Test::Until(stay, action, then) => {
                let goal = if action.is_tau() { "\0".to_owned() } else { format!("{}\0", step(&spell(action))) };
                match (is_true(*stay), action.is_tau()) {
                    (true, _) => (format!("({least} {x} = {goal} {or} {idle}{x})"), vec![*then]),
                    (false, true) => (format!("({least} {x} = {goal} {or} (\0 {and} {idle}{x}))"), vec![*then, *stay]),
                    (false, false) => (format!("({least} {x} = \0 {and} ({goal} {or} {idle}{x}))"), vec![*stay, *then]),
                }
            }
            Test::Diverges(stay) if is_true(*stay) => (format!("({greatest} {x} = {idle}{x})"), Vec::new()),
            Test::Diverges(stay) => (format!("({greatest} {x} = \0 {and} {idle}{x})"), vec![*stay]),
        };
        let bare = pattern
            .strip_prefix('(')
            .and_then(|inner| inner.strip_suffix(')'))
            .filter(|_| !operand)
            .unwrap_or(&pattern);
        for (position, piece) in bare.split('\0').enumerate() {
            text.push_str(piece);
            parts.get(position).map_or(Some(()), |&part| deeper(|| self.test(tests, part, negated, true, text)))?;
        }
        Some(())
    }
}

/// A relation that a CAAL project can store.
#[derive(Clone, Copy, Debug)]
pub enum Likeness {
    /// They are equivalent.
    Equivalent(Relation),
    /// With whether it is weak.
    TracesIncluded(bool),
    /// With whether it is weak, and whether it must hold both ways.
    Simulated(bool, bool),
}

impl Likeness {
    /// The relation that a CAAL project means by the class of a property.
    pub fn of_caal(class: &str, weak: bool) -> Option<Likeness> {
        Some(match class {
            "Bisimulation" => Likeness::Equivalent(if weak { Relation::Weak } else { Relation::Strong }),
            "TraceEquivalence" => Likeness::Equivalent(if weak { Relation::WeakTrace } else { Relation::Trace }),
            "TraceInclusion" => Likeness::TracesIncluded(weak),
            "Simulation" | "SimulationEquivalence" => Likeness::Simulated(weak, class != "Simulation"),
            _ => return None,
        })
    }

    /// The words between the names of two systems that are so related.
    pub fn phrase(self) -> &'static str {
        match self {
            Likeness::Equivalent(Relation::Strong) => "is strongly bisimilar to",
            Likeness::Equivalent(Relation::Branching) => "is branching bisimilar to",
            Likeness::Equivalent(Relation::DivergentBranching) => "is branching bisimilar, with divergence, to",
            Likeness::Equivalent(Relation::Weak) => "is weakly bisimilar to",
            Likeness::Equivalent(Relation::Rho) => "is rho-equivalent to",
            Likeness::Equivalent(Relation::Trace) => "is trace equivalent to",
            Likeness::Equivalent(_) => "is weakly trace equivalent to",
            Likeness::TracesIncluded(false) => "is trace included in",
            Likeness::TracesIncluded(true) => "is weakly trace included in",
            Likeness::Simulated(false, false) => "is simulated by",
            Likeness::Simulated(true, false) => "is weakly simulated by",
            Likeness::Simulated(false, true) => "is simulation equivalent to",
            Likeness::Simulated(true, true) => "is weakly simulation equivalent to",
        }
    }

    pub(crate) fn decide(
        self,
        first: &Model,
        second: &Model,
        outcome: &mut Outcome,
        budget: &Budget,
    ) -> Result<(), Failure> {
        let graphs = |weak: bool| {
            let relation = Some(if weak { Relation::Branching } else { Relation::Strong });
            Ok::<_, Failure>((graph(first, None, relation, budget)?, graph(second, None, relation, budget)?))
        };
        let comparison = match self {
            Likeness::Equivalent(relation) => compare([first, second], None, relation, budget)?,
            Likeness::TracesIncluded(weak) => {
                let trace =
                    graphs(weak).and_then(|(first, second)| Ok(missing_trace(&first, &second, weak, budget)?))?;
                let trace = trace.map(|actions| (actions.iter().map(Action::to_string).collect(), true));
                Comparison { equivalent: trace.is_none(), formula: None, trace }
            }
            Likeness::Simulated(weak, both_ways) => {
                let (first, second) = graphs(weak)?;
                let equivalent = is_simulated(&first, &second, weak, budget)?
                    && (!both_ways || is_simulated(&second, &first, weak, budget)?);
                Comparison { equivalent, ..Comparison::default() }
            }
        };
        outcome.decide(comparison.equivalent);
        outcome.remarks.extend(comparison.sentences(["the first", "the second"]).into_iter().map(|text| (0, text)));
        Ok(())
    }
}

impl Comparison {
    /// How the two differ.
    pub fn sentences(&self, names: [&str; 2]) -> Vec<String> {
        let trace = self.trace.as_ref().map(|(actions, in_first)| {
            let mut shown = actions.clone();
            if shown.len() > 60 {
                shown.splice(25..shown.len() - 25, [format!("... {} more ...", actions.len() - 50)]);
            }
            format!("Only {} can do: {}", names[usize::from(!in_first)], shown.join(", "))
        });
        let formula = self
            .formula
            .as_ref()
            .map(|formula| format!("This holds for {} and fails for {}: {formula}", names[0], names[1]));
        trace.into_iter().chain(formula).collect()
    }
}
