// expect: ok
import java.util.*;
import java.util.function.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.concurrent.locks.*;
public class ShutPoolReplacesNobody {
    public static void main(String[] args) throws Exception {
        AtomicInteger n = new AtomicInteger();
        CountDownLatch died = new CountDownLatch(1);
        ExecutorService p = Executors.newFixedThreadPool(1, r -> {
            n.incrementAndGet();
            Thread t = new Thread(r);
            t.setUncaughtExceptionHandler((x, e) -> died.countDown());
            return t;
        });
        p.execute(() -> {
            p.shutdown();
            throw new IllegalStateException();
        });
        died.await();
        assert n.get() == 1;
    }
}
