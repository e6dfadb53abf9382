package java.lang;

// An exception that the language raises has no identity: it is [class, 0, line, message].
@Open
class Throwable {
    String message;
    Throwable cause;
    Throwable() {}
    Throwable(String text) { message = text; }
    Throwable(Throwable reason) { this(reason == null ? null : reason.toString(), reason); }
    Throwable(String text, Throwable reason) {
        message = text;
        cause = reason;
    }
    String getMessage() { return $.z("==", $.o("item", this, 1), 0) ? $.s("item", this, 3) : message; }
    String getLocalizedMessage() { return getMessage(); }
    Throwable getCause() { return cause; }
    Throwable initCause(Throwable reason) {
        cause = reason;
        return this;
    }
    String toString() {
        String text = getLocalizedMessage();
        return getClass().getName() + (text == null ? "" : ": " + text);
    }
    @Prints
    final void printStackTrace() { System.err.println(this); }
    @Prints
    final void printStackTrace(PrintStream stream) { stream.println(this); }
}

class Exception extends Throwable {
    Exception() {}
    Exception(String message) { super(message); }
    Exception(Throwable cause) { super(cause); }
    Exception(String message, Throwable cause) { super(message, cause); }
}
class Error extends Throwable {
    Error() {}
    Error(String message) { super(message); }
    Error(Throwable cause) { super(cause); }
    Error(String message, Throwable cause) { super(message, cause); }
}
class RuntimeException extends Exception {
    RuntimeException() {}
    RuntimeException(String message) { super(message); }
    RuntimeException(Throwable cause) { super(cause); }
    RuntimeException(String message, Throwable cause) { super(message, cause); }
}
class IllegalArgumentException extends RuntimeException {
    IllegalArgumentException() {}
    IllegalArgumentException(String message) { super(message); }
    IllegalArgumentException(Throwable cause) { super(cause); }
    IllegalArgumentException(String message, Throwable cause) { super(message, cause); }
}
class IllegalStateException extends RuntimeException {
    IllegalStateException() {}
    IllegalStateException(String message) { super(message); }
    IllegalStateException(Throwable cause) { super(cause); }
    IllegalStateException(String message, Throwable cause) { super(message, cause); }
}
class AssertionError extends Error {
    AssertionError() {}
    AssertionError(Object detail) { super("" + detail); }
}
class InterruptedException extends Exception {
    InterruptedException() {}
    InterruptedException(String message) { super(message); }
}
class IOException extends Exception {
    IOException() {}
    IOException(String message) { super(message); }
}
class CloneNotSupportedException extends Exception {
    CloneNotSupportedException() {}
    CloneNotSupportedException(String message) { super(message); }
}
class NullPointerException extends RuntimeException {
    NullPointerException() {}
    NullPointerException(String message) { super(message); }
}
class ArithmeticException extends RuntimeException {
    ArithmeticException() {}
    ArithmeticException(String message) { super(message); }
}
class ClassCastException extends RuntimeException {
    ClassCastException() {}
    ClassCastException(String message) { super(message); }
}
class ArrayStoreException extends RuntimeException {
    ArrayStoreException() {}
    ArrayStoreException(String message) { super(message); }
}
class NegativeArraySizeException extends RuntimeException {
    NegativeArraySizeException() {}
    NegativeArraySizeException(String message) { super(message); }
}
class IllegalMonitorStateException extends RuntimeException {
    IllegalMonitorStateException() {}
    IllegalMonitorStateException(String message) { super(message); }
}
class UnsupportedOperationException extends RuntimeException {
    UnsupportedOperationException() {}
    UnsupportedOperationException(String message) { super(message); }
}
class IndexOutOfBoundsException extends RuntimeException {
    IndexOutOfBoundsException() {}
    IndexOutOfBoundsException(String message) { super(message); }
}
class ArrayIndexOutOfBoundsException extends IndexOutOfBoundsException {
    ArrayIndexOutOfBoundsException() {}
    ArrayIndexOutOfBoundsException(String message) { super(message); }
}
class StringIndexOutOfBoundsException extends IndexOutOfBoundsException {
    StringIndexOutOfBoundsException() {}
    StringIndexOutOfBoundsException(String message) { super(message); }
}
class NumberFormatException extends IllegalArgumentException {
    NumberFormatException() {}
    NumberFormatException(String message) { super(message); }
}
class IllegalThreadStateException extends IllegalArgumentException {
    IllegalThreadStateException() {}
    IllegalThreadStateException(String message) { super(message); }
}
class ThreadDeath extends Error {
    ThreadDeath() {}
    ThreadDeath(String message) { super(message); }
}
class LinkageError extends Error {
    LinkageError() {}
    LinkageError(String message) { super(message); }
}
class ExceptionInInitializerError extends LinkageError {
    ExceptionInInitializerError() {}
    ExceptionInInitializerError(String message) { super(message); }
}
class NoClassDefFoundError extends LinkageError {
    NoClassDefFoundError() {}
    NoClassDefFoundError(String message) { super(message); }
}
