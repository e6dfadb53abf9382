// expect: ok
import java.util.*;
import java.util.function.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.concurrent.locks.*;
public class InvokeAllRunsNothing {
    public static void main(String[] args) throws Exception {
        ExecutorService p = Executors.newSingleThreadExecutor();
        List<Callable<Integer>> l = new ArrayList<>();
        l.add(() -> {
            assert false;
            return 1;
        });
        p.invokeAll(l, 0, TimeUnit.SECONDS);
        p.shutdown();
    }
}
