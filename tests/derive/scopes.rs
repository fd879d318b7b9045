//! Where the two macros may stand, and what other names may be in scope there.

use indexedset::{IndexedSet, indexed_methods};

#[derive(IndexedSet)]
struct Item(u32);

#[indexed_methods]
impl Item {
    #[index(range)]
    fn outer(&self) -> u32 {
        self.0
    }
}

#[test]
fn a_function_may_derive_a_set_of_the_same_name_as_its_module() {
    #[derive(IndexedSet)]
    struct Item(u8);

    #[indexed_methods]
    impl Item {
        #[index(range)]
        fn inner(&self) -> u8 {
            self.0
        }
    }

    assert_eq!(ItemSet::from_iter([Item(1)]).max_inner(), Some(1));
    assert_eq!(self::ItemSet::from_iter([self::Item(2)]).max_outer(), Some(2));
}

mod rows {
    use indexedset::IndexedSet;

    #[derive(IndexedSet)]
    pub struct Imported<'a>(#[index(primary, name = text)] pub &'a str);

    #[derive(IndexedSet)]
    pub struct Globbed<T>(pub T);

    #[derive(IndexedSet)]
    pub struct Aliased(pub u32);

    #[derive(IndexedSet)]
    pub struct Renamed(pub u32);

    #[derive(IndexedSet)]
    pub struct Late(pub u32);
}

mod by_name {
    use super::rows::{Imported, ImportedSet, Renamed, RenamedSet as Shelf};
    use indexedset::indexed_methods;

    #[indexed_methods]
    impl Imported<'_> {
        #[index(unique, range)]
        #[aggregate(sum)]
        fn length(&self) -> usize {
            self.0.len()
        }
    }

    #[indexed_methods(set = Shelf)]
    impl Renamed {
        #[index(primary)]
        fn id(&self) -> u32 {
            self.0
        }
    }

    type Alias = super::rows::Aliased;
    type AliasSet = super::rows::AliasedSet;

    #[indexed_methods]
    impl Alias {
        #[index(range)]
        fn double(&self) -> u32 {
            self.0 * 2
        }
    }
}

mod by_glob {
    use super::rows::*;

    #[indexedset::indexed_methods]
    impl<T: Copy + Ord> Globbed<T> {
        #[index(range)]
        fn value(&self) -> T {
            self.0
        }
    }
}

#[test]
#[allow(non_local_definitions)]
fn an_impl_block_finds_its_set_however_that_was_imported() {
    use rows::{Late, LateSet};

    #[indexed_methods]
    impl Late {
        #[index(range)]
        fn value(&self) -> u32 {
            self.0
        }
    }

    let mut imported = rows::ImportedSet::from_iter([rows::Imported("a"), rows::Imported("bcd")]);
    assert_eq!(imported.pop_min_length().map(|row| row.0), Some("a"));
    assert_eq!(imported.sum_length(), 3);
    assert_eq!(rows::RenamedSet::from_iter([rows::Renamed(4)])[&4].0, 4);
    assert_eq!(rows::AliasedSet::from_iter([rows::Aliased(4)]).max_double(), Some(8));
    assert_eq!(rows::GlobbedSet::from_iter([rows::Globbed('x')]).max_value(), Some('x'));
    assert_eq!(LateSet::from_iter([Late(5)]).max_value(), Some(5));
}

#[test]
fn keys_that_only_look_as_if_their_methods_collided_are_accepted() {
    #[derive(IndexedSet)]
    struct Person {
        // Without `range` it has no `min_by_age`.
        #[index]
        #[aggregate(with = Count)]
        age: u32,
    }

    #[derive(Default)]
    struct Count(i32);

    impl indexedset::Aggregate<u32> for Count {
        fn add(&mut self, _: &u32) {
            self.0 += 1;
        }

        fn remove(&mut self, _: &u32) {
            self.0 -= 1;
        }
    }

    #[indexed_methods]
    impl Person {
        #[index(range)]
        fn by_age(&self) -> u32 {
            self.age + 1
        }

        #[aggregate(sum)]
        fn age(&self) -> u32 {
            self.age
        }
    }

    let set = PersonSet::from_iter([Person { age: 7 }]);
    assert_eq!((set.min_by_age(), set.sum_age(), set.aggregate_age().0), (Some(8), 7, 1));
}

#[test]
#[allow(non_upper_case_globals, non_camel_case_types)]
fn items_may_have_the_names_of_generated_variables() {
    const key: u32 = 1;
    static value: u32 = 2;
    #[allow(dead_code)]
    struct slot;

    const fn capacity() -> usize {
        2
    }

    #[derive(IndexedSet)]
    struct row(#[index(primary, name = id)] u32, #[index(range, name = code)] [u8; capacity()]);

    #[indexed_methods]
    impl row {
        #[index(range)]
        fn next(&self) -> Option<u32> {
            Some(self.0 + value)
        }
    }

    let set = rowSet::from_iter([row(key, [3, 4])]);
    assert_eq!((set[&1].1, set.max_code(), set.max_next()), ([3, 4], Some([3, 4]), Some(3)));
}

#[test]
fn a_type_macro_may_call_a_function_with_the_name_of_a_generated_variable() {
    const fn limit() -> usize {
        2
    }

    macro_rules! code {
        () => {
            [u8; limit()]
        };
    }

    #[derive(IndexedSet)]
    struct Part(#[index(range, name = code)] code!());

    assert_eq!(PartSet::from_iter([Part([3, 4])]).max_code(), Some([3, 4]));
}
