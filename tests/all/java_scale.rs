//! Programs at the sizes that people write. Each must be decided in few states, and its nearest faulty twin must not hold.

use crate::harness::Folder;
use crate::java::{finding, program};

/// So many threads that run some statements, which may use `me`, and are joined.
fn joined(threads: usize, body: &str, after: &str) -> String {
    format!(
        "Thread[] all = new Thread[{threads}];
        for (int i = 0; i < all.length; i++) {{ int me = i; all[i] = new Thread(() -> {{ {body} }}); all[i].start(); }}
        for (Thread each : all) each.join(); {after}"
    )
}

#[track_caller]
fn within(states: usize, members: &str, main: &str) -> String {
    finding(&program(members, main), &["P.java", "--max-states", &states.to_string()])
}

#[test]
fn sums_commute_unless_one_is_looked_at() {
    let members = "static int n; static final Lock lock = new ReentrantLock(); static final AtomicInteger a = new AtomicInteger();";
    let often =
        |step: &str| joined(30, &format!("for (int k = 0; k < 100; k++) {{ {step} }}"), "assert n + a.get() == 3000;");
    for step in [
        "synchronized (P.class) { n++; }",
        "lock.lock(); try { n += 1; } finally { lock.unlock(); }",
        "a.incrementAndGet();",
    ] {
        assert_eq!(within(10, members, &often(step)), "holds", "{step}");
    }
    for (step, after) in [
        ("n++;", "assert n == 3;"),
        ("synchronized (new Object()) { n++; }", "assert n == 3;"),
        ("synchronized (P.class) { if (me == 1) n *= 2; else n++; }", "assert n != 4;"),
        ("if (a.incrementAndGet() == 1) n = me;", "assert n != 2;"),
        ("a.incrementAndGet(); if (me == 0) n = a.get();", "assert n != 2;"),
    ] {
        assert_eq!(within(5000, members, &joined(3, step, after)), "assertion", "{step}");
    }
}

#[test]
fn what_is_handed_on_by_a_join_a_latch_or_a_future_needs_no_interleaving() {
    let members = "static int[] squares = new int[40]; static CountDownLatch done = new CountDownLatch(40);";
    assert_eq!(within(10, members, &joined(40, "squares[me] = me * me;", "assert squares[39] == 1521;")), "holds");
    let counted = |threads: usize| {
        format!("for (int i = 0; i < {threads}; i++) {{ int me = i % 40; new Thread(() -> {{ if (me < 39) squares[me] = 1; done.countDown(); }}).start(); }}
            done.await(); assert squares[7] == 1;")
    };
    assert_eq!(within(10, members, &counted(40)), "holds");
    assert_eq!(within(200_000, members, &counted(41)), "assertion");
    let futures = "List<Future<Integer>> all = new ArrayList<>();
        for (int i = 0; i < 20; i++) { int n = i; FutureTask<Integer> task = new FutureTask<>(() -> n * n); all.add(task); new Thread(task).start(); }
        int sum = 0; for (Future<Integer> each : all) sum += each.get(); assert sum == 2470;";
    assert_eq!(within(10, "", futures), "holds");
}

#[test]
fn alike_threads_are_counted_whatever_their_names_and_delays() {
    let members = "static int inside; long delay;
        static synchronized void enter() { while (inside == 3) try { P.class.wait(); } catch (InterruptedException e) { } inside++; }
        static synchronized void leave() { assert inside-- <= 3; P.class.notifyAll(); }
        void work(String name) { enter(); try { Thread.sleep(delay); } catch (InterruptedException e) { } System.out.println(name); leave(); }";
    let main = "Thread[] all = new Thread[40];
        for (int i = 0; i < all.length; i++) { P own = new P(); own.delay = 10 * i; String name = \"w\" + i; all[i] = new Thread(() -> own.work(name)); all[i].start(); }
        for (Thread each : all) each.join();";
    assert_eq!(within(20_000, members, main), "holds");
    assert_eq!(within(20_000, members, &main.replace("10 * i", "380 - 10 * i")), "IllegalArgumentException");
}

#[test]
fn a_random_delay_that_is_added_to_a_variable_is_one_choice_unless_it_can_be_negative() {
    let members = "static final Random random = new Random(); static int n;
        static void rest(int least) { try { Thread.sleep(least + random.nextInt(500)); } catch (InterruptedException e) { } }";
    let rests = |least: i32| joined(4, &format!("for (int k = 0; k < 3; k++) {{ rest(k + {least}); n = me; }}"), "");
    assert_eq!(within(2000, members, &rests(0)), "holds");
    assert_eq!(within(2000, members, &rests(-1)), "IllegalArgumentException");
}

#[test]
fn an_interrupt_that_only_an_interrupt_leads_to_costs_nothing() {
    let members = "static final Semaphore seats = new Semaphore(3); static boolean flagged;";
    let work = |first: &str| {
        format!(
            "try {{ {first} seats.acquire(); seats.release(); }}
            catch (InterruptedException e) {{ Thread.currentThread().interrupt(); System.out.println(\"again\"); }}
            if (Thread.interrupted()) flagged = true;"
        )
    };
    let main = |threads: usize, first: &str| joined(threads, &work(first), "assert !flagged;");
    assert_eq!(within(5000, members, &main(30, "")), "holds");
    assert_eq!(program(members, &main(2, "")).verdicts(&["P.java", "never(\"again\")"]), ["holds"]);
    for first in [
        "all[0].interrupt();",
        "if (me == 1) throw new InterruptedException();",
        "if (me == 1) throw new InterruptedException(\"own\") { };",
        "java.util.function.Supplier<InterruptedException> make = InterruptedException::new; if (me == 1) throw make.get();",
    ] {
        assert_eq!(within(5000, members, &main(2, first)), "assertion", "{first}");
    }
}

#[test]
fn a_pool_has_many_alike_tasks() {
    let main = "ExecutorService pool = Executors.newFixedThreadPool(6); for (int i = 0; i < 300; i++) pool.submit(() -> { a.incrementAndGet(); });
        pool.shutdown(); pool.awaitTermination(1, TimeUnit.HOURS); assert a.get() == 300;";
    assert_eq!(within(5000, "static final AtomicInteger a = new AtomicInteger();", main), "holds");
}

#[test]
fn a_fair_lock_keeps_nobody_out_however_often_it_is_taken() {
    let members = "static final Lock lock = new ReentrantLock(true);";
    let often = joined(3, "for (int k = 0; k < 1000000; k++) { lock.lock(); lock.unlock(); }", "");
    assert_eq!(within(100_000, members, &often), "holds");
}

#[test]
fn a_pool_forgets_which_worker_had_which_task() {
    let main = "ExecutorService pool = Executors.newFixedThreadPool(4); List<Future<Integer>> all = new ArrayList<>();
        for (int i = 0; i < 20; i++) { int n = i; all.add(pool.submit(() -> n * n)); }
        int sum = 0; for (Future<Integer> each : all) sum += each.get(); pool.shutdown(); assert sum == 2470;";
    assert_eq!(within(2000, "", main), "holds");
}

#[test]
fn the_tasks_that_a_stopped_pool_gives_back_are_its_futures() {
    let main = "ExecutorService pool = Executors.newSingleThreadExecutor(); pool.submit(() -> { }); Object second = pool.submit(() -> { });
        for (Runnable left : pool.shutdownNow()) assert left != second;";
    assert_eq!(within(2000, "", main), "assertion");
}

#[test]
fn a_long_computation_on_cells_comes_to_the_same_whoever_can_reach_them() {
    let members = "static long total; static int[] shared = new int[8]; static Object[] kept = new Object[2]; static volatile int seen;";
    let work = |array: &str| {
        format!(
            "for (int i = 0; i < 3000; i++) {{ {array}[i & 7] += i % 5 - 2; total += {array}[i % 3]; kept[i & 1] = i % 3 == 0 ? null : {array}; }}"
        )
    };
    let (mut cells, mut total) = ([0; 8], 0);
    for turn in 0..3000 {
        cells[turn & 7] += turn as i64 % 5 - 2;
        total += cells[turn % 3];
    }
    for (before, array) in [("", "shared"), ("", "own"), ("new Thread(() -> seen = 1).start();", "own")] {
        let main = |total: i64| {
            format!("int[] own = new int[8]; {before} {} assert total == {total} && kept[1] == {array};", work(array))
        };
        assert_eq!(within(2000, members, &main(total)), "holds", "{before} {array}");
        assert_eq!(within(2000, members, &main(total + 1)), "assertion", "{before} {array}");
    }
    let watcher =
        "new Thread(() -> { assert shared[0] != 2500; }).start(); for (int i = 0; i < 3000; i++) shared[0] = i;";
    assert_eq!(within(50_000, members, watcher), "assertion");
}

#[test]
fn a_deep_fault_has_a_short_schedule_whose_repeats_are_folded() {
    let members = "static int n; static void add() {\nint seen = n;\nn = seen + 1;\n}";
    let folder = program(members, &joined(12, "for (int k = 0; k < 50; k++) add();", "assert n == 600;"));
    let ran = folder
        .run(&["check", "P.java", "--strategy", "walks"])
        .ends(1)
        .says("found on a random walk")
        .says("more times");
    assert!(ran.out.lines().count() < 60, "{}", ran.out);
    let steps = folder.results(&["P.java", "--strategy", "walks"]).remove(0);
    let threads: Vec<&serde_json::Value> =
        steps["trace"].as_array().unwrap().iter().map(|step| &step["thread"]).collect();
    assert!(threads.windows(2).filter(|pair| pair[0] != pair[1]).count() < 40);
}

#[test]
fn a_fault_at_the_end_of_a_long_computation_is_told_without_its_run() {
    let folder = program("", "int[] sum = {0}; for (int i = 0; i < 600000; i++) sum[0] += i % 7; assert sum[0] < 0;");
    folder.run(&["check", "P.java"]).ends(1).says("An assertion fails at P.java:3").says("is not shown");
}

#[test]
fn a_loop_without_a_step_is_cut_so_that_limits_hold_and_others_move() {
    let sum = |turns: &str| format!("long sum = 0; for (long i = 0; i < {turns}; i++) sum += i % 7; assert sum < 0;");
    program("", &sum("100000")).run(&["check", "P.java"]).ends(1).says("ends with AssertionError");
    assert_eq!(within(20, "", &sum("Long.MAX_VALUE")), "unknown");
    let beside = format!("new Thread(() -> {{ {} }}).start(); n = 1; assert n == 0;", sum("Long.MAX_VALUE"));
    assert_eq!(within(500, "static volatile int n;", &beside), "assertion");
}

#[test]
fn an_unknown_names_the_constant_and_keeps_smaller_instances_apart() {
    let check = |folder: &Folder| folder.results(&["P.java", "--max-states", "3000"]).remove(0);
    let members = "static final int N = 30, LIMIT = 99999; static volatile int last;";
    let main = |test: &str| {
        format!(
            "for (int i = 1; i <= N; i++) {{ int me = i; new Thread(() -> {{ last = last * 3 % 101 + me; assert {test}; }}).start(); }}"
        )
    };
    let result = check(&program(members, &main("last < LIMIT")));
    assert_eq!((&result["verdict"], &result["smaller"][0]["verdict"]), (&"unknown".into(), &"holds".into()));
    assert!(result["remarks"].to_string().contains("--set can lower P.N (now 30)\""), "{result}");
    let result = check(&program(members, &main("last < LIMIT && N != 3")));
    let expected = serde_json::json!([{"set": ["P.N=2"], "verdict": "holds"}, {"set": ["P.N=3"], "verdict": "fails", "kind": "assertion"}]);
    assert_eq!((&result["verdict"], &result["smaller"]), (&"unknown".into(), &expected));
    let literal = program(members, &main("last < LIMIT").replace("<= N", "<= 40"));
    literal
        .run(&["check", "P.java", "--max-states", "3000"])
        .ends(3)
        .says("lower the 40 at P.java:3")
        .says("for each 40, it holds");
    let total = program(
        members,
        &main("last < LIMIT").replace("<= N", "<= 40").replace("me = i;", "me = i; assert 40 == 2 * 20;"),
    );
    assert_eq!(check(&total).get("smaller"), None);
}
