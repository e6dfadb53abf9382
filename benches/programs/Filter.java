import java.util.concurrent.atomic.AtomicIntegerArray;

/** Peterson's filter lock: a thread passes N - 1 rooms, and the last to enter one waits while anybody is as far. */
public class Filter implements Runnable {
    static final int N = 3;
    static final AtomicIntegerArray room = new AtomicIntegerArray(N);
    static final AtomicIntegerArray last = new AtomicIntegerArray(N);
    static volatile int admitted;
    final int id;

    Filter(int id) { this.id = id; }

    void pass(int next) {
        room.set(id, next);
        last.set(next, id);
        for (int rival = 0; rival < N; rival++) {
            while (rival != id && room.get(rival) >= next && last.get(next) == id) Thread.onSpinWait();
        }
    }

    public void run() {
        for (;;) {
            for (int next = 1; next < N; next++) pass(next);
            admitted++;
            assert admitted == 1;
            admitted--;
            room.set(id, 0);
        }
    }

    public static void main(String[] args) {
        for (int id = 0; id < N; id++) new Thread(new Filter(id)).start();
    }
}
