//! The CCS of a program is readable, is what is searched, and is what is exported.

use crate::harness::{Folder, example};
use crate::java::{finding, program};

fn without_comments(text: &str) -> usize {
    text.lines().filter(|line| !line.starts_with('#')).map(str::len).sum()
}

#[test]
fn the_tavern_is_a_few_processes_that_the_rules_shrink() {
    let folder = Folder::new();
    let tavern = example("java/Tavern.java");
    folder.run(&["translate", &tavern, "-o", "whole.ccs"]).ends(0);
    insta::assert_snapshot!("tavern", folder.read("whole.ccs"));
    folder.run(&["reduce", &tavern, "--rho", "filling,empty", "-o", "reduced.ccs"]).ends(0);
    assert!(without_comments(&folder.read("reduced.ccs")) < without_comments(&folder.read("whole.ccs")));
    assert!(folder.size(&["reduced.ccs"]) < folder.size(&["whole.ccs"]));
    folder.run(&["compare", "whole.ccs", "reduced.ccs", "--equiv", "rho", "--rho", "filling,empty"]).ends(0);
    folder
        .run(&[
            "export",
            &tavern,
            "--to",
            "cwb-nc",
            "--formula",
            "[filling]_{} [filling]_{empty} ff",
            "-o",
            "small.ccs",
        ])
        .ends(0);
    assert!(folder.read("small.ccs").contains("| LOCK"));
    assert_eq!(folder.verdicts(&["small.ccs", "--props", "small.mu"]), ["fails"]);
}

#[test]
fn an_export_grows_with_the_threads_and_not_with_their_states() {
    let folder = program(
        "static final int COUNT = 2;",
        "Object[] forks = new Object[COUNT]; for (int n = 0; n < COUNT; n++) forks[n] = new Object();
        for (int n = 0; n < COUNT; n++) { Object left = forks[n], right = forks[(n + 1) % COUNT];
        new Thread(() -> { while (true) synchronized (left) { synchronized (right) { System.out.println(\"eat\"); } } }).start(); }",
    );
    for tool in ["cwb-nc", "caal", "mcrl2", "promela"] {
        let [small, large] = ["COUNT=6", "COUNT=24"].map(|count| {
            let ran = folder.run(&["export", "P.java", "--set", count, "--to", tool]).ends(0);
            assert_eq!(ran.err, "");
            ran.out.len()
        });
        assert!(large < 5 * small, "{tool}: {small} and {large} bytes");
    }
}

#[test]
fn only_a_program_without_fixed_objects_is_exported_as_a_graph() {
    let cell = "static volatile P last; int n;";
    let folder = program(
        cell,
        "new Thread(() -> { while (true) last = new P(); }).start(); while (last == null) { } System.out.println(\"a\");",
    );
    folder.run(&["export", "P.java", "--to", "cwb-nc", "-o", "p.ccs"]).ends(0).says("as a graph").says("at P.java:3");
    assert_eq!(finding(&folder, &["p.ccs", "<a>_{} tt"]), "holds");
    folder.run(&["translate", "P.java"]).ends(0).says("par (o : *) OBJECT[o]");
    let folder =
        program(cell, "while (true) { P own = new P(); own.n = 1; if (own.n == 1) System.out.println(\"a\"); }");
    folder.run(&["translate", "P.java"]).ends(0).says("Main := a!.Main");
}

#[test]
fn an_export_is_refused_if_a_run_leaves_the_model() {
    let folder = program("", "List<Integer> l = new ArrayList<>(); new Thread(() -> l.add(1)).start(); l.add(2);");
    folder.run(&["export", "P.java", "--to", "cwb-nc"]).ends(3).says("not thread-safe");
}

#[test]
fn the_library_and_computed_references_specialise_to_the_searched_graph() {
    let say = "static void say(Object line) { System.out.println(line); } static volatile int at; static volatile P chosen; int n;";
    for main in [
        "int[] a = new int[3]; new Thread(() -> { at = 2; a[1] = 5; }).start(); a[at] += 1; say(a[0] + \" \" + a[2]);",
        "P p = new P(), q = new P(); chosen = p; new Thread(() -> { chosen = q; synchronized (p) { say(p.n + q.n); } }).start();
         P own = chosen; synchronized (own) { own.n = 1; say(\"in\"); own.n = 0; }",
        "Object m = new Object(); Thread t = new Thread(() -> { synchronized (m) { try { m.wait(); say(\"woken\"); }
         catch (InterruptedException e) { say(\"interrupted\"); } } }); t.start(); t.interrupt(); synchronized (m) { m.notify(); }",
        "Lock l = new ReentrantLock(); Condition c = l.newCondition();
         new Thread(() -> { l.lock(); at = 1; c.signal(); l.unlock(); }).start(); l.lock(); if (at == 0) c.await(); say(at); l.unlock();",
        "ExecutorService pool = Executors.newFixedThreadPool(1); Future<Integer> f = pool.submit(() -> at++); at = 4; say(f.get()); pool.shutdown();",
        "BlockingQueue<Integer> q = new ArrayBlockingQueue<>(1); new Thread(() -> { q.offer(1); q.offer(2); }).start(); say(q.take());",
        "Thread t = new Thread(() -> say(\"late\")); t.setDaemon(true); t.start();",
        "int n = new Random().nextInt(3); new Thread(() -> say(\"got \" + n)).start(); say(n);",
        "Object m = new Object(); synchronized (m) { new Thread(() -> { synchronized (m) { say(\"in\"); } }).start(); while (true) say(\"a\"); }",
        "class A extends Thread { public void run() { P own = new P(); own.n++; say(own.n); } } class B extends A { } new A().start(); new B().start();",
        "List<Thread> all = new ArrayList<>(); for (int n = 0; n < 2; n++) all.add(new Thread(() -> at++));
         for (Thread t : all) t.start(); for (Thread t : all) t.join(); say(at);",
    ] {
        let folder = program(say, main);
        folder.run(&["export", "P.java", "--to", "cwb-nc"]).ends(0);
        folder.run(&["lts", "P.java", "-o", "printed.aut"]).ends(0);
        let compared = folder.run(&["compare", "P.java", "printed.aut", "--equiv", "div-branching"]);
        assert_eq!(compared.status, 0, "{main}\n{compared:?}");
    }
}

#[test]
fn the_intermediate_form_and_the_plans_can_be_shown() {
    let tavern = example("java/Tavern.java");
    Folder::new().run(&["translate", &tavern, "--dump-ir"]).ends(0).says("Tavern.fill(this%0):").says("acquire");
    let logged = Folder::new().run(&["check", &tavern, "-v"]).ends(0).says("searching with [Chains");
    assert_eq!(logged.out, Folder::new().run(&["check", &tavern]).out);
}

#[test]
fn a_condition_keeps_the_locks_known_and_workers_that_start_workers_are_left_open() {
    let queue = "static Lock l = new ReentrantLock(); static Condition c = l.newCondition(); static int n;
        static void change(int from) { l.lock(); try { while (n != from) c.awaitUninterruptibly(); n = 1 - from; c.signal(); } finally { l.unlock(); } }";
    let main =
        "new Thread(() -> { for (int i = 0; i < 3; i++) change(0); }).start(); for (int i = 0; i < 3; i++) change(1);";
    assert_eq!(program(queue, main).run(&["export", "P.java", "--to", "cwb-nc"]).ends(0).err, "");
    let main =
        "ExecutorService pool = Executors.newFixedThreadPool(1); pool.submit(() -> pool.submit(() -> 1).get()).get();";
    program("", main).run(&["translate", "P.java", "-v"]).ends(0).says("is left open");
}

#[test]
fn an_open_program_with_few_objects_is_still_exported_as_processes() {
    let members = "static volatile int depth = 2; static int down(int n) { return n == 0 ? 0 : 1 + down(n - 1); }";
    let folder =
        program(members, "new Thread(() -> depth = 1).start(); if (down(depth) == 2) System.out.println(\"two\");");
    let ran = folder.run(&["export", "P.java", "--to", "cwb-nc", "-o", "p.ccs"]).ends(0);
    assert!(!ran.err.contains("as a graph") && folder.read("p.ccs").contains('|'), "{ran:?}");
    assert_eq!(finding(&folder, &["p.ccs", "<two>_{} tt"]), "holds");
}

#[test]
fn a_formula_that_counts_steps_has_the_verdict_of_the_printed_ccs() {
    let folder = program("static int x;", "new Thread(() -> x = 1).start(); if (x == 1) System.out.println(\"a\");");
    folder.run(&["translate", "P.java", "-o", "p.ccs"]).ends(0);
    let formulae: Vec<String> = (0..8).map(|steps| format!("{}<'a>tt", "<t>".repeat(steps))).collect();
    let [direct, printed] = ["P.java", "p.ccs"].map(|file| {
        folder.verdicts(&[file].into_iter().chain(formulae.iter().map(String::as_str)).collect::<Vec<_>>())
    });
    assert_eq!(direct, printed);
    assert!(direct.contains(&"holds".to_owned()) && direct.contains(&"fails".to_owned()), "{direct:?}");
}
