package java.time;

final class Duration implements Comparable<Duration>, Serializable {
    static Duration ofMillis(long millis) { return $.value(millis); }
    static Duration ofSeconds(long seconds) { return $.value(TimeUnit.SECONDS.toMillis(seconds)); }
    native static Duration ofSeconds(long seconds, long nanos);
    long toMillis() { return $.l("item", this, 2); }
    int compareTo(Duration other) { return Long.compare(toMillis(), other.toMillis()); }
    boolean equals(Object other) { return this == other; }
    int hashCode() { return $.caveat("bound", "the hash code of a Duration is not modelled, and matters", 0); }
    String toString() { return $.caveat("bound", "the text of a Duration is not modelled, and matters", "?"); }
}
