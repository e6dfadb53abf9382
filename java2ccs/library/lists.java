package java.util;

abstract class AbstractList<E> extends AbstractCollection<E> implements List<E> {
    boolean equals(Object other) {
        if (!(other instanceof List<?> list) || list.size() != size()) return false;
        for (int at = 0; at < size(); at++)
            if (!Objects.equals(get(at), list.get(at))) return false;
        return true;
    }
    int hashCode() {
        int hash = 1;
        for (int at = 0; at < size(); at++) hash = 31 * hash + Objects.hashCode(get(at));
        return hash;
    }
    // An object that stands for the present size. Unlike a count of changes, it keeps the states finite.
    Object $version() { return null; }
    Iterator<E> iterator() {
        return new Iterator<E>() {
            int at, last = -1;
            Object version = $version();
            boolean hasNext() { return at != size(); }
            E next() {
                if (version != $version()) throw new ConcurrentModificationException();
                if (at >= size()) throw new NoSuchElementException();
                last = at++;
                return get(last);
            }
            void remove() {
                if (last < 0) throw new IllegalStateException();
                if (version != $version()) throw new ConcurrentModificationException();
                AbstractList.this.remove(last);
                at = last;
                last = -1;
                version = $version();
            }
        };
    }
}

// The size is kept apart from the elements, so that a slice can do without those.
class ArrayList<E> extends AbstractList<E> {
    Object items = $.o("tuple"), stamp;
    boolean busy;
    int count;
    ArrayList() {}
    ArrayList(int capacity) {
        if (capacity < 0) throw new IllegalArgumentException("Illegal Capacity: " + capacity);
    }
    ArrayList(Collection<E> first) {
        for (E item : first) $change(count + 1, $.o("append", items, item));
    }
    final ArrayList<E> $holding(Object all) {
        items = all;
        count = $.i("size", all);
        return this;
    }
    final int $size() {
        if (busy) $Tuples.race(this);
        return count;
    }
    final Object $read() {
        $size();
        return items;
    }
    private void $change(int size, Object all) {
        busy = true;
        items = all;
        count = size;
        if ($.uses("iterator")) stamp = new Object();
        busy = false;
    }
    private void $check(int at, int size) {
        if (at < 0 || at >= size)
            throw new IndexOutOfBoundsException("Index " + at + " out of bounds for length " + size);
    }
    // In a race, the elements may be fewer than the size said.
    private E $at(Object all, int at) {
        if (at >= $.i("size", all)) return null;
        return $.o("item", all, at);
    }
    Object $all() { return $read(); }
    Object $version() {
        $.enable("iterator");
        return stamp;
    }
    int size() { return $size(); }
    E get(int at) {
        $check(at, $size());
        $Slot.read(this, at);
        return $at(items, at);
    }
    E set(int at, E item) {
        // Threads may set different elements at once.
        E old = get(at);
        $Slot.write(this, at);
        $.update(items, at < $.i("size", $) ? $.o("replace_at", $, at, item) : $);
        return old;
    }
    boolean add(E item) {
        $change($size() + 1, $.o("append", items, item));
        return true;
    }
    void add(int at, E item) {
        int size = $size();
        $check(at, size + 1);
        Object all = items;
        $change(size + 1, at <= $.i("size", all) ? $.o("insert_at", all, at, item) : all);
    }
    E remove(int at) {
        $check(at, $size());
        return $drop(at);
    }
    private E $drop(int at) {
        Object all = items;
        $change(count - 1, at < $.i("size", all) ? $.o("remove_at", all, at) : all);
        return $at(all, at);
    }
    boolean remove(Object item) {
        int at = $Tuples.find($read(), item);
        if (at >= 0) $drop(at);
        return at >= 0;
    }
    boolean contains(Object item) { return $Tuples.find($read(), item) >= 0; }
    void clear() {
        $size();
        $change(0, $.o("tuple"));
    }
    void sort(Comparator<E> order) {
        super.sort(order);
        if (!(this instanceof LinkedList)) $change($size(), items);
    }
    void forEach(Consumer<E> action) {
        Object version = $version();
        for (E item : this) action.accept(item);
        if (version != stamp && !(this instanceof LinkedList)) throw new ConcurrentModificationException();
    }
}

class LinkedList<E> extends ArrayList<E> implements Deque<E> {
    LinkedList() {}
    LinkedList(Collection<E> first) { super(first); }
    boolean offer(E item) { return add(item); }
    void addFirst(E item) { add(0, item); }
    E poll() { return size() == 0 ? null : remove(0); }
    E peek() { return size() == 0 ? null : get(0); }
    E pollLast() { return size() == 0 ? null : remove(size() - 1); }
    E peekLast() { return size() == 0 ? null : get(size() - 1); }
    E remove() { return removeFirst(); }
    E removeFirst() {
        if (size() == 0) throw new NoSuchElementException();
        return remove(0);
    }
}

class ArrayDeque<E> extends LinkedList<E> {
    ArrayDeque() {}
    ArrayDeque(int capacity) {}
    ArrayDeque(Collection<E> first) { super(first); }
    boolean add(E item) { return super.add(Objects.requireNonNull(item)); }
    void addFirst(E item) { super.addFirst(Objects.requireNonNull(item)); }
    boolean equals(Object other) { return this == other; }
}

@Exposed
final class $ArrayView<E> extends AbstractList<E> {
    final E[] items;
    $ArrayView(E[] all) { items = all; }
    int size() { return items.length; }
    E get(int at) { return items[at]; }
    E set(int at, E item) {
        E old = items[at];
        items[at] = item;
        return old;
    }
}

final class $Unmodifiable<E> extends AbstractList<E> {
    final List<E> inner;
    $Unmodifiable(List<E> list) { inner = list; }
    int size() { return inner.size(); }
    E get(int at) { return inner.get(at); }
    void sort(Comparator<E> order) { throw new UnsupportedOperationException(); }
    void clear() { throw new UnsupportedOperationException(); }
    boolean remove(Object item) { throw new UnsupportedOperationException(); }
    boolean removeIf(Predicate<E> test) { throw new UnsupportedOperationException(); }
    boolean addAll(Collection<E> items) { throw new UnsupportedOperationException(); }
    Object $version() { return inner instanceof AbstractList<?> list ? list.$version() : null; }
}

class $SynchronizedList<E> extends AbstractList<E> {
    final List<E> inner;
    final Object mutex;
    $SynchronizedList(List<E> list, Object lock) {
        inner = list;
        mutex = lock == null ? this : lock;
    }
    Object $all() {
        synchronized (mutex) { return inner instanceof AbstractList<?> list ? list.$all() : super.$all(); }
    }
    Object $version() {
        synchronized (mutex) { return inner instanceof AbstractList<?> list ? list.$version() : null; }
    }
    int size() {
        synchronized (mutex) { return inner.size(); }
    }
    E get(int at) {
        synchronized (mutex) { return inner.get(at); }
    }
    E set(int at, E item) {
        synchronized (mutex) { return inner.set(at, item); }
    }
    boolean add(E item) {
        synchronized (mutex) { return inner.add(item); }
    }
    void add(int at, E item) {
        synchronized (mutex) { inner.add(at, item); }
    }
    boolean addAll(Collection<E> items) {
        synchronized (mutex) { return inner.addAll(items); }
    }
    E remove(int at) {
        synchronized (mutex) { return inner.remove(at); }
    }
    boolean remove(Object item) {
        synchronized (mutex) { return inner.remove(item); }
    }
    boolean removeIf(Predicate<E> test) {
        synchronized (mutex) { return inner.removeIf(test); }
    }
    boolean contains(Object item) {
        synchronized (mutex) { return inner.contains(item); }
    }
    int indexOf(Object item) {
        synchronized (mutex) { return inner.indexOf(item); }
    }
    void sort(Comparator<E> order) {
        synchronized (mutex) { inner.sort(order); }
    }
    void forEach(Consumer<E> action) {
        synchronized (mutex) { inner.forEach(action); }
    }
    void clear() {
        synchronized (mutex) { inner.clear(); }
    }
}

class Vector<E> extends $SynchronizedList<E> {
    Vector() { super(new ArrayList<>(), null); }
    Vector(int capacity) { this(); }
    private void $within(int at) {
        if (at < 0 || at >= size()) throw new ArrayIndexOutOfBoundsException();
    }
    synchronized E get(int at) {
        $within(at);
        return super.get(at);
    }
    synchronized E set(int at, E item) {
        $within(at);
        return super.set(at, item);
    }
    synchronized E remove(int at) {
        $within(at);
        return super.remove(at);
    }
    void addElement(E item) { add(item); }
    E elementAt(int at) { return get(at); }
    void removeElementAt(int at) { remove(at); }
    boolean removeElement(Object item) { return remove(item); }
    synchronized E firstElement() { return getFirst(); }
    synchronized E lastElement() { return getLast(); }
}

class Stack<E> extends Vector<E> {
    E push(E item) {
        add(item);
        return item;
    }
    synchronized E peek() {
        if (isEmpty()) throw new EmptyStackException();
        return getLast();
    }
    synchronized E pop() {
        E top = peek();
        remove(size() - 1);
        return top;
    }
    boolean empty() { return isEmpty(); }
}
