//! Small typed indices, so that one kind of id can't be taken for another.

/// Declares an id type that indexes a slice. The limits in `crate::limits` keep every count
/// within its 16 bits.
macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) struct $name(u16);

        impl $name {
            pub(crate) const fn new(index: usize) -> Self {
                debug_assert!(index <= u16::MAX as usize);
                Self(index as u16)
            }

            pub(crate) const fn index(self) -> usize {
                self.0 as usize
            }
        }

        id!(@indexes [T], $name);
        id!(@indexes Vec<T>, $name);
    };
    (@indexes $list:ty, $name:ident) => {
        impl<T> std::ops::Index<$name> for $list {
            type Output = T;

            fn index(&self, id: $name) -> &T {
                &self[id.index()]
            }
        }

        impl<T> std::ops::IndexMut<$name> for $list {
            fn index_mut(&mut self, id: $name) -> &mut T {
                &mut self[id.index()]
            }
        }
    };
}

pub(crate) use id;
