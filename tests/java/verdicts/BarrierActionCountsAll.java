// expect: ok
import java.util.*;
import java.util.function.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.concurrent.locks.*;
public class BarrierActionCountsAll {
    static CyclicBarrier b;
    static int seen;
    interface Job {
        void run() throws Exception;
    }
    static Thread go(Job j) {
        Thread t = new Thread(() -> {
            try {
                j.run();
            } catch (Exception e) { throw new RuntimeException(e); }
        });
        t.start();
        return t;
    }
    public static void main(String[] args) throws Exception {
        b = new CyclicBarrier(2, () -> seen = b.getNumberWaiting());
        Thread t = go(() -> b.await());
        b.await();
        t.join();
        assert seen == 2;
    }
}
