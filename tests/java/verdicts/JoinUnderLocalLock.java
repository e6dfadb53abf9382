// expect: deadlock
// The lock is known only to the workers and to main.
import java.util.concurrent.*;
import java.util.concurrent.locks.*;

public class JoinUnderLocalLock {
    public static void main(String[] args) throws Exception {
        Lock lock = new ReentrantLock();
        Thread[] all = new Thread[3];
        for (int i = 0; i < 3; i++)
            (all[i] = new Thread(() -> {
                lock.lock();
                lock.unlock();
            })).start();
        all[0].join();
        lock.lock();
        all[1].join();
        lock.unlock();
    }
}
