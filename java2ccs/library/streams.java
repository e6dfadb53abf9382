// A stream pushes its elements through the stages one at a time, as a sequential one of the JDK does.
package java.util.stream;

// `S` is what takes its elements.
abstract class $Stage<S> {
    final Consumer<S> source;
    boolean used;
    $Stage(Consumer<S> elements) { source = elements; }
    // Only one stage, or one end, may follow.
    final Consumer<S> $use(Object argument) {
        Objects.requireNonNull(argument);
        if (used) throw new IllegalStateException("stream has already been operated upon or closed");
        used = true;
        return source;
    }
    void close() { used = true; }
}

interface Stream<T> extends AutoCloseable {
    static <S> Stream<S> of(S... items) { return Arrays.stream(items); }
    Consumer<Consumer<T>> $use(Object argument);
    default void forEach(Consumer<T> action) { $use(action).accept(action); }
    default Stream<T> filter(Predicate<T> test) {
        Consumer<Consumer<T>> source = $use(test);
        return new $Stream<T>(sink -> source.accept(item -> {
            if (test.test(item)) sink.accept(item);
        }));
    }
    default Stream<T> peek(Consumer<T> action) {
        Objects.requireNonNull(action);
        return map(item -> {
            action.accept(item);
            return item;
        });
    }
    default<R> Stream<R> map(Function<T, R> change) {
        Consumer<Consumer<T>> source = $use(change);
        return new $Stream<R>(sink -> source.accept(item -> sink.accept(change.apply(item))));
    }
    default IntStream mapToInt(ToIntFunction<T> change) {
        Consumer<Consumer<T>> source = $use(change);
        return new $IntStream(sink -> source.accept(item -> sink.accept(change.applyAsInt(item))));
    }
    default T reduce(T first, BinaryOperator<T> join) {
        Objects.requireNonNull(join);
        T[] total = $.o("", new Object[] {first});
        forEach(item -> total[0] = join.apply(total[0], item));
        return total[0];
    }
    default long count() {
        $.assume("`count` runs every stage of a stream, which the JDK may skip");
        return toList().size();
    }
    default List<T> toList() { return Collections.unmodifiableList(collect(null)); }
    default List<T> collect($ToList collector) {
        List<T> all = new ArrayList<>();
        forEach(item -> all.add(item));
        return all;
    }
}
final class $Stream<T> extends $Stage<Consumer<T>> implements Stream<T> {
    $Stream(Consumer<Consumer<T>> elements) { super(elements); }
}

final class $ToList {}
final class Collectors {
    static $ToList toList() { return new $ToList(); }
}

interface IntStream extends AutoCloseable {
    static IntStream range(int from, int to) {
        return new $IntStream(sink -> {
            for (int n = from; n < to; n++) sink.accept(n);
        });
    }
    static IntStream rangeClosed(int from, int to) {
        return new $IntStream(sink -> {
            for (int n = from; n < to; n++) sink.accept(n);
            if (from <= to) sink.accept(to);
        });
    }
    static IntStream of(int... items) { return Arrays.stream(items); }
    Consumer<IntConsumer> $use(Object argument);
    default void forEach(IntConsumer action) { $use(action).accept(action); }
    default IntStream filter(IntPredicate test) {
        Consumer<IntConsumer> source = $use(test);
        return new $IntStream(sink -> source.accept(n -> {
            if (test.test(n)) sink.accept(n);
        }));
    }
    default IntStream map(IntUnaryOperator change) {
        Consumer<IntConsumer> source = $use(change);
        return new $IntStream(sink -> source.accept(n -> sink.accept(change.applyAsInt(n))));
    }
    default<R> Stream<R> mapToObj(IntFunction<R> change) {
        Consumer<IntConsumer> source = $use(change);
        return new $Stream<R>(sink -> source.accept(n -> sink.accept(change.apply(n))));
    }
    default Stream<Integer> boxed() { return mapToObj(n -> n); }
    default int sum() {
        int[] total = {0};
        forEach(n -> total[0] += n);
        return total[0];
    }
    default long count() {
        $.assume("`count` runs every stage of a stream, which the JDK may skip");
        return map(n -> 1).sum();
    }
}
final class $IntStream extends $Stage<IntConsumer> implements IntStream {
    $IntStream(Consumer<IntConsumer> elements) { super(elements); }
}
