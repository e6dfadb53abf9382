/** Producers and consumers that wait on one monitor. */
public class Buffer extends Thread {
    static final int PAIRS = 3, SIZE = 2;
    static final Object shelf = new Object();
    static int items;
    final int change;

    Buffer(int change) { this.change = change; }

    public void run() {
        try {
            for (;;) {
                synchronized (shelf) {
                    while (items + change < 0 || items + change > SIZE) shelf.wait();
                    items += change;
                    assert 0 <= items && items <= SIZE;
                    shelf.notifyAll();
                }
            }
        } catch (InterruptedException stopped) {
        }
    }

    public static void main(String[] args) {
        for (int made = 0; made < 2 * PAIRS; made++) new Buffer(made % 2 == 0 ? 1 : -1).start();
    }
}
