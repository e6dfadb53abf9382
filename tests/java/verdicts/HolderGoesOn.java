// expect: deadlock
// A worker leaks a lock, and then polls for ever.
import java.util.concurrent.locks.ReentrantLock;

public class HolderGoesOn {
    static final ReentrantLock lock = new ReentrantLock();
    static volatile boolean stop;

    public static void main(String[] args) throws InterruptedException {
        new Thread(() -> {
            lock.lock();
            while (!stop) Thread.yield();
        }).start();
        lock.lock();
        stop = true;
        lock.unlock();
    }
}
