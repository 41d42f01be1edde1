//! How a stash holds a value of any type.

use std::any::{Any, type_name};
use std::sync::Arc;

use serde::Serialize;

use super::tape::{Stop, Tape};

/// Lists the types that are common and small enough to need no allocation.
macro_rules! held {
    ($($variant:ident($type:ty)),*) => {
        #[derive(Clone)]
        pub(super) enum Held {
            Shared(Arc<dyn Stored>),
            $($variant(Data<$type>),)*
        }

        impl Held {
            /// The tests for types are settled when it is compiled.
            #[inline]
            pub(super) fn new<T: Serialize + Send + Sync + 'static>(value: T) -> Self {
                $(if let Some(&small) = (&value as &dyn Any).downcast_ref::<$type>() {
                    return Self::$variant(Data(small));
                })*
                Self::Shared(Arc::new(Data(value)))
            }

            pub(super) fn stored(&self) -> &dyn Stored {
                match self {
                    Self::Shared(value) => &**value,
                    $(Self::$variant(value) => value,)*
                }
            }
        }

        /// Whether one is a clone of the other.
        impl PartialEq for Held {
            fn eq(&self, other: &Self) -> bool {
                match (self, other) {
                    (Self::Shared(one), Self::Shared(other)) => Arc::ptr_eq(one, other),
                    $((Self::$variant(one), Self::$variant(other)) => one == other,)*
                    _ => false,
                }
            }
        }
    };
}

held!(
    Literal(&'static str),
    Flag(bool),
    Integer(i64),
    Count(usize)
);

pub(super) trait Stored: Send + Sync {
    fn any(&self) -> &dyn Any;
    fn type_name(&self) -> &'static str;
    fn serialisable(&self) -> Option<&dyn erased_serde::Serialize>;
    fn record(&self, tape: &mut Tape) -> Result<(), Stop>;
}

#[derive(Clone, PartialEq)]
pub(super) struct Data<T>(T);

impl<T: Serialize + Send + Sync + 'static> Stored for Data<T> {
    fn any(&self) -> &dyn Any {
        &self.0
    }

    fn type_name(&self) -> &'static str {
        type_name::<T>()
    }

    fn serialisable(&self) -> Option<&dyn erased_serde::Serialize> {
        Some(&self.0)
    }

    fn record(&self, tape: &mut Tape) -> Result<(), Stop> {
        self.0.serialize(tape)
    }
}

pub(super) struct Opaque<T>(pub(super) T);

impl<T: Send + Sync + 'static> Stored for Opaque<T> {
    fn any(&self) -> &dyn Any {
        &self.0
    }

    fn type_name(&self) -> &'static str {
        type_name::<T>()
    }

    fn serialisable(&self) -> Option<&dyn erased_serde::Serialize> {
        None
    }

    fn record(&self, _: &mut Tape) -> Result<(), Stop> {
        Err(Stop::Unfit)
    }
}
