//! The text of the library, and the parts of it that the translation itself refers to.

use crate::types::Prim;

/// The classes that programs may use. Their text is nobody's source, and has no spans.
pub(crate) const TEXTS: [&str; 17] = [
    include_str!("../library/lang.java"),
    include_str!("../library/strings.java"),
    include_str!("../library/numbers.java"),
    include_str!("../library/system.java"),
    include_str!("../library/exceptions.java"),
    include_str!("../library/threads.java"),
    include_str!("../library/util.java"),
    include_str!("../library/collections.java"),
    include_str!("../library/lists.java"),
    include_str!("../library/maps.java"),
    include_str!("../library/helpers.java"),
    include_str!("../library/functions.java"),
    include_str!("../library/locks.java"),
    include_str!("../library/atomic.java"),
    include_str!("../library/concurrent.java"),
    include_str!("../library/queues.java"),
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

        impl $name {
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
        Double,
        Enum,
        Exception,
        ExceptionInInitializerError,
        Float,
        IllegalArgumentException,
        IllegalStateException,
        Integer,
        Long,
        NegativeArraySizeException,
        NoClassDefFoundError,
        NullPointerException,
        Number,
        Object,
        Objects,
        PrintStream,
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
        /// The method waits for work, which need never come.
        AwaitsWork,
        /// Accesses in the class can be data races of the program's own.
        Exposed,
        /// The method takes a format and its arguments. Those come as a tuple, and not as an array.
        Formats,
        /// The method returns a random number from 0 to below 1.
        Fraction,
        /// The string that the method returns is the one that a literal would be.
        Interned,
        /// A program may override the methods of the class, which call one another as the JDK's do.
        Open,
        /// The method, or each of the class, only prints its arguments.
        Prints,
    }
}

/// A method that the translation calls where the source has no call.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Hook {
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
    ToString,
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
            Hook::ToString => (Known::Object, "toString"),
        }
    }
}
