package java.lang;

@Prints
final class PrintStream {
    void println() { $.print(this, ""); }
    void println(boolean value) { $.print(this, "" + value); }
    void println(char value) { $.print(this, "" + value); }
    void println(int value) { $.print(this, "" + value); }
    void println(long value) { $.print(this, "" + value); }
    void println(float value) { $.print(this, "" + value); }
    void println(double value) { $.print(this, "" + value); }
    void println(String value) { $.print(this, "" + value); }
    void println(char[] value) { $.print(this, String.valueOf(value)); }
    void println(Object value) { $.print(this, "" + value); }
    void print(boolean value) { $.print(this, "" + value); }
    void print(char value) { $.print(this, "" + value); }
    void print(int value) { $.print(this, "" + value); }
    void print(long value) { $.print(this, "" + value); }
    void print(float value) { $.print(this, "" + value); }
    void print(double value) { $.print(this, "" + value); }
    void print(String value) { $.print(this, "" + value); }
    void print(Object value) { $.print(this, "" + value); }
    @Formats
    void printf(String template, Object... arguments) { $.print(this, $.s("format", template, arguments)); }
    @Formats
    void format(String template, Object... arguments) { $.print(this, $.s("format", template, arguments)); }
    void flush() {}
}

@Exposed
final class System {
    static final PrintStream out = $.value(1), err = $.value(2);
    static long $hours;
    // A clock that matters may stand still or jump by an hour, three times at most.
    static long currentTimeMillis() {
        long tick = $.tick(), hours = $.update($hours, $ < 3 ? $ + tick : $);
        return (hours < 3 ? hours + tick : hours) * 3600000;
    }
    static long nanoTime() { return currentTimeMillis() * 1000000; }
    @Interned
    static String lineSeparator() { return "\n"; }
    static int identityHashCode(Object object) { return Object.$identity(object); }
    static void gc() {}
    static void exit(int status) {
        $.enable("halt");
        $.update(Thread.$alive, $ > 0, 0);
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
