package java.util.concurrent;

interface Future<V> {
    V get();
    V get(long time, TimeUnit unit);
    boolean isDone();
    boolean isCancelled();
    boolean cancel(boolean mayInterrupt);
}

class FutureTask<V> implements Future<V>, Runnable {
    final Callable<V> task;
    // 0 until it is done; then 1 with a result, 2 with an exception, 3 if cancelled.
    volatile int state;
    volatile boolean claimed;
    volatile Thread runner;
    Object outcome;
    FutureTask(Callable<V> work) { task = work; }
    FutureTask(Runnable work, V result) {
        task = () -> {
            work.run();
            return result;
        };
    }
    void run() {
        boolean taken = $.update(claimed, true);
        if (taken) return;
        if ($.uses("cancel")) runner = $.thread();
        if (state != 0) return;
        int ended = 1;
        try {
            outcome = task.call();
        } catch (Throwable exception) {
            outcome = exception;
            ended = 2;
            // A failed assertion is a fault even if nobody asks for the result.
            if (exception instanceof AssertionError)
                $.signal("assertion", exception);
            else
                Thread.$swallowed(exception);
        }
        $finish(ended);
    }
    private boolean $finish(int how) {
        int old = $.update(state, $ == 0 ? how : $);
        return old == 0;
    }
    V get() {
        int how = $.uses("interrupt") ? state : 0;
        if (how == 0) how = $.awaitInterruptibly(state, $ != 0);
        if (how == 3) throw new CancellationException();
        if (how == 2) throw new ExecutionException((Throwable) outcome);
        return $.o("", outcome);
    }
    V get(long time, TimeUnit unit) {
        if (state == 0) {
            Thread.$checkInterrupt();
            throw new TimeoutException();
        }
        return get();
    }
    boolean isDone() { return state != 0; }
    boolean isCancelled() { return state == 3; }
    boolean cancel(boolean mayInterrupt) {
        $.enable("cancel");
        if (!$finish(3)) return false;
        Thread running = runner;
        if (mayInterrupt && running != null) running.interrupt();
        return true;
    }
}

interface Executor {
    void execute(Runnable task);
}

class ExecutorService implements Executor, AutoCloseable {
    static int $pools;
    // The most workers; 0 for a thread for each task.
    final int size;
    final ThreadFactory factory;
    // [whether it is shut down, the tasks that wait, the workers]
    volatile Object state = $.o("tuple", false, $.o("tuple"), $.o("tuple"));
    volatile boolean stopped;
    int pool, named;
    ExecutorService(int most, ThreadFactory threads) {
        size = most;
        factory = threads;
        int n = $.update($pools, $ + 1);
        pool = n + 1;
    }
    static boolean $shut(Object state) { return $.z("item", state, 0); }
    static Object $tasks(Object state) { return $.o("item", state, 1); }
    static Object $workers(Object state) { return $.o("item", state, 2); }
    static boolean $hasRoom(Object state, int most) { return most == 0 || $.i("size", $workers(state)) < most; }
    private Thread $worker(Runnable first) {
        Runnable work = () -> $work(first);
        return factory != null ? factory.newThread(work) : new Thread(work, "pool-" + pool + "-thread-" + ++named);
    }
    void execute(Runnable task) {
        Objects.requireNonNull(task);
        int most = size;
        // Null holds the place of a worker that is being made.
        Object old = $.update(state,
                $shut($)                 ? $
                        : $hasRoom($, most) ? $.o("replace_at", $, 2, $.o("with", $workers($), null))
                                            : $.o("replace_at", $, 1, $.o("append", $tasks($), task)));
        if ($shut(old)) throw new RejectedExecutionException();
        if (!$hasRoom(old, most)) return;
        Thread worker = $worker(task);
        $.update(state, $.o("replace_at", $, 2, $.o("with", $.o("without", $workers($), null), worker)));
        if ($.uses("interrupt") && stopped) worker.interrupt();
        worker.start();
    }
    @AwaitsWork
    private void $work(Runnable first) {
        boolean once = size == 0;
        for (Runnable task = first; task != null;) {
            try {
                task.run();
            } catch (Throwable exception) {
                Thread.$uncaught(exception);
            }
            Object old = $.update(state, once || $shut($) || $.i("size", $tasks($)) > 0,
                    $.i("size", $tasks($)) > 0 ? $.o("replace_at", $, 1, $.o("remove_at", $tasks($), 0))
                                               : $.o("replace_at", $, 2, $.o("without", $workers($), $.thread())));
            task = $.i("size", $tasks(old)) > 0 ? $.o("item", $tasks(old), 0) : null;
            if (Thread.interrupted() && stopped) $.thread().interrupted = true;
        }
    }
    <T> Future<T> submit(Callable<T> task) {
        FutureTask<T> future = new FutureTask<>(task);
        execute(future);
        return future;
    }
    <T> Future<T> submit(Runnable task, T result) {
        FutureTask<T> future = new FutureTask<>(task, result);
        execute(future);
        return future;
    }
    Future<?> submit(Runnable task) { return submit(task, null); }
    <T> List<Future<T>> invokeAll(Collection<Callable<T>> tasks) {
        List<Future<T>> all = new ArrayList<>();
        for (Callable<T> task : tasks) all.add(submit(task));
        for (Future<T> future : all) try {
                future.get();
            } catch (ExecutionException | CancellationException e) {
            }
        return all;
    }
    void shutdown() {
        $.update(state, $.o("replace_at", $, 0, true));
    }
    List<Runnable> shutdownNow() {
        stopped = true;
        Object old = $.update(state, $.o("tuple", true, $.o("tuple"), $workers($)));
        for (int at = 0; at < $.i("size", $workers(old)); at++) {
            Thread worker = $.o("item", $workers(old), at);
            if (worker != null) worker.interrupt();
        }
        return new ArrayList<Runnable>().$holding($tasks(old));
    }
    boolean isShutdown() { return $shut(state); }
    static boolean $ended(Object state) { return $shut(state) && $.i("size", $workers(state)) == 0; }
    boolean isTerminated() { return $ended(state); }
    boolean awaitTermination(long time, TimeUnit unit) {
        // Programs write a long time to mean "for ever".
        if (time < TimeUnit.MINUTES.$nanos() / unit.$nanos() || !isShutdown()) {
            Thread.$checkInterrupt();
            return isTerminated();
        }
        $.assume("awaitTermination of a minute or more does not time out");
        $.awaitInterruptibly(state, $ended($));
        return true;
    }
    void close() {
        shutdown();
        $.await(state, $ended($));
    }
}

final class Executors {
    static ExecutorService newFixedThreadPool(int size) { return newFixedThreadPool(size, null); }
    static ExecutorService newFixedThreadPool(int size, ThreadFactory factory) {
        if (size <= 0) throw new IllegalArgumentException();
        return new ExecutorService(size, factory);
    }
    static ExecutorService newSingleThreadExecutor() { return newFixedThreadPool(1); }
    static ExecutorService newCachedThreadPool() {
        $.assume("a cached pool gives each task a new thread");
        return new ExecutorService(0, null);
    }
    static ExecutorService newVirtualThreadPerTaskExecutor() {
        return new ExecutorService(0, Thread.ofVirtual().factory());
    }
}
