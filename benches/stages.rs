//! Each stage by itself: `cargo bench --bench stages`.

use std::hint::black_box;
use std::sync::Arc;

use ccs_syntax::{Kind, Options, Sources, Spec, Text};
use criterion::Criterion;
use lts::{Budget, Explorer, Graph, Keep, Network, Relation};
use mucalc::{Flavour, Formula, Naming, Properties, Vocabulary};

const TAVERN: &str = include_str!("../examples/tavern.ccs");

fn parse(text: &str) -> Arc<Spec> {
    let mut sources = Sources::default();
    let file = sources.add("model", text.to_owned());
    let document = ccs_syntax::read(&mut sources, file, &Options::default(), &mut |_, _| Ok(None));
    Arc::new(document.and_then(|document| document.select(None)).expect("the model is valid").0)
}

fn explore(spec: &Arc<Spec>, keep: Keep) -> Graph {
    let mut explorer = Explorer::new(Network::new(spec.clone(), &Budget::unlimited()), keep);
    explorer.finish(&Budget::unlimited()).expect("the model is finite");
    explorer.take_graph()
}

/// A line of cells that pass on values below a bound, beside some parts that only make the states wide.
fn pipeline(cells: usize, values: usize, ballast: usize) -> Arc<Spec> {
    let definitions = format!(
        "Cell[k] := link(k)?x.link(k + 1)!x.Cell[k]\nIn := put?x:1..{values}.link(0)!x.In\nOut := link({cells})?x.get!x.Out"
    );
    parse(&format!(
        "{definitions}\nIdle[k] := idle(k)?.rest!.Idle[k]\n(In | Out | par (k : 0..{cells} - 1) Cell[k] | par (k : 1..{ballast}) Idle[k]) \\ {{link, idle}}"
    ))
}

fn main() {
    let (mut criterion, budget) = (Criterion::default().sample_size(20).configure_from_args(), Budget::unlimited());
    let tavern = parse(TAVERN);
    let graph = explore(&tavern, Keep::Edges);
    let rho = ["filling", "empty"].map(|name| (tavern.terms.find_name(name).expect("the tavern has it"), Kind::Output));
    let mut properties = Properties::default();
    let property =
        properties.read_formula(Text::new("AG <drinking>_{} tt"), Flavour::Standard).expect("the formula is valid");
    let formula = Formula::new(&properties, &property, &Vocabulary::of_spec(&tavern), Naming::Helpful, &mut Vec::new())
        .expect("its names are known");
    criterion.bench_function("parse", |timer| timer.iter(|| parse(black_box(TAVERN))));
    criterion.bench_function("rules", |timer| timer.iter(|| reducer::apply_rules(&tavern, &rho)));
    criterion.bench_function("explore", |timer| timer.iter(|| explore(&tavern, Keep::Edges)));
    criterion.bench_function("minimise", |timer| timer.iter(|| lts::minimise(&graph, Relation::Branching, &budget)));
    criterion.bench_function("check", |timer| timer.iter(|| formula.check(&graph, &budget)));
    for (name, spec) in [("explore values", pipeline(8, 2, 0)), ("explore wide", pipeline(8, 2, 200))] {
        criterion.bench_function(name, |timer| timer.iter(|| explore(&spec, Keep::Counts)));
    }
    criterion.final_summary();
}
