package java.util;

interface Map<K, V> {
    // An entry is a value: [class, 0, key, value].
    final class Entry<K, V> {
        K getKey() { return $.o("item", this, 2); }
        V getValue() { return $.o("item", this, 3); }
        String toString() { return getKey() + "=" + getValue(); }
    }
    int size();
    V get(Object key);
    boolean containsKey(Object key);
    V put(K key, V value);
    V remove(Object key);
    void clear();
    Iterator<Entry<K, V>> $entries();
    default boolean isEmpty() { return size() == 0; }
    default boolean containsValue(Object value) { return values().contains(value); }
    default Set<K> keySet() { return new $KeySet<K>(this); }
    default Collection<V> values() { return new $MapView<V>(this, entry -> $.o("item", entry, 3)); }
    default Set<Entry<K, V>> entrySet() { return new $MapView<Entry<K, V>>(this, entry -> $.o("", entry)); }
    default void forEach(BiConsumer<K, V> action) {
        for (Entry<K, V> entry : entrySet()) action.accept(entry.getKey(), entry.getValue());
    }
    default V getOrDefault(Object key, V otherwise) { return containsKey(key) ? get(key) : otherwise; }
    default V putIfAbsent(K key, V value) {
        V old = get(key);
        if (old == null) put(key, value);
        return old;
    }
    default V replace(K key, V value) { return containsKey(key) ? put(key, value) : null; }
    default boolean replace(K key, V old, V value) {
        if (!containsKey(key) || !Objects.equals(get(key), old)) return false;
        put(key, value);
        return true;
    }
    default boolean remove(Object key, Object old) {
        if (!containsKey(key) || !Objects.equals(get(key), old)) return false;
        remove(key);
        return true;
    }
    default V compute(K key, BiFunction<K, V, V> change) {
        V next = change.apply(key, get(key));
        if (next == null)
            remove(key);
        else
            put(key, next);
        return next;
    }
    default V computeIfAbsent(K key, Function<K, V> make) {
        V old = get(key);
        return old != null ? old : compute(key, (k, none) -> make.apply(k));
    }
    default V computeIfPresent(K key, BiFunction<K, V, V> change) {
        return get(key) == null ? null : compute(key, change);
    }
    default V merge(K key, V value, BiFunction<V, V, V> join) {
        return compute(key, (k, old) -> old == null ? value : join.apply(old, value));
    }
}

class $MapView<E> extends AbstractCollection<E> implements Set<E> {
    final Map<Object, Object> map;
    final Function<Object, E> part;
    $MapView(Map<?, ?> whole, Function<Object, E> shown) {
        map = $.o("", whole);
        part = shown;
    }
    int size() { return map.size(); }
    void clear() { map.clear(); }
    Iterator<E> iterator() {
        Iterator<Map.Entry<Object, Object>> entries = map.$entries();
        return new Iterator<E>() {
            boolean hasNext() { return entries.hasNext(); }
            E next() { return part.apply(entries.next()); }
            void remove() { entries.remove(); }
        };
    }
}

class $KeySet<E> extends $MapView<E> {
    $KeySet(Map<?, ?> whole) { super(whole, entry -> $.o("item", entry, 2)); }
    boolean add(E item) { return map.putIfAbsent(item, "") == null; }
    boolean contains(Object item) { return map.containsKey(item); }
    boolean remove(Object item) { return map.remove(item) != null; }
    boolean equals(Object other) {
        if (!(other instanceof Set<?> set) || set.size() != size()) return false;
        for (E item : this)
            if (!set.contains(item)) return false;
        return true;
    }
}

class $MapSnapshot<K, V> extends $Snapshot<Map.Entry<K, V>> {
    final Map<K, V> map;
    Map.Entry<K, V> last;
    $MapSnapshot(Map<K, V> whole, Object entries) {
        super(entries);
        map = whole;
    }
    Map.Entry<K, V> next() { return last = super.next(); }
    void remove() {
        if (last == null) throw new IllegalStateException();
        map.remove(last.getKey());
        last = null;
    }
}

class HashMap<K, V> implements Map<K, V> {
    // In order of insertion.
    Object entries = $.o("tuple");
    boolean busy;
    int buckets = 16;
    Object stamp;
    HashMap() {}
    HashMap(int capacity) {
        buckets = 1;
        while (buckets < capacity) buckets *= 2;
    }
    HashMap(Map<K, V> first) { first.forEach((key, value) -> put(key, value)); }
    private Object $read() {
        if (busy) $Tuples.race(this);
        return entries;
    }
    private void $change(Object all) {
        busy = true;
        entries = all;
        if ($.uses("iterator")) stamp = new Object();
        busy = false;
    }
    private Map.Entry<K, V> $at(Object all, int at) { return $.o("item", all, at); }
    private int $hash(Object key) { return key == null ? 0 : key.hashCode(); }
    private int $find(Object all, Object key) {
        for (int at = 0; at < $.i("size", all); at++) {
            Object other = $at(all, at).getKey();
            if (key == other || key != null && key.equals(other) && $hash(key) == $hash(other)) return at;
        }
        return -1;
    }
    int size() { return $.i("size", $read()); }
    boolean containsKey(Object key) { return $find($read(), key) >= 0; }
    V get(Object key) {
        Object all = $read();
        int at = $find(all, key);
        if (at < 0) return null;
        $Slot.read(this, at);
        return $at(all, at).getValue();
    }
    V put(K key, V value) {
        Object all = $read();
        int at = $find(all, key);
        Map.Entry<K, V> entry = $.value(at < 0 ? key : $at(all, at).getKey(), value);
        if (at >= 0) {
            $Slot.write(this, at);
            $.update(entries, at < $.i("size", $) ? $.o("replace_at", $, at, entry) : $);
            return $at(all, at).getValue();
        }
        if ($.uses("iterator") && $.i("size", all) >= buckets * 3 / 4) buckets *= 2;
        $change($.o("append", all, entry));
        return null;
    }
    V remove(Object key) {
        Object all = $read();
        int at = $find(all, key);
        if (at < 0) return null;
        $change($.o("remove_at", all, at));
        return $at(all, at).getValue();
    }
    void clear() {
        $read();
        $change($.o("tuple"));
    }
    V compute(K key, BiFunction<K, V, V> change) {
        $.enable("iterator");
        Object version = stamp;
        V next = change.apply(key, get(key));
        if (version != stamp) throw new ConcurrentModificationException();
        if (next == null)
            remove(key);
        else
            put(key, next);
        return next;
    }
    void forEach(BiConsumer<K, V> action) {
        Object version = stamp;
        for (Map.Entry<K, V> entry : entrySet()) action.accept(entry.getKey(), entry.getValue());
        if (version != stamp) throw new ConcurrentModificationException();
    }
    boolean equals(Object other) {
        if (!(other instanceof Map<?, ?> map) || map.size() != size()) return false;
        Object all = $read();
        for (int at = 0; at < $.i("size", all); at++)
            if (!map.containsKey($at(all, at).getKey())
                    || !Objects.equals(map.get($at(all, at).getKey()), $at(all, at).getValue()))
                return false;
        return true;
    }
    // By bucket, as the JDK iterates.
    Object $ordered() {
        $.enable("iterator");
        Object all = $read(), keyed = $.o("tuple"), ordered = $.o("tuple");
        int size = $.i("size", all);
        for (int at = 0; at < size; at++) {
            int hash = $hash($at(all, at).getKey());
            keyed = $.o("with", keyed, $.o("tuple", (hash ^ hash >>> 16) & buckets - 1, at));
        }
        for (int at = 0; at < size; at++)
            ordered = $.o("append", ordered, $at(all, $.i("item", $.o("item", keyed, at), 1)));
        return ordered;
    }
    Iterator<Map.Entry<K, V>> $entries() {
        return new $MapSnapshot<K, V>(this, $ordered()) {
            Object version = stamp;
            Map.Entry<K, V> next() {
                Object all = $read();
                if (version != stamp) throw new ConcurrentModificationException();
                int at = $find(all, super.next().getKey());
                return at < 0 ? last : $at(all, at);
            }
            void remove() {
                super.remove();
                version = stamp;
            }
        };
    }
    String toString() {
        String text = entrySet().toString();
        return "{" + text.substring(1, text.length() - 1) + "}";
    }
}

class LinkedHashMap<K, V> extends HashMap<K, V> {
    Object $ordered() {
        $.enable("iterator");
        return $read();
    }
}

class HashSet<E> extends $KeySet<E> {
    HashSet() { super(new HashMap<E, Object>()); }
    HashSet(int capacity) { super(new HashMap<E, Object>(capacity)); }
    HashSet(Collection<E> first) {
        this();
        addAll(first);
    }
}

class $SynchronizedMap<K, V> implements Map<K, V> {
    final Map<K, V> inner;
    final Object mutex;
    $SynchronizedMap(Map<K, V> map, Object lock) {
        inner = map;
        mutex = lock == null ? this : lock;
    }
    int size() {
        synchronized (mutex) { return inner.size(); }
    }
    V get(Object key) {
        synchronized (mutex) { return inner.get(key); }
    }
    boolean containsKey(Object key) {
        synchronized (mutex) { return inner.containsKey(key); }
    }
    V put(K key, V value) {
        synchronized (mutex) { return inner.put(key, value); }
    }
    V remove(Object key) {
        synchronized (mutex) { return inner.remove(key); }
    }
    void clear() {
        synchronized (mutex) { inner.clear(); }
    }
    V getOrDefault(Object key, V otherwise) {
        synchronized (mutex) { return inner.getOrDefault(key, otherwise); }
    }
    V putIfAbsent(K key, V value) {
        synchronized (mutex) { return inner.putIfAbsent(key, value); }
    }
    V replace(K key, V value) {
        synchronized (mutex) { return inner.replace(key, value); }
    }
    boolean replace(K key, V old, V value) {
        synchronized (mutex) { return inner.replace(key, old, value); }
    }
    boolean remove(Object key, Object old) {
        synchronized (mutex) { return inner.remove(key, old); }
    }
    V compute(K key, BiFunction<K, V, V> change) {
        synchronized (mutex) { return inner.compute(key, change); }
    }
    V computeIfAbsent(K key, Function<K, V> make) {
        synchronized (mutex) { return inner.computeIfAbsent(key, make); }
    }
    V computeIfPresent(K key, BiFunction<K, V, V> change) {
        synchronized (mutex) { return inner.computeIfPresent(key, change); }
    }
    void forEach(BiConsumer<K, V> action) {
        synchronized (mutex) { inner.forEach(action); }
    }
    boolean containsValue(Object value) {
        synchronized (mutex) { return inner.containsValue(value); }
    }
    boolean equals(Object other) {
        synchronized (mutex) { return other == this || inner.equals(other); }
    }
    Iterator<Map.Entry<K, V>> $entries() { return inner.$entries(); }
    String toString() {
        synchronized (mutex) { return inner.toString(); }
    }
}

class $NonNullMap<K, V> extends $SynchronizedMap<K, V> {
    $NonNullMap(Object lock) { super(new HashMap<>(), lock); }
    V get(Object key) { return super.get(Objects.requireNonNull(key)); }
    boolean containsKey(Object key) { return super.containsKey(Objects.requireNonNull(key)); }
    V remove(Object key) { return super.remove(Objects.requireNonNull(key)); }
    V put(K key, V value) { return super.put(Objects.requireNonNull(key), Objects.requireNonNull(value)); }
    V putIfAbsent(K key, V value) {
        return super.putIfAbsent(Objects.requireNonNull(key), Objects.requireNonNull(value));
    }
    V replace(K key, V value) { return super.replace(Objects.requireNonNull(key), Objects.requireNonNull(value)); }
    V getOrDefault(Object key, V otherwise) { return super.getOrDefault(Objects.requireNonNull(key), otherwise); }
    V compute(K key, BiFunction<K, V, V> change) { return super.compute(Objects.requireNonNull(key), change); }
    V computeIfAbsent(K key, Function<K, V> make) { return super.computeIfAbsent(Objects.requireNonNull(key), make); }
}

class Hashtable<K, V> extends $NonNullMap<K, V> {
    Hashtable() { super(null); }
}

final class $SynchronizedSet<E> extends AbstractCollection<E> implements Set<E> {
    final Set<E> inner;
    $SynchronizedSet(Set<E> set) { inner = set; }
    synchronized int size() { return inner.size(); }
    synchronized boolean add(E item) { return inner.add(item); }
    synchronized boolean remove(Object item) { return inner.remove(item); }
    synchronized boolean contains(Object item) { return inner.contains(item); }
    synchronized void clear() { inner.clear(); }
    synchronized void forEach(Consumer<E> action) { inner.forEach(action); }
    synchronized boolean addAll(Collection<E> items) { return inner.addAll(items); }
    synchronized boolean removeIf(Predicate<E> test) { return inner.removeIf(test); }
    synchronized String toString() { return inner.toString(); }
    Iterator<E> iterator() { return inner.iterator(); }
}
