// expect: assertion
// A task that throws takes its worker with it. A later one may get a new worker before one that waits.
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

public class OvertakenAfterDeath {
    static volatile int done;

    public static void main(String[] args) {
        ExecutorService pool = Executors.newSingleThreadExecutor(task -> {
            Thread thread = new Thread(task);
            thread.setUncaughtExceptionHandler((dead, thrown) -> {});
            return thread;
        });
        pool.execute(() -> {
            throw new IllegalStateException();
        });
        pool.execute(() -> done = done * 10 + 1);
        pool.execute(() -> done = done * 10 + 2);
        pool.shutdown();
        while (!pool.isTerminated()) Thread.yield();
        assert done == 12;
    }
}
