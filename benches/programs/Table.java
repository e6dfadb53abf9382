/** The dining philosophers. With ORDERED, the last takes the forks the other way round, and there is no deadlock. */
public class Table {
    static final int SEATS = 5;
    static final boolean ORDERED = false;

    static void seat(Object left, Object right) {
        new Thread(() -> {
            for (;;) {
                synchronized (left) {
                    synchronized (right) { System.out.println("eat"); }
                }
            }
        }).start();
    }

    public static void main(String[] args) {
        Object first = new Object(), left = first;
        for (int taken = 1; taken < SEATS; taken++) {
            Object right = new Object();
            seat(left, right);
            left = right;
        }
        seat(ORDERED ? first : left, ORDERED ? left : first);
    }
}
