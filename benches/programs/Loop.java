/** One thread that only computes. */
public class Loop {
    static final int TURNS = 1000;

    public static void main(String[] args) {
        long digits = 0;
        for (int number = 1; number <= TURNS; number++) digits += number % 10;
        assert digits >= TURNS;
    }
}
