import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** Many alike tasks for a few workers. */
public class Pool {
    static final int WORKERS = 4, TASKS = 8;
    static final AtomicInteger left = new AtomicInteger(TASKS);

    static void work() { left.decrementAndGet(); }

    public static void main(String[] args) throws InterruptedException {
        ExecutorService workers = Executors.newFixedThreadPool(WORKERS);
        for (int given = 0; given < TASKS; given++) workers.submit(Pool::work);
        workers.shutdown();
        assert workers.awaitTermination(1, TimeUnit.DAYS) && left.get() == 0;
    }
}
