//! How a program is written means nothing: not the names of its locals, its comments, its other strings or its layout.

use crate::harness::{Folder, example, for_random};
use crate::java::{finding, program};
use crate::naive::threads::Threads;

/// The words, literals and marks of a text, without its comments.
fn tokens(mut text: &str) -> Vec<&str> {
    const OPERATORS: &str = "=!<>&|+-*/%:";
    let mut found = Vec::new();
    while let Some(first) = text.trim_start().chars().next() {
        text = text.trim_start();
        let end_of = |within: &dyn Fn(char) -> bool| text.find(|c| !within(c)).unwrap_or(text.len());
        let length = match first {
            _ if text.starts_with("//") => end_of(&|c| c != '\n'),
            _ if text.starts_with("/*") => text.find("*/").unwrap() + 2,
            '"' | '\'' => text[1..].find(first).unwrap() + 2,
            _ if first.is_alphanumeric() || first == '_' => end_of(&|c| c.is_alphanumeric() || c == '_'),
            _ if OPERATORS.contains(first) => end_of(&|c| OPERATORS.contains(c)),
            _ => first.len_utf8(),
        };
        let (token, rest) = text.split_at(length);
        if !token.starts_with("//") && !token.starts_with("/*") {
            found.push(token);
        }
        text = rest;
    }
    found
}

/// The same program in other words. `own`, `turn0` and `turn1` are locals, and `"remark"` is a string that does not matter.
fn rewordings(text: &str) -> Vec<String> {
    let tokens = tokens(text);
    let reworded = |locals: [&str; 3], remark: &str| -> Vec<String> {
        let word = |token: &&str| match ["own", "turn0", "turn1"].iter().position(|local| local == token) {
            Some(at) => locals[at].to_owned(),
            None => if *token == "\"remark\"" { remark } else { token }.to_owned(),
        };
        tokens.iter().map(word).collect()
    };
    vec![
        tokens.join(" /* start, default new <T>[] = ++ instanceof class Thread :: */ "),
        reworded(["alive", "held", "k"], "\"the default start\"").join("\n"),
        reworded(["running", "v", "result"], "\"text_hash(x) instanceof $fault\"").join(" "),
        reworded(["when", "$", "\\u0069"], "\"race\"").join(" // start\n"),
    ]
}

/// The finding for `P.java`, which each rewording must share.
#[track_caller]
fn found_however_written(folder: &Folder, flags: &[&str]) -> String {
    let arguments = [&["P.java"], flags].concat();
    let expected = finding(folder, &arguments);
    for text in rewordings(&folder.read("P.java")) {
        assert_eq!(finding(folder.write("P.java", &text), &arguments), expected, "{text}");
    }
    expected
}

#[test]
fn rewording_an_example_or_a_random_program_keeps_its_verdict() {
    for entry in std::fs::read_dir(example("java")).unwrap() {
        let folder = Folder::new();
        folder.write("P.java", std::fs::read(entry.unwrap().path()).unwrap());
        assert_ne!(found_however_written(&folder, &[]), "unknown");
    }
    fn property(threads: Threads) {
        let (members, main) = threads.java();
        assert_ne!(found_however_written(&program(&members, &main), &["[b]_{a} ff"]), "unknown");
    }
    for_random(12, property as fn(Threads));
}

#[test]
fn the_language_is_read_from_its_tree() {
    let join = "static void join(Thread t) { try { t.join(); } catch (InterruptedException e) { } }";
    let blocks = format!(
        "{join} static int x; static int go() {{ Thread t = new Thread(() -> x = 1); t.start(); join(t); return 1; }}"
    );
    let touches = "static class W extends Thread { Thread other; synchronized void touch() { } public void run() { touch(); P.join(other); } }";
    for (members, main, flags, expected) in [
        ("", "switch (args.length + \"\") { case \"the default mode\": break; default: assert false; }", &[][..], "assertion"),
        ("", "String s = \"s\"; switch (s) { case \"t\" -> { } case null, default -> { assert false; } }", &[], "assertion"),
        ("", "Integer own = 2; switch (own) { case 1: break; default: assert false; }", &[], "assertion"),
        ("", "Character own = 'a'; switch (own) { case 'a': break; default: assert false; }", &[], "holds"),
        ("", "Integer own = 1 + new Random().nextInt(2); switch (own) { case 1: break; default: assert false; }", &["--reduce", "none"], "assertion"),
        (&format!("{blocks} static {{ go(); }}"), "", &[], "deadlock"),
        (&format!("{blocks} static int y = go();"), "", &[], "deadlock"),
        (&format!("{join} {touches}"), "W w = new W(); w.other = Thread.currentThread(); w.start(); w.join();", &["--allow-idle"], "deadlock"),
        ("", "new CyclicBarrier(2).await();", &["--allow-idle"], "deadlock"),
        ("", "new LinkedBlockingQueue<String>().take();", &["--allow-idle"], "holds"),
        ("", "Lock l = new ReentrantLock(); l.lock(); l.newCondition().await();", &["--allow-idle"], "holds"),
        ("", "int own = 0; System.out.println(\"go\"); if (own == 0) System.out.println(\"bad\"); System.exit(0);", &["[go]_{} [bad]_{} ff"], "formula"),
        ("", "Thread t = new Thread(() -> { }); Object own = t; synchronized (own) { t.start(); own.wait(); }", &[], "holds"),
        (
            "static <T> void nap(List<T> all, Thread t) throws Exception { synchronized (all.get(0)) { t.start(); all.get(0).wait(); } }",
            "Thread t = new Thread(() -> { }); nap(List.of(t), t);",
            &[],
            "holds",
        ),
        (
            "",
            "Object own = System.out, o = new Object(); new Thread(() -> { synchronized (o) { System.out.println(1); } }).start();
            synchronized (own) { synchronized (o) { } }",
            &[],
            "deadlock",
        ),
        ("class In { int n = 1; }", "P own = new P(); assert own.new In().n == 1;", &[], "holds"),
    ] {
        assert_eq!(found_however_written(&program(members, main), flags), expected, "{members} {main}");
    }
}

#[test]
fn unicode_escapes_are_translated_first() {
    let folder = program("", "int x = 0; // \\u000a x = 1;\n\\u0061ssert x == 0 : \"\\\\u0041\\u0042\";");
    folder.run(&["check", "P.java"]).ends(1).says("(\\u0041B) in main at P.java:4");
    program("", "int \\u0078 = 1; y = 2;").run(&["check", "P.java"]).ends(2).says("P.java:3:75");
}

#[test]
fn a_comment_does_not_hide_that_a_class_is_missing() {
    let folder = program("// The class Helper is beside this one.", "assert Helper.two() == 2;");
    folder.write("Helper.java", "class Helper { static int two() { return 2; } }");
    assert_eq!(finding(&folder, &["P.java"]), "holds");
}

#[test]
fn two_steps_that_are_alike_keep_their_own_lines() {
    let folder = program(
        "static int x; static volatile boolean on; static void never() { x = 1; }\nstatic void once() { x = 1; }",
        "if (on) never(); new Thread(() -> once()).start(); if (x == 0) on = true;",
    );
    let ran = folder.run(&["check", "P.java", "--races"]).ends(1).says("writes P.x at P.java:3");
    assert!(!ran.out.contains("P.java:2"), "{}", ran.out);
}
