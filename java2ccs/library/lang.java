package java.lang;

class Object {
    boolean equals(Object other) { return this == other; }
    int hashCode() { return $identity(this); }
    // What a hash table knows of a key. For a class that overrides `hashCode`, that is called instead.
    long $keyHash() { return $NO_HASH; }
    // No `int` is equal to it.
    static final long $NO_HASH = 0x80000000L;
    static int $identity(Object object) {
        return $.caveat("sampled", "an identity hash code", $.i("text_hash", $.s("name", object)) & 0x7fffffff);
    }
    // Equal strings are one object if all are literals, and equal boxes if the JVM must cache them.
    static void $distinct(Object value) {
        boolean small = value instanceof Integer || value instanceof Long || value instanceof Short
                || value instanceof Byte || value instanceof Character;
        boolean cached =
                value instanceof Boolean || small && $.l("item", value, 2) >= -128 && $.l("item", value, 2) <= 127;
        boolean box = small || value instanceof Double || value instanceof Float || value instanceof Boolean;
        if ($.uses("fresh string") && value instanceof String || box && (!cached || $.uses("fresh box"))) {
            $.signal("bound", "it is not modelled whether equal strings or boxed numbers are one object, which matters",
                    $.line());
        }
    }
    static void $polluted() {
        $.signal("bound", "a raw type or an unchecked cast has let in a value of another class, which turns up",
                $.line());
    }
    // For a class whose `toString` shows its inner state.
    static String $unknownText() {
        return $.caveat("bound", "the text of a synchroniser, a task or a pool is not modelled, and matters", "?");
    }
    String toString() { return getClass().getName() + "@" + Integer.toHexString(hashCode()); }
    final Class<?> getClass() { return $.value($.s("class", this)); }
    @AwaitsWork
    final void wait() {
        $owned();
        Thread.$checkInterrupt();
        if (!($.uses("spurious") ? $.waitOn(this, true) : $.waitOn(this, false))) Thread.$checkInterrupt();
    }
    @AwaitsWork
    final void wait(long millis) {
        if (millis < 0) throw new IllegalArgumentException("timeout value is negative");
        if (millis == 0)
            wait();
        else
            $waitAtMost(millis);
    }
    @AwaitsWork
    final void wait(long millis, int nanos) {
        wait(Thread.$roundedUp(millis, nanos));
    }
    @AwaitsWork
    private void $waitAtMost(long millis) {
        $owned();
        Thread.$checkInterrupt();
        long start = System.$time();
        if ($.waitOn(this, true)) return;
        Thread.$checkInterrupt();
        if (!$.uses("spurious") || $.choose(0, 1) == 0) Thread.$expire(start, TimeUnit.MILLISECONDS.toNanos(millis));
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
        if (!$.z("contains", $.held(), this)) {
            IllegalMonitorStateException e = $.value($.line(), "current thread is not owner");
            throw e;
        }
    }
}

final class Class<T> implements Serializable {
    private String $tag() { return $.s("item", this, 2); }
    String getName() {
        String tag = $tag();
        if (tag.endsWith("[]") || tag.contains("$lambda$") || tag.startsWith("java.") && tag.contains("$"))
            return $.caveat("bound", "the name of this class is not modelled, and matters", tag);
        boolean isValue = $.z("contains",
                $.o("tuple", "String", "Boolean", "Byte", "Short", "Character", "Integer", "Long", "Float", "Double"),
                tag);
        return isValue ? "java.lang." + tag : tag;
    }
    String getSimpleName() {
        if ($tag().endsWith("[]")) return $tag();
        String whole = getName(), name = whole.substring(Math.max(whole.lastIndexOf('.'), whole.lastIndexOf('$')) + 1);
        int length = name.length();
        for (int at = 0; at < length; at++)
            if (name.charAt(at) < '0' || name.charAt(at) > '9') return name.substring(at);
        return "";
    }
    String toString() { return "class " + getName(); }
    static void $initialiserFailed(Throwable cause) { throw new ExceptionInInitializerError(cause); }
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
interface Cloneable {}
interface CharSequence {
    int length();
    char charAt(int index);
    default boolean isEmpty() { return length() == 0; }
}
interface Iterable<T> {
    Iterator<T> iterator();
    default void forEach(Consumer<T> action) {
        Objects.requireNonNull(action);
        for (T item : this) action.accept(item);
    }
}

@Open
abstract class Enum<E extends Enum<E>> implements Comparable<E>, Serializable {
    String name;
    int ordinal;
    @Interned
    String name() {
        return name;
    }
    int ordinal() { return ordinal; }
    @Interned
    String toString() {
        return name();
    }
    final int compareTo(E other) { return ordinal() - other.ordinal(); }
}
