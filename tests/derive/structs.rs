//! Every shape of struct that the derive must accept.

use indexedset::{Aggregate, IndexedSet, indexed_methods};
use std::fmt::Debug;
use std::hash::{Hash, RandomState};

#[test]
fn type_parameters_work_with_their_bounds_or_without() {
    #[derive(IndexedSet)]
    struct Bin<K: Clone + Hash + Eq> {
        #[index(primary)]
        code: K,
    }
    #[derive(IndexedSet)]
    struct Bare<K, Text, Items, N> {
        #[index(unique, range)]
        #[aggregate(with = Count)]
        code: K,
        #[index(fulltext)]
        text: Text,
        #[index(each)]
        items: Items,
        #[aggregate(sum, by = code)]
        number: N,
    }
    fn holds<K: Clone + Hash + Eq>(set: &BinSet<K>, code: &K) -> bool {
        set.contains(code) && set.where_any_code([code]).len() == 1
    }
    let numbers: BinSet<u16> = [Bin { code: 7 }].into_iter().collect();
    let names: BinSet<String> = [Bin { code: "k7".to_owned() }].into_iter().collect();
    assert!(holds(&numbers, &7) && names.contains("k7") && names.where_any_code(["k7"]).len() == 1);

    let set: BareSet<&str, &str, Vec<u8>, u8> =
        [Bare { code: "b", text: "oak", items: vec![1], number: 4 }].into_iter().collect();
    assert_eq!((set.range_code("a".."c").len(), set.contains_text("ak").len(), set.where_items(&1).len()), (1, 1, 1));
    assert_eq!((set.sum_number_by_code("b"), set.aggregate_code().0), (4, 1));
}

#[derive(Default)]
struct Count(usize);

impl<V: ?Sized> Aggregate<V> for Count {
    fn add(&mut self, _: &V) {
        self.0 += 1;
    }

    fn remove(&mut self, _: &V) {
        self.0 -= 1;
    }
}

trait Schema {
    type Id: Clone + Ord + Hash;
}

impl Schema for () {
    type Id = u8;
}

#[derive(IndexedSet)]
struct Everything<'set, 'row: 'set, S: Schema = (), const N: usize = 2, T = u8, Form = (), R: ?Sized = str>
where
    Self: Sized,
{
    #[index(primary, range)]
    id: S::Id,
    #[index(each, range)]
    grid: [T; N],
    #[index(range)]
    text: &'set &'row str,
    lent: &'row R,
    children: Vec<Self>,
    _form: Form,
}

#[indexed_methods]
impl<S: Schema, const N: usize, T: Debug, F, R: ?Sized + ToOwned<Owned: Ord + Clone>>
    Everything<'_, '_, S, N, T, F, R>
{
    #[index(prefix)]
    #[aggregate(with = Count, by = size)]
    fn shown(&self) -> String {
        format!("{:?}", self.grid)
    }

    #[index(range)]
    fn lent(&self) -> &R {
        self.lent
    }

    fn size(&self) -> usize {
        self.children.len()
    }
}

#[test]
fn lifetimes_defaults_constants_and_associated_types_go_together() {
    let mut set: EverythingSet<'_, '_> = EverythingSet::new();
    set.insert(Everything { id: 1, grid: [4, 5], text: &"a", lent: "b", children: Vec::new(), _form: () }).unwrap();
    assert_eq!((set.max_grid(), set.min_lent().as_deref(), set.range_id(1..).len()), (Some(5), Some("b"), 1));
    assert_eq!(set.aggregate_shown_by_size(&0).map(|count| count.0), Some(1));
    assert_eq!(set.modify(&1, |row| row.grid[0]).ok(), Some(4));
    assert_eq!(set.remove_where_shown("[4, 5]").len(), 1);
}

#[test]
fn a_row_can_hold_a_set_of_its_own_type() {
    #[derive(IndexedSet, Clone, Debug)]
    struct Folder {
        #[index(primary)]
        name: [u8; Self::WIDTH],
        children: FolderSet,
    }
    impl Folder {
        const WIDTH: usize = 2;
    }
    let children = [Folder { name: *b"ab", children: FolderSet::new() }].into_iter().collect();
    let root = Folder { name: *b"//", children };
    assert!(root.clone().children[b"ab"].children.is_empty());
}

#[test]
fn tuple_unit_and_packed_structs_work() {
    #[derive(IndexedSet)]
    struct Pair(#[index(primary, name = left)] u8, #[aggregate(sum, name = right, by = left)] i8);
    #[derive(IndexedSet)]
    struct Unit;
    #[derive(IndexedSet, Clone, Copy)]
    #[repr(C, packed)]
    struct Packed {
        flag: u8,
        #[index(primary, range)]
        #[aggregate(sum, by = flag)]
        offset: u64,
    }
    let pairs: PairSet = [Pair(1, -2)].into_iter().collect();
    assert_eq!((pairs[&1].1, pairs.sum_right_by_left(&1)), (-2, -2));
    assert_eq!(UnitSet::from_iter([Unit, Unit]).len(), 2);
    let packed: PackedSet = [Packed { flag: 1, offset: 9 }].into_iter().collect();
    assert_eq!((packed.max_offset(), packed.sum_offset_by_flag(&1)), (Some(9), 9));
}

#[test]
fn keys_may_have_any_name() {
    #[derive(IndexedSet)]
    struct R {
        #[index(unique)]
        r#type: u8,
        #[index]
        rows: u8,
        #[index(range)]
        key: u8,
        #[index(name = match)]
        #[aggregate(sum, by = r#type)]
        __engine: u8,
    }
    #[indexed_methods]
    impl R {
        #[index]
        fn r#fn(&self) -> u8 {
            self.r#type
        }
    }
    let mut set = RSet::new();
    let row = || R { r#type: 1, rows: 2, key: 3, __engine: 4 };
    set.insert(row()).unwrap();
    assert_eq!(set.insert(row()).unwrap_err().index(), "type");
    assert_eq!(
        (set.where_rows(&2).len(), set.min_key(), set.where_match(&4).len(), set.where_fn(&1).len()),
        (1, Some(3), 1, 1)
    );
    assert_eq!(set.sum___engine_by_type(&1), 4);
}

macro_rules! table {
    ($vis:vis $row:ident { $field:ident: $key:ty, $method:ident -> $computed:ty }) => {
        #[derive(IndexedSet)]
        $vis struct $row {
            #[index(range, vis = $vis)]
            $field: $key,
            #[index(primary)]
            id: u8,
        }

        #[indexed_methods]
        impl $row {
            #[index(range)]
            fn $method(&self) -> $computed {
                self.$field.map(|value| (value, "x"))
            }
        }
    };
}

table!(Sample { level: Option<f64>, tagged -> Option<(f64, &str)> });

#[test]
fn types_from_macro_rules_are_seen_through() {
    let set: SampleSet = [Sample { level: Some(1.5), id: 1 }, Sample { level: None, id: 2 }].into_iter().collect();
    assert_eq!((set.order_by_level().len(), set.min_tagged()), (1, Some((1.5, "x".to_owned()))));
}

#[test]
fn cfg_chooses_between_keys() {
    #[derive(IndexedSet)]
    struct Build {
        #[cfg(test)]
        #[index]
        on: u8,
        #[cfg(not(test))]
        #[index]
        off: Missing,
    }
    #[indexed_methods]
    impl Build {
        #[cfg(not(test))]
        #[index(primary)]
        fn level(&self) -> Missing {}

        #[cfg(test)]
        #[index(primary)]
        fn level(&self) -> u8 {
            self.on
        }

        #[cfg_attr(test, inline, index(range))]
        #[cfg_attr(not(test), index(prefix))]
        fn doubled(&self) -> u8 {
            self.on * 2
        }
    }
    let set: BuildSet = [Build { on: 2 }].into_iter().collect();
    assert_eq!((set[&2].on, set.max_doubled(), set.where_on(&2).len()), (2, Some(4), 1));
}

pub mod shop {
    use super::*;

    pub(super) mod renamed {
        pub use indexedset as runtime;
    }

    #[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
    struct Secret(u8);

    type Hasher = RandomState;

    #[derive(IndexedSet)]
    #[indexed_set(name = Ledger, hasher = Hasher)]
    #[indexed_set(crate = renamed::runtime)]
    pub struct Entry {
        #[index(primary, range)]
        secret: Secret,
        #[index(vis = pub(super))]
        pub amount: u8,
    }

    #[derive(IndexedSet)]
    pub struct Line<T>(pub T);

    pub fn ledger() -> Ledger {
        [Entry { secret: Secret(1), amount: 5 }].into_iter().collect()
    }

    mod keys {
        use super::{Entry, Ledger, Secret};

        #[indexedset::indexed_methods(set = Ledger, crate = super::renamed::runtime)]
        impl Entry {
            #[index(unique, range)]
            fn hidden(&self) -> Secret {
                Secret(self.amount)
            }
        }
    }
}

#[indexed_methods]
impl<T: Copy + Ord> shop::Line<T> {
    #[index(range)]
    fn value(&self) -> T {
        self.0
    }
}

#[test]
fn options_private_key_types_and_other_modules_work() {
    let ledger: shop::Ledger = shop::ledger();
    assert_eq!(
        (ledger.where_amount(&5).len(), ledger.order_by_secret().len(), ledger.order_by_hidden().len()),
        (1, 1, 1)
    );
    assert_eq!(shop::LineSet::from_iter([shop::Line(3)]).max_value(), Some(3));
}

#[test]
fn a_set_may_be_declared_before_the_text_that_its_rows_borrow() {
    #[derive(IndexedSet)]
    struct Label<'a> {
        #[index(primary, range)]
        text: &'a str,
    }
    let mut set = LabelSet::new();
    let text = String::from("late");
    set.insert(Label { text: &text }).unwrap();
    assert_eq!(set.min_text(), Some("late"));
}

#[test]
fn a_key_may_have_its_traits_for_only_some_values_of_a_constant() {
    #[derive(Clone, PartialEq, Eq)]
    struct Code<const WIDTH: usize>(u8);

    impl std::hash::Hash for Code<8> {
        fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
            state.write_u8(self.0);
        }
    }

    #[derive(IndexedSet)]
    struct Part<const WIDTH: usize, const IS_SPARE: bool>
    where
        Code<WIDTH>: std::hash::Hash,
    {
        #[index(primary)]
        code: Code<WIDTH>,
        #[index(range)]
        bytes: [u8; WIDTH],
    }

    let set: PartSet<8, true> = [Part { code: Code(1), bytes: [2; 8] }].into_iter().collect();
    assert_eq!((set.contains(&Code(1)), set.max_bytes()), (true, Some([2; 8])));
}
