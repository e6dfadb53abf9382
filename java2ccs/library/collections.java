// A collection keeps its elements in one tuple. One that is not thread-safe is `busy` while it changes, and a thread
// that finds it so has found a race.
package java.util;

final class $Tuples {
    static int find(Object all, Object wanted) {
        for (int at = 0; at < $.i("size", all); at++)
            if (Objects.equals(wanted, $.o("item", all, at))) return at;
        return -1;
    }
    static void race(Object collection) {
        $.signal("race", collection);
        $.stop();
    }
}

// Stands for one element of a collection, so that unordered uses of it are a data race.
@Exposed
final class $Slot {
    boolean element;
    static void read(Object collection, int at) {
        $Slot slot = $.value(collection, at);
        boolean seen = slot.element;
    }
    static void write(Object collection, int at) {
        $Slot slot = $.value(collection, at);
        slot.element = false;
    }
}

class $Snapshot<E> implements Iterator<E> {
    Object rest;
    $Snapshot(Object all) { rest = all; }
    boolean hasNext() { return $.i("size", rest) > 0; }
    E next() {
        Object all = rest;
        if ($.i("size", all) == 0) throw new NoSuchElementException();
        rest = $.o("remove_at", all, 0);
        return $.o("item", all, 0);
    }
}

interface Collection<E> extends Iterable<E> {
    int size();
    default boolean add(E item) { throw new UnsupportedOperationException(); }
    default boolean isEmpty() { return size() == 0; }
    default boolean contains(Object wanted) {
        for (E item : this)
            if (Objects.equals(wanted, item)) return true;
        return false;
    }
    default boolean remove(Object wanted) {
        for (Iterator<E> each = iterator(); each.hasNext();)
            if (Objects.equals(wanted, each.next())) {
                each.remove();
                return true;
            }
        return false;
    }
    default boolean removeIf(Predicate<E> test) {
        boolean changed = false;
        for (Iterator<E> each = iterator(); each.hasNext();)
            if (test.test(each.next())) {
                each.remove();
                changed = true;
            }
        return changed;
    }
    default boolean addAll(Collection<E> items) {
        boolean changed = false;
        for (E item : items == this ? new ArrayList<E>(items) : items) changed |= add(item);
        return changed;
    }
    default boolean containsAll(Collection<E> items) {
        for (E item : items)
            if (!contains(item)) return false;
        return true;
    }
    default void clear() { removeIf(item -> true); }
    default Stream<E> stream() { return new Stream<E>(sink -> forEach(sink)); }
}

abstract class AbstractCollection<E> implements Collection<E> {
    // By position, so that printing a collection neither keeps it in a slice nor throws.
    Object $all() {
        Object all = $.o("tuple");
        for (E item : this) all = $.o("append", all, item);
        return all;
    }
    String toString() {
        Object all = $all();
        int size = $.i("size", all);
        String text = "[";
        for (int at = 0; at < size; at++) text += (at == 0 ? "" : ", ") + $.o("item", all, at);
        return text + "]";
    }
}

interface List<E> extends Collection<E> {
    E get(int at);
    default E set(int at, E item) { throw new UnsupportedOperationException(); }
    default void add(int at, E item) { throw new UnsupportedOperationException(); }
    default E remove(int at) { throw new UnsupportedOperationException(); }
    default int indexOf(Object wanted) {
        for (int at = 0; at < size(); at++)
            if (Objects.equals(wanted, get(at))) return at;
        return -1;
    }
    default E getFirst() {
        if (isEmpty()) throw new NoSuchElementException();
        return get(0);
    }
    default E getLast() {
        if (isEmpty()) throw new NoSuchElementException();
        return get(size() - 1);
    }
    default E removeFirst() {
        if (isEmpty()) throw new NoSuchElementException();
        return remove(0);
    }
    default void sort(Comparator<E> order) {
        for (int end = 1; end < size(); end++) {
            for (int at = end; at > 0
                    && (order == null ? ((Comparable<E>) get(at - 1)).compareTo(get(at))
                                      : order.compare(get(at - 1), get(at)))
                            > 0;
                    at--)
                set(at, set(at - 1, get(at)));
        }
    }
    static <T> List<T> of(T... items) {
        List<T> copy = new ArrayList<>();
        for (T item : items) copy.add(Objects.requireNonNull(item));
        return Collections.unmodifiableList(copy);
    }
}

interface Queue<E> extends Collection<E> {
    boolean offer(E item);
    E poll();
    E peek();
    default E remove() {
        E item = poll();
        if (item == null) throw new NoSuchElementException();
        return item;
    }
    default E element() {
        E item = peek();
        if (item == null) throw new NoSuchElementException();
        return item;
    }
}

interface Deque<E> extends Queue<E> {
    void addFirst(E item);
    E pollLast();
    E peekLast();
    default void addLast(E item) { add(item); }
    default boolean offerFirst(E item) {
        addFirst(item);
        return true;
    }
    default boolean offerLast(E item) { return add(item); }
    default void push(E item) { addFirst(item); }
    default E pop() { return remove(); }
    default E pollFirst() { return poll(); }
    default E peekFirst() { return peek(); }
    default E getFirst() { return element(); }
    default E getLast() {
        if (isEmpty()) throw new NoSuchElementException();
        return peekLast();
    }
    default E removeFirst() { return remove(); }
    default E removeLast() {
        if (isEmpty()) throw new NoSuchElementException();
        return pollLast();
    }
}

interface Set<E> extends Collection<E> {}
