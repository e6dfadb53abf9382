// Verdict: holds
public class Handover {
    static boolean ready;

    public static void main(String[] args) throws InterruptedException {
        Object lock = new Object();
        Runnable worker = () -> {
            while (true) synchronized (lock) {
                ready = true;
                lock.notify();
            }
        };
        new Thread(worker, "worker").start();
        while (true) synchronized (lock) {
            while (!ready) lock.wait();
            ready = false;
            System.out.println("taken");
        }
    }
}
