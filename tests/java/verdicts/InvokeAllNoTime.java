// expect: assertion
import java.util.*;
import java.util.function.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.concurrent.locks.*;
public class InvokeAllNoTime {
    public static void main(String[] args) throws Exception {
        ExecutorService p = Executors.newSingleThreadExecutor();
        p.shutdown();
        List<Callable<Integer>> l = new ArrayList<>();
        l.add(() -> 1);
        try {
            assert !p.invokeAll(l, 0, TimeUnit.SECONDS).get(0).isCancelled();
        } catch (RejectedExecutionException e) {}
    }
}
