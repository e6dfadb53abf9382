package java.util.function;

interface Supplier<T> {
    T get();
}
interface Consumer<T> {
    void accept(T value);
}
interface BiConsumer<T, U> {
    void accept(T first, U second);
}
interface Predicate<T> {
    boolean test(T value);
}
interface Function<T, R> {
    R apply(T value);
}
interface BiFunction<T, U, R> {
    R apply(T first, U second);
}
interface UnaryOperator<T> extends Function<T, T> {}
interface BinaryOperator<T> extends BiFunction<T, T, T> {}
interface BooleanSupplier {
    boolean getAsBoolean();
}
interface IntSupplier {
    int getAsInt();
}
interface IntConsumer {
    void accept(int value);
}
interface IntPredicate {
    boolean test(int value);
}
interface IntFunction<R> {
    R apply(int value);
}
interface ToIntFunction<T> {
    int applyAsInt(T value);
}
interface IntUnaryOperator {
    int applyAsInt(int value);
}
interface IntBinaryOperator {
    int applyAsInt(int first, int second);
}
interface LongUnaryOperator {
    long applyAsLong(long value);
}
interface LongBinaryOperator {
    long applyAsLong(long first, long second);
}

// A stream pushes its elements through the stages one at a time, as a sequential one of the JDK does.
final class Stream<T> {
    final Consumer<Consumer<T>> source;
    Stream(Consumer<Consumer<T>> elements) { source = elements; }
    static <S> Stream<S> of(S... items) { return Arrays.stream(items); }
    boolean spent;
    void forEach(Consumer<T> action) {
        if (spent) throw new IllegalStateException("stream has already been operated upon or closed");
        spent = true;
        source.accept(action);
    }
    Stream<T> filter(Predicate<T> test) {
        return new Stream<T>(sink -> forEach(item -> {
            if (test.test(item)) sink.accept(item);
        }));
    }
    Stream<T> peek(Consumer<T> action) {
        return map(item -> {
            action.accept(item);
            return item;
        });
    }
    <R> Stream<R> map(Function<T, R> change) {
        return new Stream<R>(sink -> forEach(item -> sink.accept(change.apply(item))));
    }
    IntStream mapToInt(ToIntFunction<T> change) {
        return new IntStream(sink -> forEach(item -> sink.accept(change.applyAsInt(item))));
    }
    T reduce(T first, BinaryOperator<T> join) {
        List<T> total = new ArrayList<>();
        total.add(first);
        forEach(item -> total.set(0, join.apply(total.get(0), item)));
        return total.get(0);
    }
    long count() { return toList().size(); }
    List<T> toList() { return Collections.unmodifiableList(collect(null)); }
    List<T> collect($ToList collector) {
        List<T> all = new ArrayList<>();
        forEach(item -> all.add(item));
        return all;
    }
}

final class $ToList {}
final class Collectors {
    static $ToList toList() { return null; }
}

@Exposed
final class IntStream {
    final Consumer<IntConsumer> source;
    IntStream(Consumer<IntConsumer> elements) { source = elements; }
    static IntStream range(int from, int to) {
        return new IntStream(sink -> {
            for (int n = from; n < to; n++) sink.accept(n);
        });
    }
    static IntStream rangeClosed(int from, int to) { return range(from, to + 1); }
    static IntStream of(int... items) { return Arrays.stream(items); }
    boolean spent;
    void forEach(IntConsumer action) {
        if (spent) throw new IllegalStateException("stream has already been operated upon or closed");
        spent = true;
        source.accept(action);
    }
    IntStream filter(IntPredicate test) {
        return new IntStream(sink -> forEach(n -> {
            if (test.test(n)) sink.accept(n);
        }));
    }
    IntStream map(IntUnaryOperator change) {
        return new IntStream(sink -> forEach(n -> sink.accept(change.applyAsInt(n))));
    }
    <R> Stream<R> mapToObj(IntFunction<R> change) {
        return new Stream<R>(sink -> forEach(n -> sink.accept(change.apply(n))));
    }
    Stream<Integer> boxed() { return mapToObj(n -> n); }
    int sum() {
        int[] total = {0};
        forEach(n -> total[0] += n);
        return total[0];
    }
    long count() { return map(n -> 1).sum(); }
}
