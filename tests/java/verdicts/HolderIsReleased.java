// expect: ok
// The holder spins inside the monitor, but a third thread sets the flag.
public class HolderIsReleased {
    static final Object lock = new Object();
    static volatile boolean ready;
    static int turns;

    public static void main(String[] args) {
        new Thread(() -> {
            synchronized (lock) {
                while (!ready) Thread.onSpinWait();
            }
        }).start();
        new Thread(() -> ready = true).start();
        synchronized (lock) {
            turns++;
        }
    }
}
