// expect: ok
import java.util.*;
import java.util.function.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.concurrent.locks.*;
public class RejectedMakesNoThread {
    public static void main(String[] args) throws Exception {
        AtomicInteger n = new AtomicInteger();
        ExecutorService p = Executors.newFixedThreadPool(1, r -> {
            n.incrementAndGet();
            return new Thread(r);
        });
        p.shutdown();
        try {
            p.execute(() -> {});
        } catch (RejectedExecutionException e) {}
        assert n.get() == 0;
    }
}
