package java.util;

final class Collections {
    static <T> List<T> synchronizedList(List<T> list) { return new $SynchronizedList<>(list, null); }
    static <T> Set<T> synchronizedSet(Set<T> set) { return new $SynchronizedSet<>(set); }
    static <K, V> Map<K, V> synchronizedMap(Map<K, V> map) { return new $SynchronizedMap<>(map, null); }
    static <T> List<T> unmodifiableList(List<T> list) { return new $Unmodifiable<>(list); }
    static <T> List<T> emptyList() { return List.of(); }
    static <T> void sort(List<T> list) { list.sort(null); }
    static <T> void sort(List<T> list, Comparator<T> order) { list.sort(order); }
}

@Exposed
final class Arrays {
    static void fill(int[] all, int value) {
        for (int at = 0; at < all.length; at++) all[at] = value;
    }
    static void fill(long[] all, long value) {
        for (int at = 0; at < all.length; at++) all[at] = value;
    }
    static void fill(double[] all, double value) {
        for (int at = 0; at < all.length; at++) all[at] = value;
    }
    static void fill(boolean[] all, boolean value) {
        for (int at = 0; at < all.length; at++) all[at] = value;
    }
    static void fill(char[] all, char value) {
        for (int at = 0; at < all.length; at++) all[at] = value;
    }
    static void fill(Object[] all, Object value) {
        for (int at = 0; at < all.length; at++) all[at] = value;
    }
    static String toString(int[] all) {
        String text = "";
        for (int item : all) text += text.isEmpty() ? "[" + item : ", " + item;
        return text.isEmpty() ? "[]" : text + "]";
    }
    static String toString(long[] all) {
        String text = "";
        for (long item : all) text += text.isEmpty() ? "[" + item : ", " + item;
        return text.isEmpty() ? "[]" : text + "]";
    }
    static String toString(double[] all) {
        String text = "";
        for (double item : all) text += text.isEmpty() ? "[" + item : ", " + item;
        return text.isEmpty() ? "[]" : text + "]";
    }
    static String toString(boolean[] all) {
        String text = "";
        for (boolean item : all) text += text.isEmpty() ? "[" + item : ", " + item;
        return text.isEmpty() ? "[]" : text + "]";
    }
    static String toString(char[] all) {
        String text = "";
        for (char item : all) text += text.isEmpty() ? "[" + item : ", " + item;
        return text.isEmpty() ? "[]" : text + "]";
    }
    static String toString(Object[] all) {
        String text = "";
        for (Object item : all) text += text.isEmpty() ? "[" + item : ", " + item;
        return text.isEmpty() ? "[]" : text + "]";
    }
    static int[] copyOf(int[] all, int length) {
        int[] copy = new int[length];
        for (int at = 0; at < length && at < all.length; at++) copy[at] = all[at];
        return copy;
    }
    static long[] copyOf(long[] all, int length) {
        long[] copy = new long[length];
        for (int at = 0; at < length && at < all.length; at++) copy[at] = all[at];
        return copy;
    }
    static double[] copyOf(double[] all, int length) {
        double[] copy = new double[length];
        for (int at = 0; at < length && at < all.length; at++) copy[at] = all[at];
        return copy;
    }
    static boolean[] copyOf(boolean[] all, int length) {
        boolean[] copy = new boolean[length];
        for (int at = 0; at < length && at < all.length; at++) copy[at] = all[at];
        return copy;
    }
    static char[] copyOf(char[] all, int length) {
        char[] copy = new char[length];
        for (int at = 0; at < length && at < all.length; at++) copy[at] = all[at];
        return copy;
    }
    static <T> T[] copyOf(T[] all, int length) {
        T[] copy = $.likeArray(all, length);
        for (int at = 0; at < length && at < all.length; at++) copy[at] = all[at];
        return copy;
    }
    static boolean equals(int[] a, int[] b) {
        if (a.length != b.length) return false;
        for (int at = 0; at < a.length; at++)
            if (a[at] != b[at]) return false;
        return true;
    }
    static void sort(int[] all) {
        for (int end = 1; end < all.length; end++)
            for (int at = end; at > 0 && all[at - 1] > all[at]; at--) {
                int low = all[at];
                all[at] = all[at - 1];
                all[at - 1] = low;
            }
    }
    static <T> List<T> asList(T... items) { return new $ArrayView<>(items); }
    static <T> Stream<T> stream(T[] all) {
        return new Stream<T>(sink -> {
            for (T item : all) sink.accept(item);
        });
    }
    static IntStream stream(int[] all) {
        return new IntStream(sink -> {
            for (int item : all) sink.accept(item);
        });
    }
}
