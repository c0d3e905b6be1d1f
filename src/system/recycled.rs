//! Heap memory that a thread hands from one small value to the next.
//!
//! A sweep makes and drops a closed form for every row, and the allocator would take a third of that row's time. With
//! these types a thread allocates for its first few rows, and then no more.

use std::cell::RefCell;
use std::ops::{Deref, DerefMut};
use std::thread::LocalKey;

/// The most vectors of one type that a thread keeps.
const MAX_SPARES: usize = 32;

/// The most bytes in a vector that is kept.
const MAX_SPARE_BYTES: usize = 1 << 14;

/// A thread's empty vectors.
pub(crate) type Spares<T> = RefCell<Vec<Vec<T>>>;

/// A type whose vectors are recycled. [`recyclable!`] implements it.
pub(crate) trait Recyclable: Sized + 'static {
    const SPARES: &'static LocalKey<Spares<Self>>;
}

/// Gives each thread a store of spare vectors of this type.
macro_rules! recyclable {
    ($type:ty) => {
        const _: () = {
            use $crate::system::recycled::{Recyclable, Spares};
    thread_local!(static SPARES: Spares<$type> = const { Spares::new(Vec::new()) });
            impl Recyclable for $type {
                const SPARES: &'static std::thread::LocalKey<Spares<Self>> = &SPARES;
            }
        };
    };
}
pub(crate) use recyclable;

recyclable!(i8);
recyclable!(u64);

/// A `Vec` that starts with the memory of one that was dropped.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct RecycledVec<T: Recyclable>(Vec<T>);

impl<T: Recyclable> Default for RecycledVec<T> {
    #[inline]
    fn default() -> Self {
        Self(T::SPARES.try_with(|spares| spares.borrow_mut().pop()).ok().flatten().unwrap_or_default())
    }
}

impl<T: Recyclable> Drop for RecycledVec<T> {
    #[inline]
    fn drop(&mut self) {
        // The items may hold recycled vectors of their own, so they go before the store is borrowed.
        self.0.clear();
        if self.0.capacity() * size_of::<T>() <= MAX_SPARE_BYTES {
            // While the thread ends there is no store, and the vector is simply freed.
            let _ = T::SPARES.try_with(|spares| {
                let mut spares = spares.borrow_mut();
                if spares.len() < MAX_SPARES {
                    spares.push(std::mem::take(&mut self.0));
                }
            });
        }
    }
}

impl<T: Recyclable> FromIterator<T> for RecycledVec<T> {
    #[inline]
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let mut vector = Self::default();
        vector.extend(items);
        vector
    }
}

impl<T: Recyclable + Clone> Clone for RecycledVec<T> {
    fn clone(&self) -> Self {
        self.iter().cloned().collect()
    }
}

impl<T: Recyclable> Deref for RecycledVec<T> {
    type Target = Vec<T>;

    fn deref(&self) -> &Vec<T> {
        &self.0
    }
}

impl<T: Recyclable> DerefMut for RecycledVec<T> {
    fn deref_mut(&mut self) -> &mut Vec<T> {
        &mut self.0
    }
}

/// A `Box` that takes the memory of one that was dropped. Its vector always has one item.
#[derive(Clone, Debug)]
pub(crate) struct RecycledBox<T: Recyclable>(RecycledVec<T>);

impl<T: Recyclable> RecycledBox<T> {
    #[inline]
    pub(crate) fn new(value: T) -> Self {
        let mut vector = RecycledVec::default();
        vector.push(value);
        Self(vector)
    }
}

impl<T: Recyclable> Deref for RecycledBox<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0[0]
    }
}

impl<T: Recyclable> DerefMut for RecycledBox<T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.0[0]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_small_vector_hands_on_its_memory_but_not_its_items_and_a_large_one_is_freed() {
        let first: RecycledVec<u64> = (0..100).collect();
        let address = first.as_ptr();
        drop(first);
        let mut second = RecycledVec::<u64>::default();
        assert!(second.is_empty() && second.as_ptr() == address);
        second.resize(MAX_SPARE_BYTES, 0);
        drop(second);
        assert_eq!(RecycledVec::<u64>::default().capacity(), 0);
    }
}
