// expect: deadlock
// Another thread has passed the latch, and only main can still reach it.
import java.util.concurrent.*;
import java.util.concurrent.locks.*;

public class LatchInSection {
    static int x;
    static synchronized void add() { x++; }
    static void pass(CountDownLatch latch) {
        try {
            latch.await();
        } catch (InterruptedException e) {
        }
    }
    public static void main(String[] args) throws Exception {
        CountDownLatch latch = new CountDownLatch(1);
        Thread idle = new Thread(() -> add());
        new Thread(() -> {
            add();
            latch.countDown();
        }).start();
        new Thread(() -> pass(latch)).start();
        idle.start();
        idle.join();
        synchronized (LatchInSection.class) { pass(latch); }
    }
}
