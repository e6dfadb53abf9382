package java.util;

class NoSuchElementException extends RuntimeException {
    NoSuchElementException() {}
    NoSuchElementException(String message) { super(message); }
}
class ConcurrentModificationException extends RuntimeException {}
class EmptyStackException extends RuntimeException {}

final class Objects {
    static boolean equals(Object a, Object b) { return a == b || a != null && a.equals(b); }
    static int hashCode(Object a) { return a == null ? 0 : a.hashCode(); }
    static int hash(Object... all) {
        int hash = 1;
        for (Object item : all) hash = 31 * hash + hashCode(item);
        return hash;
    }
    static String toString(Object a) { return "" + a; }
    static <T> T requireNonNull(T value) {
        if (value == null) throw new NullPointerException();
        return value;
    }
    static <T> T requireNonNull(T value, String message) {
        if (value == null) throw new NullPointerException(message);
        return value;
    }
}

// Every value is possible, whatever the seed.
class Random {
    Random() {}
    Random(long seed) { $.assume("a seeded Random may give any sequence"); }
    final void setSeed(long seed) {}
    final boolean nextBoolean() { return $.choose(0, 1) == 1; }
    final int nextInt() { return (int) $.choose(Integer.MIN_VALUE, Integer.MAX_VALUE); }
    final int nextInt(int bound) {
        if (bound <= 0) throw new IllegalArgumentException();
        return (int) $.choose(0, bound - 1);
    }
    final int nextInt(int origin, int bound) {
        if (origin >= bound) throw new IllegalArgumentException();
        return (int) $.choose(origin, bound - 1);
    }
    final long nextLong() { return $.choose(Long.MIN_VALUE, Long.MAX_VALUE); }
    final long nextLong(long bound) { return nextLong(0, bound); }
    final long nextLong(long origin, long bound) {
        if (origin >= bound) throw new IllegalArgumentException("bound must be positive");
        return $.choose(origin, bound - 1);
    }
    @Fraction
    final double nextDouble() { return $.fraction(); }
    @Fraction
    final float nextFloat() { return (float) $.fraction(); }
}

interface Comparator<T> {
    int compare(T a, T b);
}

interface Iterator<E> {
    boolean hasNext();
    E next();
    default void remove() { throw new UnsupportedOperationException(); }
}
