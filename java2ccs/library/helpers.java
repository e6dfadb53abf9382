package java.util;

final class Collections {
    static <T> Collection<T> synchronizedCollection(Collection<T> all) {
        return new $SynchronizedCollection<>(all, null);
    }
    static <T> List<T> synchronizedList(List<T> list) { return new $SynchronizedList<>(list); }
    static <T> Set<T> synchronizedSet(Set<T> set) { return new $SynchronizedSet<>(set, null); }
    static <K, V> Map<K, V> synchronizedMap(Map<K, V> map) { return new $SynchronizedMap<>(map); }
    static <T> List<T> unmodifiableList(List<T> list) { return new $UnmodifiableList<>(list); }
    static <T> List<T> emptyList() {
        $EmptyList<T> empty = $.value();
        return empty;
    }
    static <T> void sort(List<T> list) { list.sort(null); }
    static <T> void sort(List<T> list, Comparator<T> order) { list.sort(order); }
}

// An array of a type that is not listed here fits no overload, and is refused.
final class Arrays {
    static void fill(int[] all, int value) {
        int length = all.length;
        for (int at = 0; at < length; at++) all[at] = value;
    }
    static String toString(int[] all) {
        if (all == null) return "null";
        String text = "";
        for (int item : all) text += text.isEmpty() ? "[" + item : ", " + item;
        return text.isEmpty() ? "[]" : text + "]";
    }
    static int[] copyOf(int[] all, int length) {
        int kept = Math.min(length, all.length);
        int[] copy = new int[length];
        for (int at = 0; at < kept; at++) copy[at] = all[at];
        return copy;
    }
    static void fill(long[] all, long value) {
        int length = all.length;
        for (int at = 0; at < length; at++) all[at] = value;
    }
    static String toString(long[] all) {
        if (all == null) return "null";
        String text = "";
        for (long item : all) text += text.isEmpty() ? "[" + item : ", " + item;
        return text.isEmpty() ? "[]" : text + "]";
    }
    static long[] copyOf(long[] all, int length) {
        int kept = Math.min(length, all.length);
        long[] copy = new long[length];
        for (int at = 0; at < kept; at++) copy[at] = all[at];
        return copy;
    }
    static void fill(double[] all, double value) {
        int length = all.length;
        for (int at = 0; at < length; at++) all[at] = value;
    }
    static String toString(double[] all) {
        if (all == null) return "null";
        String text = "";
        for (double item : all) text += text.isEmpty() ? "[" + item : ", " + item;
        return text.isEmpty() ? "[]" : text + "]";
    }
    static double[] copyOf(double[] all, int length) {
        int kept = Math.min(length, all.length);
        double[] copy = new double[length];
        for (int at = 0; at < kept; at++) copy[at] = all[at];
        return copy;
    }
    static void fill(boolean[] all, boolean value) {
        int length = all.length;
        for (int at = 0; at < length; at++) all[at] = value;
    }
    static String toString(boolean[] all) {
        if (all == null) return "null";
        String text = "";
        for (boolean item : all) text += text.isEmpty() ? "[" + item : ", " + item;
        return text.isEmpty() ? "[]" : text + "]";
    }
    static boolean[] copyOf(boolean[] all, int length) {
        int kept = Math.min(length, all.length);
        boolean[] copy = new boolean[length];
        for (int at = 0; at < kept; at++) copy[at] = all[at];
        return copy;
    }
    static void fill(char[] all, char value) {
        int length = all.length;
        for (int at = 0; at < length; at++) all[at] = value;
    }
    static String toString(char[] all) {
        if (all == null) return "null";
        String text = "";
        for (char item : all) text += text.isEmpty() ? "[" + item : ", " + item;
        return text.isEmpty() ? "[]" : text + "]";
    }
    static char[] copyOf(char[] all, int length) {
        int kept = Math.min(length, all.length);
        char[] copy = new char[length];
        for (int at = 0; at < kept; at++) copy[at] = all[at];
        return copy;
    }
    static void fill(byte[] all, byte value) {
        int length = all.length;
        for (int at = 0; at < length; at++) all[at] = value;
    }
    static String toString(byte[] all) {
        if (all == null) return "null";
        String text = "";
        for (byte item : all) text += text.isEmpty() ? "[" + item : ", " + item;
        return text.isEmpty() ? "[]" : text + "]";
    }
    static byte[] copyOf(byte[] all, int length) {
        int kept = Math.min(length, all.length);
        byte[] copy = new byte[length];
        for (int at = 0; at < kept; at++) copy[at] = all[at];
        return copy;
    }
    static void fill(Object[] all, Object value) {
        if (all.length > 0 && !$.fits(all, value)) throw new ArrayStoreException();
        int length = all.length;
        for (int at = 0; at < length; at++) all[at] = value;
    }
    static String toString(Object[] all) {
        if (all == null) return "null";
        String text = "";
        for (Object item : all) text += text.isEmpty() ? "[" + item : ", " + item;
        return text.isEmpty() ? "[]" : text + "]";
    }
    static <T> T[] copyOf(T[] all, int length) {
        int kept = Math.min(length, all.length);
        if (length < 0) throw new NegativeArraySizeException("" + length);
        T[] copy = $.likeArray(all, length);
        for (int at = 0; at < kept; at++) copy[at] = all[at];
        return copy;
    }
    static boolean equals(int[] a, int[] b) {
        if (a == b) return true;
        if (a == null || b == null || a.length != b.length) return false;
        int length = a.length;
        for (int at = 0; at < length; at++)
            if (a[at] != b[at]) return false;
        return true;
    }
    static void sort(int[] all) {
        Object sorted = $.o("tuple");
        for (int item : all) sorted = $.o("with", sorted, item);
        int length = all.length;
        for (int at = 0; at < length; at++) all[at] = $.i("item", sorted, at);
    }
    static <T> List<T> asList(T... items) { return new $ArrayView<>(items); }
    static <T> Stream<T> stream(T[] all) {
        Objects.requireNonNull(all);
        return new $Stream<T>(sink -> {
            for (T item : all) sink.accept(item);
        });
    }
    static IntStream stream(int[] all) {
        Objects.requireNonNull(all);
        return new $IntStream(sink -> {
            for (int item : all) sink.accept(item);
        });
    }
}
