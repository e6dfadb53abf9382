// The collections that are read without a lock.
package java.util.concurrent;

// Its writers take turns. A reader sees the elements as they were at one instant.
class CopyOnWriteArrayList<E> extends $Collection<E> implements List<E>, Cloneable, Serializable {
    volatile Object items = $.o("tuple");
    CopyOnWriteArrayList() {}
    CopyOnWriteArrayList(Collection<E> first) { items = first.$all(); }
    CopyOnWriteArrayList(E[] first) { this(Arrays.asList(first)); }
    // A monitor that the program cannot take.
    private $Writers $writers() { return $.value(this); }
    private E $at(Object all, int at) {
        if (at < 0 || at >= $.i("size", all)) throw new ArrayIndexOutOfBoundsException(at);
        return $.o("item", all, at);
    }
    private void $insert(int at, Object more) {
        Object all = items;
        if (at < 0 || at > $.i("size", all)) throw new IndexOutOfBoundsException(at);
        items = $Tuples.inserted(all, at, more);
    }
    Object $all() { return items; }
    int size() { return $.i("size", items); }
    E get(int at) { return $at(items, at); }
    boolean contains(Object item) { return indexOf(item) >= 0; }
    boolean containsAll(Collection<E> wanted) {
        Object all = items;
        for (E item : wanted)
            if ($Tuples.find(all, item) < 0) return false;
        return true;
    }
    native int indexOf(E item, int from);
    Iterator<E> iterator() { return new $Snapshot<>(items); }
    // It has the elements of the instant at which it is made.
    Stream<E> stream() {
        Iterator<E> each = iterator();
        return new $Stream<E>(sink -> {
            while (each.hasNext()) sink.accept(each.next());
        });
    }
    boolean equals(Object other) { return other == this || $Tuples.areThoseOf(items, other); }
    int hashCode() { return $Tuples.hash(items); }
    E set(int at, E item) {
        synchronized ($writers()) {
            Object all = items;
            E old = $at(all, at);
            items = $.o("replace_at", all, at, item);
            return old;
        }
    }
    boolean add(E item) {
        synchronized ($writers()) { $.update(items, $.o("append", $, item)); }
        return true;
    }
    boolean addIfAbsent(E item) {
        synchronized ($writers()) { return !contains(item) && add(item); }
    }
    void add(int at, E item) {
        synchronized ($writers()) { $insert(at, $.o("tuple", item)); }
    }
    boolean addAll(Collection<E> more) {
        Object added = more.$all();
        synchronized ($writers()) { $insert(size(), added); }
        return $.i("size", added) > 0;
    }
    boolean addAll(int at, Collection<E> more) {
        Object added = more.$all();
        synchronized ($writers()) { $insert(at, added); }
        return $.i("size", added) > 0;
    }
    E remove(int at) {
        synchronized ($writers()) {
            Object all = items;
            E old = $at(all, at);
            items = $.o("remove_at", all, at);
            return old;
        }
    }
    boolean remove(Object item) {
        synchronized ($writers()) {
            int at = indexOf(item);
            if (at >= 0) remove(at);
            return at >= 0;
        }
    }
    boolean removeIf(Predicate<E> test) {
        synchronized ($writers()) {
            Object all = items, kept = $Tuples.without(all, test);
            if (!$.z("==", items, all)) throw new ConcurrentModificationException();
            items = kept;
            return $.i("size", kept) < $.i("size", all);
        }
    }
    void sort(Comparator<E> order) {
        synchronized ($writers()) { items = $Tuples.sorted(items, order); }
    }
    void clear() {
        synchronized ($writers()) { items = $.o("tuple"); }
    }
}

// The monitor of a collection's writers, or of those of one key or one end.
final class $Writers {}

interface ConcurrentMap<K, V> extends Map<K, V> {}

// Writers exclude each other only if their keys have one hash code. Its rows are sorted, whoever came first.
class ConcurrentHashMap<K, V> extends $Table<K, V> implements ConcurrentMap<K, V> {
    volatile Object rows = $.o("tuple");
    // It follows a change a little later.
    volatile int count;
    ConcurrentHashMap() {}
    ConcurrentHashMap(int capacity) { this(capacity, 1); }
    ConcurrentHashMap(int capacity, float load) { this(capacity, load, 1); }
    ConcurrentHashMap(int capacity, float load, int threads) {
        if (capacity < 0 || !(load > 0) || threads <= 0) throw new IllegalArgumentException();
    }
    ConcurrentHashMap(Map<K, V> first) { putAll(first); }
    static <E> Set<E> newKeySet() { return newKeySet(16); }
    static <E> Set<E> newKeySet(int capacity) {
        return new $OwnKeys<E>(new ConcurrentHashMap<E, Object>(capacity)) {
            boolean add(E item) { return table.putIfAbsent(item, "") == null; }
            boolean containsAll(Collection<E> items) {
                for (E item : items)
                    if (item == null || !contains(item)) return false;
                return true;
            }
        };
    }
    native Set<K> keySet(V mapped);

    private Object $row(long hash, Object key) {
        Object all = rows;
        int at = $find(all, hash, key);
        return at < 0 ? null : $.o("item", all, at);
    }
    private V $valueOrNull(Object row) { return row == null ? null : $valueIn(row); }
    // A key that does not override `hashCode` is equal only to itself.
    private $Writers $writers(long hash, Object key) {
        $Writers monitor = $.value(this, hash, hash == $NO_HASH ? key : null);
        if (Thread.holdsLock(monitor))
            $.signal("bound", "a function changes the key of a ConcurrentHashMap that it computes", $.line());
        return monitor;
    }
    // Gives a key the value that a function makes of its present one. Null stands for none. Returns both.
    private Object $change(Object key, UnaryOperator<V> change) {
        long hash = key.$keyHash();
        V old, next;
        synchronized ($writers(hash, key)) {
            Object row = $row(hash, key);
            old = $valueOrNull(row);
            next = change.apply(old);
            Object made = $.o("tuple", hash, row == null ? key : $keyIn(row), next);
            $.update(rows, next == null ? $.o("without", $, row) : $.o("with", $.o("without", $, row), made));
        }
        if ((old == null) != (next == null)) $.update(count, $ + (old == null ? 1 : -1));
        return $.o("tuple", old, next);
    }
    private V $before(Object key, UnaryOperator<V> change) { return $.o("item", $change(key, change), 0); }
    private V $after(Object key, UnaryOperator<V> change) {
        $.assume("while a ConcurrentHashMap computes a value, keys with other hash codes are not held up");
        return $.o("item", $change(key, change), 1);
    }

    int size() { return Math.max(count, 0); }
    V get(Object key) { return $valueOrNull($row(key.$keyHash(), key)); }
    boolean containsKey(Object key) { return get(key) != null; }
    V getOrDefault(Object key, V otherwise) {
        V value = get(key);
        return value != null ? value : otherwise;
    }
    V put(K key, V value) {
        Objects.requireNonNull(value);
        return $before(key, old -> value);
    }
    V putIfAbsent(K key, V value) {
        Objects.requireNonNull(value);
        return $before(key, old -> old != null ? old : value);
    }
    V remove(Object key) { return $before(key, old -> null); }
    boolean remove(Object key, Object expected) {
        Objects.requireNonNull(key);
        return expected != null && expected.equals($before(key, old -> expected.equals(old) ? null : old));
    }
    V replace(K key, V value) {
        Objects.requireNonNull(value);
        return $before(key, old -> old != null ? value : null);
    }
    boolean replace(K key, V expected, V value) {
        Objects.requireNonNull(value);
        return expected.equals($before(key, old -> expected.equals(old) ? value : old));
    }
    V compute(K key, BiFunction<K, V, V> change) {
        Objects.requireNonNull(change);
        return $after(key, old -> change.apply(key, old));
    }
    V computeIfAbsent(K key, Function<K, V> make) {
        Objects.requireNonNull(make);
        V present = get(key);
        return present != null ? present : $after(key, old -> old != null ? old : make.apply(key));
    }
    V computeIfPresent(K key, BiFunction<K, V, V> change) {
        Objects.requireNonNull(change);
        return $after(key, old -> old != null ? change.apply(key, old) : null);
    }
    V merge(K key, V value, BiFunction<V, V, V> join) {
        Objects.requireNonNull(value);
        Objects.requireNonNull(join);
        return $after(key, old -> old != null ? join.apply(old, value) : value);
    }
    void clear() { $forEach(row -> remove($keyIn(row))); }
    native void forEach(long threshold, BiConsumer<K, V> action);

    // Where a row comes in an iteration.
    private Object $rank(Object row) { return $.o("tuple", $bucket($hashIn(row), 16), $hashIn(row), $keyIn(row), row); }
    private Object $ranked(Object all) {
        Object ranked = $.o("tuple");
        int size = $.i("size", all);
        for (int at = 0; at < size; at++) ranked = $.o("with", ranked, $rank($.o("item", all, at)));
        return ranked;
    }
    // The loop has a bound so that a slice can leave it out.
    Object $rows() {
        Object all = $.o("tuple"), row = null;
        for (int at = 0; at < Integer.MAX_VALUE; at++) {
            row = $following(row);
            if (row == null) break;
            all = $.o("append", all, row);
        }
        return all;
    }
    // The first row after one, which may have gone by now; with null, the very first.
    private Object $following(Object row) {
        Object all = $ranked(rows);
        // A fourth item that is greater than any row puts the mark behind that of its own key.
        Object mark = row == null ? $.o("tuple") : $.o("replace_at", $rank(row), 3, $.o("tuple", $.o("tuple")));
        Object marked = $inOpenOrder($.o("with", all, mark));
        int size = $.i("size", all);
        for (int at = 0; at < size; at++)
            if ($.z("==", $.o("item", marked, at), mark)) return $.o("item", $.o("item", marked, at + 1), 3);
        return null;
    }
    // It has its next row in hand, and sees later changes further on.
    Iterator<Object> $iterate() {
        return new Iterator<Object>() {
            Object next = $following(null), last;
            boolean hasNext() { return next != null; }
            Object next() {
                Object row = next;
                if (row == null) throw new NoSuchElementException();
                Object now = $row($hashIn(row), $keyIn(row));
                next = $following(row);
                return last = now != null ? now : row;
            }
            void remove() {
                if (last == null) throw new IllegalStateException();
                ConcurrentHashMap.this.remove($keyIn(last));
                last = null;
            }
        };
    }
    V $valueOf(Object row) { return $valueIn(row); }
    boolean $removeRow(Iterator<Object> rows, Object row) { return remove($keyIn(row), $valueIn(row)); }
    // It has a copy of the value.
    Map.Entry<K, V> $entry(Object row) {
        return new $AnyEntry<K, V>() {
            V value = $valueIn(row);
            K getKey() { return $keyIn(row); }
            V getValue() { return value; }
            V setValue(V next) {
                V old = value;
                value = Objects.requireNonNull(next);
                put($keyIn(row), next);
                return old;
            }
        };
    }
}
