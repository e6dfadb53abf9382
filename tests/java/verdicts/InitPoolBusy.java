// expect: deadlock
// The task's lambda belongs to Table, whose initialiser waits for the task.
import java.util.concurrent.*;

public class InitPoolBusy {
    static class Table {
        static final int SIZE;
        static {
            ExecutorService e = Executors.newSingleThreadExecutor();
            try {
                SIZE = e.submit(() -> 4).get();
            } catch (Exception x) { throw new Error(x); }
            e.shutdown();
        }
    }
    public static void main(String[] args) throws Exception {
        new Thread(() -> {
            while (true) System.out.println(1);
        }).start();
        int s = Table.SIZE;
    }
}
