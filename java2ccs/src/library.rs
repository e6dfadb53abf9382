//! The text of the library, and the parts of it that the translation itself refers to.

use crate::types::Prim;

/// The classes that programs may use. Their text is nobody's source, and has no spans.
pub(crate) const TEXTS: [&str; 23] = [
    include_str!("../library/lang.java"),
    include_str!("../library/strings.java"),
    include_str!("../library/builders.java"),
    include_str!("../library/numbers.java"),
    include_str!("../library/system.java"),
    include_str!("../library/exceptions.java"),
    include_str!("../library/threads.java"),
    include_str!("../library/io.java"),
    include_str!("../library/time.java"),
    include_str!("../library/util.java"),
    include_str!("../library/collections.java"),
    include_str!("../library/lists.java"),
    include_str!("../library/maps.java"),
    include_str!("../library/wrappers.java"),
    include_str!("../library/helpers.java"),
    include_str!("../library/functions.java"),
    include_str!("../library/streams.java"),
    include_str!("../library/locks.java"),
    include_str!("../library/atomic.java"),
    include_str!("../library/concurrent.java"),
    include_str!("../library/queues.java"),
    include_str!("../library/shared.java"),
    include_str!("../library/executors.java"),
];

/// Declares an enum whose variants are spelled as the library spells them.
macro_rules! named {
    ($(#[$doc:meta])* $name:ident { $($(#[$own:meta])* $variant:ident,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) enum $name {
            $($(#[$own])* $variant,)*
        }

        #[allow(dead_code, reason = "each enum needs only some of this")]
        impl $name {
            pub(crate) const ALL: &[$name] = &[$($name::$variant,)*];

            pub(crate) fn name(self) -> &'static str {
                match self {
                    $($name::$variant => stringify!($variant),)*
                }
            }
        }
    };
}

named! {
    /// A class that the language has a use for.
    Known {
        ArithmeticException,
        ArrayIndexOutOfBoundsException,
        ArrayStoreException,
        Arrays,
        AssertionError,
        Boolean,
        Byte,
        Character,
        Class,
        ClassCastException,
        Cloneable,
        Double,
        Enum,
        Exception,
        Float,
        IllegalArgumentException,
        IllegalStateException,
        Integer,
        InterruptedException,
        Long,
        NegativeArraySizeException,
        NoClassDefFoundError,
        NullPointerException,
        Number,
        Object,
        Objects,
        PrintStream,
        Serializable,
        Short,
        String,
        Thread,
        Throwable,
        Verify,
    }
}

impl Known {
    pub(crate) fn box_of(prim: Prim) -> Known {
        match prim {
            Prim::Boolean => Known::Boolean,
            Prim::Byte => Known::Byte,
            Prim::Short => Known::Short,
            Prim::Char => Known::Character,
            Prim::Int => Known::Integer,
            Prim::Long => Known::Long,
            Prim::Float => Known::Float,
            Prim::Double => Known::Double,
        }
    }
}

named! {
    /// An annotation by which the library says something of a class or a method.
    Mark {
        /// The class uses the elements of arrays as if they were volatile.
        Atomic,
        /// The method waits for work, which need never come.
        AwaitsWork,
        /// The method reads a clock.
        Clock,
        /// Accesses to the fields of the class can be data races of the program's own.
        Exposed,
        /// An object of the class stands for one element of a collection.
        Element,
        /// The method takes a format and its arguments. Those come as a tuple, and not as an array.
        Formats,
        /// The method returns a random number from 0 to below 1.
        Fraction,
        /// What the method returns has futures in it.
        GivesFutures,
        /// The string that the method returns is the one that a literal would be.
        Interned,
        /// A program may override the methods of the class, which call one another as the JDK's do.
        Open,
        /// The method, or each of the class, only prints its arguments.
        Prints,
        /// The constructor takes a seed. One that comes from a clock is left out, so that any numbers can be drawn.
        Seeds,
    }
}

/// The methods, beside the hooks, that a program can call without writing their names.
pub(crate) const IMPLIED: [&str; 10] =
    ["$fitting", "$new", "$printable", "close", "copyOf", "equals", "hasNext", "iterator", "next", "valueOf"];

named! {
    /// A method that the translation calls where the source has no call.
    Hook {
        /// What a thread other than the main one runs.
        Begin,
        BeginMain,
        EnterMain,
        End,
        Uncaught,
        /// An exception is caught only to be printed.
        Swallowed,
        CheckInterrupt,
        /// These two stand around a step that `suspend` and `stop` must not come in the middle of.
        EnterStep,
        LeaveStep,
        /// The identity of a string or a box is about to matter.
        Distinct,
        /// A value does not fit its static type.
        Polluted,
        /// A temporal method of `Verify` is called a second time.
        PromisedAgain,
        /// An exception has come out of the initialiser of a class.
        InitialiserFailed,
        /// A resource has thrown on being closed, while another exception was under way.
        Suppress,
        ToString,
        HashCode,
        /// Stands for `hashCode` in a class that overrides that. In any other it does not need the object's name.
        KeyHash,
    }
}

impl Hook {
    /// Its class and its name, which no other method there has.
    pub(crate) fn method(self) -> (Known, &'static str) {
        match self {
            Hook::Begin => (Known::Thread, "$begin"),
            Hook::BeginMain => (Known::Thread, "$beginMain"),
            Hook::EnterMain => (Known::Thread, "$enterMain"),
            Hook::End => (Known::Thread, "$end"),
            Hook::Uncaught => (Known::Thread, "$uncaught"),
            Hook::Swallowed => (Known::Thread, "$swallowed"),
            Hook::CheckInterrupt => (Known::Thread, "$checkInterrupt"),
            Hook::EnterStep => (Known::Thread, "$enterStep"),
            Hook::LeaveStep => (Known::Thread, "$leaveStep"),
            Hook::Distinct => (Known::Object, "$distinct"),
            Hook::Polluted => (Known::Object, "$polluted"),
            Hook::PromisedAgain => (Known::Verify, "$again"),
            Hook::InitialiserFailed => (Known::Class, "$initialiserFailed"),
            Hook::Suppress => (Known::Throwable, "$suppress"),
            Hook::HashCode => (Known::Object, "hashCode"),
            Hook::KeyHash => (Known::Object, "$keyHash"),
            Hook::ToString => (Known::Object, "toString"),
        }
    }
}
