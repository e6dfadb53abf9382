//! What the Java examples come to, word for word. After a change that is meant, `INSTA_UPDATE=always` rewrites them.

use crate::harness::{Folder, example};

const EXAMPLES: [&str; 8] =
    ["Adders", "Bank", "Cubbyhole", "LostResume", "Philosophers", "StopAndJoin", "Tavern", "TavernFixed"];

/// A folder with one example as `P.java`, so that no path shows.
fn with_example(name: &str) -> Folder {
    let folder = Folder::new();
    folder.write("P.java", std::fs::read(example(&format!("java/{name}.java"))).unwrap());
    folder
}

#[test]
fn verdicts() {
    for name in EXAMPLES {
        let ran = with_example(name).run(&["check", "P.java", "--deadlock", "--races"]);
        insta::assert_snapshot!(name.to_lowercase(), ran.err + &ran.out);
    }
}

#[test]
fn graphs() {
    let mut sizes = String::new();
    // Each order in which the philosophers print is a state, which is too many for a test.
    for name in EXAMPLES.into_iter().filter(|&name| name != "Philosophers") {
        let folder = with_example(name);
        let [branching, weak] = ["div-branching", "weak"].map(|kept| folder.size(&["P.java", "--minimize", kept]));
        sizes += &format!("{name}: {branching:?} up to div-branching, {weak:?} up to weak bisimulation\n");
    }
    insta::assert_snapshot!(sizes);
}
