package java.util.concurrent;

interface Callable<V> {
    V call();
}
interface ThreadFactory {
    Thread newThread(Runnable task);
}
class ExecutionException extends Exception {
    ExecutionException(Throwable cause) { super(cause); }
}
class TimeoutException extends Exception {
    TimeoutException() {}
    TimeoutException(String message) { super(message); }
}
class BrokenBarrierException extends Exception {}
class CancellationException extends IllegalStateException {}
class RejectedExecutionException extends RuntimeException {}

final class TimeUnit {
    static final TimeUnit NANOSECONDS = $.value(1L), MICROSECONDS = $.value(1000L), MILLISECONDS = $.value(1000000L),
                          SECONDS = $.value(1000000000L), MINUTES = $.value(60000000000L),
                          HOURS = $.value(3600000000000L), DAYS = $.value(86400000000000L);
    private long $nanos() { return $.l("item", this, 2); }
    void sleep(long time) { Thread.sleep(time); }
    long convert(long time, TimeUnit unit) {
        return unit.$nanos() >= $nanos() ? time * $.l("quotient", unit.$nanos(), $nanos())
                                         : $.l("quotient", time, $.l("quotient", $nanos(), unit.$nanos()));
    }
    long toNanos(long time) { return NANOSECONDS.convert(time, this); }
    long toMillis(long time) { return MILLISECONDS.convert(time, this); }
    long toSeconds(long time) { return SECONDS.convert(time, this); }
}

final class ThreadLocalRandom extends Random {
    static ThreadLocalRandom current() { return $.value(); }
}

class Semaphore {
    volatile int permits;
    // For a fair one, the threads that wait, in order; otherwise null.
    volatile Object queue;
    final boolean fair;
    Semaphore(int initial) {
        permits = initial;
        fair = false;
    }
    Semaphore(int initial, boolean inOrder) {
        $.enable("fair");
        permits = initial;
        fair = inOrder;
        queue = $.o("tuple");
    }
    private void $acquire(int count, boolean interruptible) {
        if (count < 0) throw new IllegalArgumentException();
        boolean queues = $.uses("fair") && fair;
        if (queues) {
            Object all = $.update(queue, $.o("append", $, $.thread()));
        }
        try {
            if (queues && interruptible)
                $.awaitInterruptibly(queue, $.o("item", $, 0) == $.thread());
            else if (queues)
                $.await(queue, $.o("item", $, 0) == $.thread());
            if (interruptible)
                $.updateInterruptibly(permits, $ >= count, $ - count);
            else
                $.update(permits, $ >= count, $ - count);
        } finally {
            if (queues) {
                $.update(queue, $.o("without", $, $.thread()));
            }
        }
    }
    final void acquire() { $acquire(1, true); }
    final void acquire(int count) { $acquire(count, true); }
    final void acquireUninterruptibly() { $acquire(1, false); }
    final void acquireUninterruptibly(int count) { $acquire(count, false); }
    final boolean tryAcquire() { return tryAcquire(1); }
    final boolean tryAcquire(int count) {
        int old = $.update(permits, $ >= count ? $ - count : $);
        return old >= count;
    }
    final boolean tryAcquire(long time, TimeUnit unit) { return tryAcquire(1, time, unit); }
    final boolean tryAcquire(int count, long time, TimeUnit unit) {
        Thread.$checkInterrupt();
        return tryAcquire(count);
    }
    final void release() { release(1); }
    final void release(int count) {
        if (count < 0) throw new IllegalArgumentException();
        $.update(permits, $ + count);
    }
    final int availablePermits() { return permits; }
    final int drainPermits() {
        return $.update(permits, 0);
    }
}

class CountDownLatch {
    volatile int count;
    CountDownLatch(int initial) {
        if (initial < 0) throw new IllegalArgumentException("count < 0");
        count = initial;
    }
    final void countDown() {
        $.update(count, $ > 0 ? $ - 1 : 0);
    }
    final void await() { $.awaitInterruptibly(count, $ == 0); }
    final boolean await(long time, TimeUnit unit) {
        Thread.$checkInterrupt();
        return count == 0;
    }
    final long getCount() { return count; }
}

class CyclicBarrier {
    final int parties;
    final Runnable action;
    // The threads that wait; null while the barrier is broken. A thread is let through by being moved to `passed`.
    Object waiting = $.o("tuple"), passed = $.o("tuple"), failed = $.o("tuple");
    final Object monitor = new Object();
    CyclicBarrier(int count) { this(count, null); }
    CyclicBarrier(int count, Runnable whenAllThere) {
        if (count <= 0) throw new IllegalArgumentException();
        parties = count;
        action = whenAllThere;
    }
    private void $open(boolean success) {
        for (int at = 0; waiting != null && at < $.i("size", waiting); at++) {
            if (success)
                passed = $.o("with", passed, $.o("item", waiting, at));
            else
                failed = $.o("with", failed, $.o("item", waiting, at));
        }
        waiting = success ? $.o("tuple") : null;
        monitor.notifyAll();
    }
    private int $await(boolean timed) {
        Thread self = $.thread();
        synchronized (monitor) {
            if (waiting == null) throw new BrokenBarrierException();
            int index = parties - 1 - $.i("size", waiting);
            try {
                Thread.$checkInterrupt();
                if (index == 0) {
                    if (action != null) action.run();
                    $open(true);
                    return 0;
                }
                waiting = $.o("with", waiting, self);
                while (!$.z("contains", passed, self) && !$.z("contains", failed, self)) {
                    monitor.$wait(timed);
                    if (timed && waiting != null && $.z("contains", waiting, self)) throw new TimeoutException();
                }
            } catch (Throwable e) {
                if (index == 0 || !$.z("contains", passed, self) && !$.z("contains", failed, self)) {
                    $open(false);
                    failed = $.o("without", failed, self);
                    throw e;
                }
                self.interrupted = true;
            }
            if ($.z("contains", failed, self)) {
                failed = $.o("without", failed, self);
                throw new BrokenBarrierException();
            }
            passed = $.o("without", passed, self);
            return index;
        }
    }
    int await() { return $await(false); }
    int await(long time, TimeUnit unit) { return $await(true); }
    void reset() {
        synchronized (monitor) {
            $open(false);
            waiting = $.o("tuple");
        }
    }
    boolean isBroken() {
        synchronized (monitor) { return waiting == null; }
    }
    int getParties() { return parties; }
    int getNumberWaiting() {
        synchronized (monitor) { return waiting == null ? 0 : $.i("size", waiting); }
    }
}
