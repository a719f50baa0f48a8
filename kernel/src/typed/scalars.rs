//! `Nominal` for atoms, and for the standard types that hold none.

use std::borrow::Cow;
use std::marker::PhantomData;
use std::rc::Rc;
use std::sync::Arc;

use super::{Mapper, Nominal, Visitor};
use crate::{Atom, AtomSort, Name};

impl Nominal for Atom {
    #[inline]
    fn __visit(&self, visitor: &mut impl Visitor) {
        visitor.atom(*self);
    }

    #[inline]
    fn __map<'data>(&self, mapper: &mut impl Mapper<'data>) -> Atom {
        let replacement = mapper.variable(*self);
        replacement.unwrap_or_else(|| mapper.atom(*self))
    }
}

/// Implements `Nominal` for types without atoms, given what they show to a visitor.
macro_rules! scalars {
    ($($scalar:ty),* => |$value:pat_param, $visitor:pat_param| $visit:expr) => {$(
        impl Nominal for $scalar {
            #[inline]
            fn __visit(&self, $visitor: &mut impl Visitor) {
                let $value = self;
                $visit
            }

            #[inline]
            fn __map<'data>(&self, _: &mut impl Mapper<'data>) -> Self
            where
                Self: 'data,
            {
                Clone::clone(self)
            }
        }
    )*};
}

scalars!(() => |_, _| ());
scalars!(u64 => |&number, visitor| visitor.number(number));
scalars!(bool, char, u8, u16, u32, usize, i8, i16, i32, i64, isize => |&number, visitor| {
    visitor.number(number as u64);
});
scalars!(u128, i128 => |&number, visitor| {
    visitor.number(number as u64);
    visitor.number((number >> 64) as u64);
});
// Their `==` is not that of their bits.
scalars!(f32, f64 => |_, visitor| visitor.opaque());
scalars!(String, &str, Box<str>, Rc<str>, Arc<str>, Cow<'_, str> => |text, visitor| {
    visitor.text(text);
});
scalars!(Name => |name, visitor| visitor.number(name.bits()));
scalars!(AtomSort => |sort, visitor| visitor.number(sort.number().into()));

impl<T: ?Sized> Nominal for PhantomData<T> {
    fn __visit(&self, _: &mut impl Visitor) {}

    fn __map<'data>(&self, _: &mut impl Mapper<'data>) -> Self
    where
        Self: 'data,
    {
        PhantomData
    }
}
