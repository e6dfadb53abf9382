package java.lang;

class Object {
    boolean equals(Object other) { return this == other; }
    int hashCode() { return $identity(this); }
    static int $identity(Object object) {
        $.signal("sampled", "an identity hash code", $.line());
        return $.i("text_hash", $.s("^", "", object));
    }
    // Equal strings are one object if all are literals, and equal boxes if the JVM must cache them.
    static void $distinct(Object value) {
        boolean small = value instanceof Integer || value instanceof Long || value instanceof Short
                || value instanceof Byte || value instanceof Character;
        boolean cached =
                value instanceof Boolean || small && $.l("item", value, 2) >= -128 && $.l("item", value, 2) <= 127;
        if ($.uses("fresh string") && value instanceof String
                || (small || value instanceof Number || value instanceof Boolean) && (!cached || $.uses("fresh box"))) {
            $.signal("bound", "it is not modelled whether equal strings or boxed numbers are one object, which matters",
                    $.line());
        }
    }
    static void $polluted() {
        $.signal("bound", "a raw type or an unchecked cast has let in a value of another class, which turns up",
                $.line());
    }
    String toString() { return getClass().getName() + "@" + Integer.toHexString($.i("text_hash", $.s("^", "", this))); }
    final Class<?> getClass() { return $.value($.s("class", this)); }
    @AwaitsWork
    final void wait() {
        $wait(false);
    }
    @AwaitsWork
    final void wait(long millis) {
        if (millis < 0) throw new IllegalArgumentException("timeout value is negative");
        if (millis == 0)
            $wait(false);
        else
            $wait(true);
    }
    @AwaitsWork
    final void wait(long millis, int nanos) {
        wait(nanos > 0 && millis == 0 ? 1 : millis);
    }
    final void $wait(boolean timed) {
        $owned();
        Thread.$checkInterrupt();
        if (!(timed || $.uses("spurious") ? $.waitOn(this, true) : $.waitOn(this, false))) Thread.$checkInterrupt();
    }
    final void notify() {
        $owned();
        $.notifyOn(this, false);
    }
    final void notifyAll() {
        $owned();
        $.notifyOn(this, true);
    }
    private void $owned() {
        if (!Thread.holdsLock(this)) {
            IllegalMonitorStateException e = $.value($.line(), "current thread is not owner");
            throw e;
        }
    }
}

final class Class<T> {
    String getName() { return $.s("item", this, 2); }
    String getSimpleName() {
        String name = getName().substring(Math.max(getName().lastIndexOf("."), getName().lastIndexOf("$")) + 1);
        for (int at = 0; at < name.length(); at++)
            if (!Character.isDigit(name.charAt(at))) return name.substring(at);
        return "";
    }
    String toString() { return "class " + getName(); }
}

interface Runnable {
    void run();
}
interface Comparable<T> {
    int compareTo(T other);
}
interface AutoCloseable {
    void close();
}
interface Closeable extends AutoCloseable {}
interface Cloneable {}
interface Serializable {}
interface CharSequence {
    int length();
    char charAt(int index);
}
interface Iterable<T> {
    Iterator<T> iterator();
    default void forEach(Consumer<T> action) {
        for (T item : this) action.accept(item);
    }
}

@Open
abstract class Enum<E> implements Comparable<E> {
    String name;
    int ordinal;
    @Interned
    final String name() { return name; }
    final int ordinal() { return ordinal; }
    String toString() { return name; }
    final int compareTo(E other) { return ordinal - ((Enum) other).ordinal; }
}
