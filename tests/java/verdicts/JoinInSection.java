// expect: deadlock
// The second worker may not have had the lock yet.
import java.util.concurrent.*;
import java.util.concurrent.locks.*;

public class JoinInSection {
    static int x;
    static synchronized void add() { x++; }
    public static void main(String[] args) throws Exception {
        Thread[] all = new Thread[3];
        for (int i = 0; i < 3; i++) (all[i] = new Thread(JoinInSection::add)).start();
        all[0].join();
        synchronized (JoinInSection.class) { all[1].join(); }
    }
}
