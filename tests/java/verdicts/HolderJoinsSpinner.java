// expect: deadlock
public class HolderJoinsSpinner {
    static final Object lock = new Object();
    static volatile boolean ready;

    public static void main(String[] args) throws InterruptedException {
        Thread spinner = new Thread(() -> {
            while (!ready) Thread.yield();
        });
        spinner.start();
        synchronized (lock) {
            new Thread(() -> {
                synchronized (lock) {
                    ready = true;
                }
            }).start();
            spinner.join();
        }
    }
}
