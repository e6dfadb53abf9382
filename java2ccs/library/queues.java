package java.util.concurrent;

interface BlockingQueue<E> extends Queue<E> {
    void put(E item);
    @AwaitsWork E take();
    int remainingCapacity();
    default boolean offer(E item, long time, TimeUnit unit) {
        Thread.$checkInterrupt();
        return offer(item);
    }
    default E poll(long time, TimeUnit unit) {
        Thread.$checkInterrupt();
        return poll();
    }
    default int drainTo(Collection<E> into) {
        int count = 0;
        for (E item = poll(); item != null; item = poll()) {
            into.add(item);
            count++;
        }
        return count;
    }
}

class LinkedBlockingQueue<E> extends AbstractCollection<E> implements BlockingQueue<E> {
    final int capacity;
    volatile Object items = $.o("tuple");
    LinkedBlockingQueue() { this(Integer.MAX_VALUE); }
    LinkedBlockingQueue(int most) {
        if (most <= 0) throw new IllegalArgumentException();
        capacity = most;
    }
    void put(E item) {
        int most = capacity;
        Objects.requireNonNull(item);
        $.updateInterruptibly(items, $.i("size", $) < most, $.o("append", $, item));
    }
    @AwaitsWork
    E take() {
        Object all = $.updateInterruptibly(items, $.i("size", $) > 0, $.o("remove_at", $, 0));
        return $.o("item", all, 0);
    }
    boolean offer(E item) {
        int most = capacity;
        Objects.requireNonNull(item);
        Object all = $.update(items, $.i("size", $) < most ? $.o("append", $, item) : $);
        return $.i("size", all) < most;
    }
    boolean add(E item) {
        if (!offer(item)) throw new IllegalStateException("Queue full");
        return true;
    }
    E poll() {
        Object all = $.update(items, $.i("size", $) > 0 ? $.o("remove_at", $, 0) : $);
        return $first(all);
    }
    E peek() { return $first(items); }
    private E $first(Object all) {
        if ($.i("size", all) == 0) return null;
        return $.o("item", all, 0);
    }
    boolean remove(Object item) {
        while (true) {
            Object all = items;
            int at = $Tuples.find(all, item);
            if (at < 0) return false;
            if ($.update(items, $ == all ? $.o("remove_at", all, at) : $) == all) return true;
        }
    }
    int size() { return $.i("size", items); }
    int remainingCapacity() { return capacity - size(); }
    void clear() { items = $.o("tuple"); }
    int drainTo(Collection<E> into) {
        Object all = $.update(items, $.o("tuple"));
        for (int at = 0; at < $.i("size", all); at++) into.add($.o("item", all, at));
        return $.i("size", all);
    }
    Iterator<E> iterator() {
        $.assume("an iterator does not see later changes to a concurrent collection");
        return new $Snapshot<E>(items) {
            E last;
            E next() { return last = super.next(); }
            void remove() {
                if (last == null) throw new IllegalStateException();
                LinkedBlockingQueue.this.remove(last);
                last = null;
            }
        };
    }
}
class ArrayBlockingQueue<E> extends LinkedBlockingQueue<E> {
    ArrayBlockingQueue(int most) { super(most); }
    ArrayBlockingQueue(int most, boolean fair) { super(most); }
}
class ConcurrentLinkedQueue<E> extends LinkedBlockingQueue<E> {}

// Each offer waits until its item has been taken.
class SynchronousQueue<E> extends LinkedBlockingQueue<E> {
    void put(E item) {
        Object own = $.o("tuple", $.thread(), Objects.requireNonNull(item));
        super.put($.o("", own));
        try {
            $.awaitInterruptibly(items, !$.z("contains", $, own));
        } catch (InterruptedException e) {
            Object all = $.update(items, $.o("without", $, own));
            if ($.z("contains", all, own)) throw e;
            $.thread().interrupted = true;
        }
    }
    native int drainTo(Collection<E> into);
    @AwaitsWork
    E take() {
        return $.o("item", super.take(), 1);
    }
    E poll() {
        Object offer = super.poll();
        if (offer == null) return null;
        return $.o("item", offer, 1);
    }
    native boolean offer(E item);
    E peek() { return null; }
    int size() { return 0; }
}

class CopyOnWriteArrayList<E> extends $SynchronizedList<E> {
    CopyOnWriteArrayList() { super(new ArrayList<>(), new Object()); }
    CopyOnWriteArrayList(Collection<E> items) { super(new ArrayList<>(items), new Object()); }
    void forEach(Consumer<E> action) {
        for (E item : this) action.accept(item);
    }
    Iterator<E> iterator() {
        synchronized (mutex) { return new $Snapshot<>(((ArrayList<E>) inner).$read()); }
    }
}

interface ConcurrentMap<K, V> extends Map<K, V> {}
class ConcurrentHashMap<K, V> extends $NonNullMap<K, V> implements ConcurrentMap<K, V> {
    ConcurrentHashMap() { super(new Object()); }
    ConcurrentHashMap(int capacity) { this(); }
    static <E> Set<E> newKeySet() { return new $KeySet<E>(new ConcurrentHashMap<E, Object>()); }
    void forEach(BiConsumer<K, V> action) {
        for (Map.Entry<K, V> entry : entrySet()) action.accept(entry.getKey(), entry.getValue());
    }
    Iterator<Map.Entry<K, V>> $entries() {
        $.assume("an iterator does not see later changes to a concurrent collection");
        synchronized (mutex) { return new $MapSnapshot<>(this, ((HashMap<K, V>) inner).$ordered()); }
    }
}
