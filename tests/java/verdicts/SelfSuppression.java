// expect: exception IllegalArgumentException
public class SelfSuppression {
    public static void main(String[] args) {
        IllegalStateException same = new IllegalStateException();
        try (Broken broken = new Broken(same)) {
            throw same;
        } catch (IllegalStateException expected) {
        }
    }

    static class Broken implements AutoCloseable {
        final RuntimeException cause;

        Broken(RuntimeException cause) {
            this.cause = cause;
        }

        public void close() {
            throw cause;
        }
    }
}
