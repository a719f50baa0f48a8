//! `Nominal` for the standard pointers, collections and tuples.
//!
//! A type can hold itself only through the heap, so it is enough to check the stack at each
//! pointer.

use std::collections::{BTreeMap, BTreeSet, BinaryHeap, HashMap, HashSet, LinkedList, VecDeque};
use std::hash::{BuildHasher, Hash};
use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use super::{Mapper, Nominal, Visitor};
use crate::stack::deep;

/// Implements `Nominal` for a generic type, given the bodies of its two walks.
macro_rules! nominal {
    (
        impl[$($parameters:tt)*] $container:ty;
        visit($visited:ident, $visitor:ident) $visit:block
        map($mapped:ident, $mapper:ident) $map:block
    ) => {
        impl<$($parameters)*> Nominal for $container {
            #[inline]
            fn __visit(&self, $visitor: &mut impl Visitor) {
                let $visited = self;
                $visit
            }

            #[inline]
            fn __map<'data>(&self, $mapper: &mut impl Mapper<'data>) -> Self
            where
                Self: 'data,
            {
                let $mapped = self;
                $map
            }
        }
    };
}

macro_rules! pointers {
    ($($pointer:ident),*) => {$(
        nominal! {
            impl[T: Nominal] $pointer<T>;
            visit(pointer, visitor) { deep(|| T::__visit(pointer, visitor)) }
            map(pointer, mapper) { deep(|| $pointer::new(T::__map(pointer, mapper))) }
        }
    )*};
}

pointers!(Box, Rc, Arc);

macro_rules! sequences {
    ($($sequence:ty),*) => {$(
        nominal! {
            impl[T: Nominal] $sequence;
            visit(sequence, visitor) { visit_all(sequence.iter(), visitor) }
            map(sequence, mapper) { map_all(sequence.iter(), mapper) }
        }
    )*};
}

sequences!(
    Vec<T>,
    VecDeque<T>,
    LinkedList<T>,
    Box<[T]>,
    Rc<[T]>,
    Arc<[T]>
);

nominal! {
    impl[T: Nominal, const N: usize] [T; N];
    visit(array, visitor) { visit_all(array.iter(), visitor) }
    map(array, mapper) { array.each_ref().map(|element| element.__map(mapper)) }
}

nominal! {
    impl[T: Nominal + Ord] BTreeSet<T>;
    visit(set, visitor) { visitor.unordered(|visitor| visit_all(set.iter(), visitor)) }
    map(set, mapper) { map_all(set.iter(), mapper) }
}

nominal! {
    impl[T: Nominal + Ord] BinaryHeap<T>;
    visit(heap, visitor) { visitor.unordered(|visitor| visit_all(heap.iter(), visitor)) }
    map(heap, mapper) { map_all(heap.iter(), mapper) }
}

nominal! {
    impl[T: Nominal + Eq + Hash, S: BuildHasher + Default] HashSet<T, S>;
    visit(set, visitor) { visitor.unordered(|visitor| visit_all(set.iter(), visitor)) }
    map(set, mapper) { map_all(set.iter(), mapper) }
}

nominal! {
    impl[K: Nominal + Ord, V: Nominal] BTreeMap<K, V>;
    visit(map, visitor) { visit_entries(map.iter(), visitor) }
    map(map, mapper) { map_entries(map.iter(), mapper) }
}

nominal! {
    impl[K: Nominal + Eq + Hash, V: Nominal, S: BuildHasher + Default] HashMap<K, V, S>;
    visit(map, visitor) { visit_entries(map.iter(), visitor) }
    map(map, mapper) { map_entries(map.iter(), mapper) }
}

nominal! {
    impl[T: Nominal] Option<T>;
    visit(option, visitor) { visit_all(option.iter(), visitor) }
    map(option, mapper) { option.as_ref().map(|content| content.__map(mapper)) }
}

nominal! {
    impl[T: Nominal, E: Nominal] Result<T, E>;
    visit(result, visitor) {
        visitor.number(result.is_ok().into());
        match result {
            Ok(value) => value.__visit(visitor),
            Err(error) => error.__visit(visitor),
        }
    }
    map(result, mapper) {
        match result {
            Ok(value) => Ok(value.__map(mapper)),
            Err(error) => Err(error.__map(mapper)),
        }
    }
}

nominal! {
    impl[T: Nominal] Range<T>;
    visit(range, visitor) {
        range.start.__visit(visitor);
        range.end.__visit(visitor);
    }
    map(range, mapper) { range.start.__map(mapper)..range.end.__map(mapper) }
}

macro_rules! tuple {
    ($($part:ident $index:tt),*) => {
        nominal! {
            impl[$($part: Nominal),*] ($($part,)*);
            visit(tuple, visitor) { $(tuple.$index.__visit(visitor);)* }
            map(tuple, mapper) { ($(tuple.$index.__map(mapper),)*) }
        }
    };
}

tuple!(A 0);
tuple!(A 0, B 1);
tuple!(A 0, B 1, C 2);
tuple!(A 0, B 1, C 2, D 3);
tuple!(A 0, B 1, C 2, D 3, E 4);
tuple!(A 0, B 1, C 2, D 3, E 4, F 5);
tuple!(A 0, B 1, C 2, D 3, E 4, F 5, G 6);
tuple!(A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7);
tuple!(A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7, I 8);
tuple!(A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7, I 8, J 9);
tuple!(A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7, I 8, J 9, K 10);
tuple!(A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7, I 8, J 9, K 10, L 11);

fn visit_all<'a, T: Nominal + 'a>(
    elements: impl ExactSizeIterator<Item = &'a T>,
    visitor: &mut impl Visitor,
) {
    visitor.number(elements.len() as u64);
    deep(|| {
        for element in elements {
            element.__visit(visitor);
        }
    });
}

fn map_all<'a, 'data, T: Nominal + 'a + 'data, C: FromIterator<T>>(
    elements: impl Iterator<Item = &'a T>,
    mapper: &mut impl Mapper<'data>,
) -> C {
    deep(|| elements.map(|element| element.__map(mapper)).collect())
}

fn visit_entries<'a, K: Nominal + 'a, V: Nominal + 'a>(
    entries: impl Iterator<Item = (&'a K, &'a V)>,
    visitor: &mut impl Visitor,
) {
    visitor.unordered(|visitor| {
        deep(|| {
            for (key, value) in entries {
                key.__visit(visitor);
                value.__visit(visitor);
            }
        });
    });
}

fn map_entries<'a, 'data, K, V, C>(
    entries: impl Iterator<Item = (&'a K, &'a V)>,
    mapper: &mut impl Mapper<'data>,
) -> C
where
    K: Nominal + 'a + 'data,
    V: Nominal + 'a + 'data,
    C: FromIterator<(K, V)>,
{
    let copies = entries.map(|(key, value)| (key.__map(mapper), value.__map(mapper)));
    deep(|| copies.collect())
}
