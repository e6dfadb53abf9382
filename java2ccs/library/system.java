package java.lang;

final class PrintStream {
    void println() { $.print(""); }
    void println(boolean value) { $.print("" + value); }
    void println(char value) { $.print("" + value); }
    void println(int value) { $.print("" + value); }
    void println(long value) { $.print("" + value); }
    void println(float value) { $.print("" + value); }
    void println(double value) { $.print("" + value); }
    void println(String value) { $.print("" + value); }
    void println(char[] value) { $.print(String.valueOf(value)); }
    void println(Object value) { $.print("" + value); }
    void print(boolean value) { $.print("" + value); }
    void print(char value) { $.print("" + value); }
    void print(int value) { $.print("" + value); }
    void print(long value) { $.print("" + value); }
    void print(float value) { $.print("" + value); }
    void print(double value) { $.print("" + value); }
    void print(String value) { $.print("" + value); }
    void print(Object value) { $.print("" + value); }
    void printf(String template, Object... arguments) { $.print($.format(template, arguments)); }
    void format(String template, Object... arguments) { $.print($.format(template, arguments)); }
    void flush() {}
}

final class System {
    static final PrintStream out = $.value(1), err = $.value(2);
    static long $hours;
    // A clock that matters may stand still or jump by an hour, three times at most.
    static long currentTimeMillis() {
        long tick = $.tick(), hours = $.take($hours), now = hours < 3 ? hours + tick : hours;
        $.put($hours, now);
        return now * 3600000;
    }
    static long nanoTime() { return currentTimeMillis() * 1000000; }
    static String lineSeparator() { return "\n"; }
    static int identityHashCode(Object object) { return Object.$identity(object); }
    static void gc() {}
    static void exit(int status) {
        $.enable("halt");
        $.take(Thread.$alive, $ > 0);
        $.put(Thread.$alive, 0);
        $.signal("terminated");
    }
    static void arraycopy(int[] from, int start, int[] to, int at, int length) {
        if (length < 0 || start < 0 || at < 0 || start + length > from.length || at + length > to.length)
            throw new ArrayIndexOutOfBoundsException();
        for (int n = 0; n < length; n++) {
            int step = at > start ? length - 1 - n : n;
            to[at + step] = from[start + step];
        }
    }
    static void arraycopy(Object[] from, int start, Object[] to, int at, int length) {
        if (length < 0 || start < 0 || at < 0 || start + length > from.length || at + length > to.length)
            throw new ArrayIndexOutOfBoundsException();
        for (int n = 0; n < length; n++) {
            int step = at > start ? length - 1 - n : n;
            to[at + step] = from[start + step];
        }
    }
}

final class Runtime {
    static Runtime getRuntime() { return $.value(); }
    int availableProcessors() {
        $.assume("the machine has 2 processors");
        return 2;
    }
}
