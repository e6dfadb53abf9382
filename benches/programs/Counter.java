import java.util.ArrayList;
import java.util.List;

/** Threads that count under one lock. */
public class Counter extends Thread {
    static final int THREADS = 4, TURNS = 10;
    static int total;

    static synchronized void increment() { total += 1; }

    public void run() {
        for (int turn = 0; turn < TURNS; turn++) increment();
    }

    public static void main(String[] args) throws InterruptedException {
        List<Thread> counters = new ArrayList<>();
        for (int made = 0; made < THREADS; made++) counters.add(new Counter());
        for (Thread counter : counters) counter.start();
        for (Thread counter : counters) counter.join();
        assert total == THREADS * TURNS;
    }
}
