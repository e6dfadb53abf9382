// expect: deadlock
// The holder waits for a flag that is only set inside the monitor.
public class HolderSpins {
    static final Object lock = new Object();
    static volatile boolean ready;

    public static void main(String[] args) {
        new Thread(() -> {
            synchronized (lock) {
                while (!ready) Thread.onSpinWait();
            }
        }).start();
        synchronized (lock) {
            ready = true;
        }
    }
}
