package java.util;

class NoSuchElementException extends RuntimeException {
    NoSuchElementException() {}
    NoSuchElementException(String message) { super(message); }
    NoSuchElementException(Throwable cause) { super(cause); }
    NoSuchElementException(String message, Throwable cause) { super(message, cause); }
}
class ConcurrentModificationException extends RuntimeException {
    ConcurrentModificationException() {}
    ConcurrentModificationException(String message) { super(message); }
    ConcurrentModificationException(Throwable cause) { super(cause); }
    ConcurrentModificationException(String message, Throwable cause) { super(message, cause); }
}
class EmptyStackException extends RuntimeException {}
class IllegalFormatException extends IllegalArgumentException {}
class IllegalFormatConversionException extends IllegalFormatException {}

final class Objects {
    static boolean equals(Object a, Object b) { return a == b || a != null && a.equals(b); }
    static int hashCode(Object a) { return a == null ? 0 : a.hashCode(); }
    static int hash(Object... all) {
        if (all == null) return 0;
        int hash = 1;
        for (Object item : all) hash = 31 * hash + hashCode(item);
        return hash;
    }
    static String toString(Object a) { return "" + a; }
    static String toString(Object a, String otherwise) { return a == null ? otherwise : a.toString(); }
    static boolean isNull(Object a) { return a == null; }
    static boolean nonNull(Object a) { return a != null; }
    static <T> T requireNonNull(T value) {
        if (value == null) {
            NullPointerException exception = $.value($.line(), null);
            throw exception;
        }
        return value;
    }
    static <T> T requireNonNull(T value, String message) {
        if (value == null) throw new NullPointerException(message);
        return value;
    }
    static <T> T requireNonNull(T value, Supplier<String> message) {
        if (value == null) throw new NullPointerException(message == null ? null : message.get());
        return value;
    }
}

// Without a seed, every value is possible. With one, it is the generator that its Javadoc lays down.
class Random implements Serializable {
    static final long $FACTOR = 0x5DEECE66DL, $MASK = (1L << 48) - 1;
    boolean seeded;
    volatile long seed;
    Random() {}
    @Seeds
    Random(long first) {
        $reseed(first);
    }
    void setSeed(long next) { $reseed(next); }
    private void $reseed(long next) {
        $.enable("seed");
        seed = (next ^ $FACTOR) & $MASK;
        seeded = true;
    }
    private boolean $isSeeded() { return $.uses("seed") && seeded; }
    private static long $after(long seed) { return seed * $FACTOR + 11 & $MASK; }
    private int $bits(int count) { return (int) ($after($.update(seed, $after($))) >>> 48 - count); }
    private int $seededBelow(int bound) {
        if ((bound & -bound) == bound) return (int) (bound * (long) $bits(31) >> 31);
        // A number from the uneven top of the range is drawn again. That it comes 64 times is too rare to happen.
        int bits = 0;
        for (int tries = 0; tries < 64; tries++) {
            bits = $bits(31);
            if (bits - bits % bound + (bound - 1) >= 0) break;
        }
        return bits % bound;
    }
    private long $seededBetween(long origin, long bound) {
        long offset = bound - origin > 0 ? Math.floorMod(nextLong(), bound - origin) : nextLong() >>> 1;
        return $.caveat("assumed", "a seeded Random gives the model's numbers where its Javadoc lays none down",
                origin + offset);
    }
    static double $fraction(int bits) { return $.digits((1L << bits) - 1) / (double) (1L << bits); }

    final boolean nextBoolean() { return $isSeeded() ? $bits(1) != 0 : $.choose(0, 1) == 1; }
    final int nextInt() { return $isSeeded() ? $bits(32) : (int) $.choose(Integer.MIN_VALUE, Integer.MAX_VALUE); }
    final int nextInt(int bound) {
        if (bound <= 0) throw new IllegalArgumentException("bound must be positive");
        return $isSeeded() ? $seededBelow(bound) : (int) $.choose(0, bound - 1);
    }
    final int nextInt(int origin, int bound) { return (int) nextLong(origin, bound); }
    final long nextLong() {
        return $isSeeded() ? ((long) $bits(32) << 32) + $bits(32) : $.choose(Long.MIN_VALUE, Long.MAX_VALUE);
    }
    final long nextLong(long bound) { return nextLong(0, bound); }
    final long nextLong(long origin, long bound) {
        if (origin >= bound) throw new IllegalArgumentException("bound must be greater than origin");
        return $isSeeded() ? $seededBetween(origin, bound) : $.choose(origin, bound - 1);
    }
    @Fraction
    final double nextDouble() {
        return $isSeeded() ? (((long) $bits(26) << 27) + $bits(27)) / (double) (1L << 53) : $fraction(53);
    }
    final double nextDouble(double bound) { return nextDouble(0, bound); }
    final double nextDouble(double origin, double bound) {
        if (!(origin < bound && bound - origin < Double.POSITIVE_INFINITY)) throw new IllegalArgumentException();
        double drawn = nextDouble() * (bound - origin) + origin;
        return drawn < bound ? drawn : origin;
    }
    @Fraction
    final float nextFloat() {
        return $isSeeded() ? $bits(24) / (float) (1 << 24) : (float) $fraction(24);
    }
    native float nextFloat(float bound);
    native float nextFloat(float origin, float bound);
}

interface Comparator<T> {
    int compare(T a, T b);
}

interface Iterator<E> {
    boolean hasNext();
    E next();
    default void remove() { throw new UnsupportedOperationException(); }
}
