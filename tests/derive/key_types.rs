//! Each type of key, and each form in which it can be looked up with no annotation.

use indexedset::__private::check_invariants;
use indexedset::{FloatOrder, IndexedSet, KeyEquality, KeyOrder, Reversed, indexed_methods};
use std::borrow::{Borrow, Cow};
use std::cmp::Ordering;
use std::collections::{BTreeSet, HashSet};
use std::hash::{Hash, Hasher};
use std::ops::{Bound, Range};
use std::path::{Path, PathBuf};
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Code(String);

impl Borrow<str> for Code {
    fn borrow(&self) -> &str {
        &self.0
    }
}

impl AsRef<str> for Code {
    fn as_ref(&self) -> &str {
        &self.0
    }
}

fn code(text: &str) -> Code {
    Code(text.to_owned())
}

#[test]
fn numbers_take_literals_values_and_references() {
    #[derive(IndexedSet)]
    struct Reading {
        #[index(primary, range)]
        at: u64,
        #[index(range)]
        #[index(name = exact)]
        value: f32,
        #[index(unique)]
        mark: Option<char>,
        #[index(range)]
        wide: i128,
    }
    let rows = [(1, 2.5, Some('a')), (2, -0.0, None), (3, f32::NAN, None)];
    let set: ReadingSet =
        rows.into_iter().map(|(at, value, mark)| Reading { at, value, mark, wide: -i128::from(at) }).collect();
    let (from, to) = (1, 3);
    assert_eq!(set.range_at(..).len(), 3);
    assert_eq!(set.range_at(&from..&to).len(), 2);
    assert_eq!(set.range_at((Bound::Excluded(1), Bound::Unbounded)).len(), 2);
    assert_eq!(set.range_value(2.5..).len(), 2);
    assert_eq!(set.where_exact(&0.0).len(), 1);
    assert_eq!(set.where_exact(&-f32::NAN).len(), 1);
    assert!(set.min_value().is_some_and(f32::is_sign_negative));
    let listed = [1, 4, 1];
    assert_eq!(
        (set.where_any_at(&listed[..]).len(), set.where_any_at(listed).len(), set.where_any_at(2..9).len()),
        (1, 1, 2)
    );
    assert_eq!(set.get_mark(&'a').map(|row| row.at), Some(1));
    assert_eq!(set.group_by_mark().count(), 1);
    assert_eq!(set.min_wide(), Some(-3));
}

#[test]
fn strings_of_every_type_take_every_string() {
    #[derive(IndexedSet)]
    struct Names<'a> {
        #[index(primary)]
        owned: String,
        #[index(range, unique)]
        lent: &'a str,
        #[index(range)]
        shared: Arc<str>,
        #[index]
        either: Cow<'a, str>,
        #[index(fulltext, range)]
        boxed: Option<Box<str>>,
    }
    let text = String::from("ann");
    let mut set = NamesSet::new();
    set.insert(Names {
        owned: text.clone(),
        lent: &text,
        shared: "ann".into(),
        either: "ann".into(),
        boxed: Some("ann".into()),
    })
    .unwrap();
    let found = {
        let (from, to) = (String::from("a"), String::from("c"));
        set.range_lent(from.as_str()..to.as_str()).and(set.range_shared(&from..&to)).and(set.range_boxed(from..to))
    };
    assert_eq!(found.count(), 1);
    assert!(set.contains("ann") && set.contains(&text) && set.get_lent("ann").is_some());
    let listed: &[&str] = &["ann", "bob"];
    assert_eq!((set.where_any_owned(listed).len(), set.where_any_either(["ann", "bob"]).len()), (1, 1));
    assert_eq!(
        (set.min_lent(), set.max_shared(), set.min_boxed()),
        (Some("ann"), Some("ann".into()), Some("ann".into()))
    );
}

#[test]
fn other_types_take_their_borrowed_forms() {
    #[derive(IndexedSet)]
    struct File<'a> {
        #[index(primary, range)]
        code: Code,
        #[index(range)]
        path: PathBuf,
        #[index(range)]
        bytes: Vec<u8>,
        #[index(range)]
        magic: &'a [u8],
        #[index(prefix, range, name = label)]
        other: Code,
    }
    let set: FileSet = [File { code: code("b"), path: "/b".into(), bytes: vec![2], magic: b"PK", other: code("xy") }]
        .into_iter()
        .collect();
    let (from, to) = (code("a"), code("c"));
    assert_eq!((set.range_code("a".."c").len(), set.range_code(&from..&to).len(), set.range_code(..).len()), (1, 1, 1));
    assert_eq!(
        (set.where_any_code(["b"]).len(), set.where_any_code(&[code("b")][..]).len(), set.range_code(from..=to).len()),
        (1, 1, 1)
    );
    assert_eq!(set["b"].bytes, [2]);
    assert_eq!(set.range_path(Path::new("/a")..).len(), 1);
    assert_eq!(set.where_bytes(&[2][..]).len(), 1);
    let local = b"PK".to_vec();
    assert_eq!(
        (set.where_magic(&local[..]).len(), set.range_magic(..=&local[..]).len(), set.range_magic(..).len()),
        (1, 1, 1)
    );
    assert_eq!(
        (set.starts_with_label("x").len(), set.where_label("xy").len(), set.max_label()),
        (1, 1, Some(code("xy")))
    );
}

#[test]
fn tuples_take_each_part_in_any_form() {
    #[derive(IndexedSet, Clone)]
    struct Visit {
        #[index(primary, range)]
        who: (String, u32),
        #[index(range)]
        #[index(name = spot)]
        place: (f64, f32, Code, Option<u8>),
        #[index(unique, range, ignore_case)]
        folded: Option<(String, u8)>,
    }
    let visit = |name: &str, day: u32| Visit {
        who: (name.to_owned(), day),
        place: (-0.0, day as f32, code(name), None),
        folded: Some((name.to_uppercase(), day as u8)),
    };
    let mut set: VisitSet = [visit("a", 9), visit("a", 12), visit("ann", 4)].into_iter().collect();
    assert_eq!(set[&("ann", 4)].who.1, 4);
    assert!(set.contains(&(String::from("ann"), &4)));
    assert_eq!(set.range_who(("a", 9)..("a", 12)).len(), 1);
    assert_eq!((set.starts_with_who(&("a",)).len(), set.starts_with_who(&("a", 9)).len()), (2, 1));
    assert_eq!(set.where_any_who([("a", 9), ("ann", 4)]).len(), 2);
    assert_eq!((set.starts_with_place(&(0.0,)).len(), set.starts_with_place(&(0.0, 4.0, &code("ann"))).len()), (3, 1));
    assert_eq!(set.where_spot(&(0.0, 4.0, code("ann"), None)).len(), 1);
    assert_eq!((set.get_folded(&("Ann", 4)).is_some(), set.max_folded()), (true, Some(("ANN".to_owned(), 4))));
    set.update(&("ann", 4), |visit| visit.who.0.push('e')).unwrap();
    assert_eq!(set.max_who(), Some(("anne".to_owned(), 4)));
    check_invariants(&set);
}

#[derive(IndexedSet)]
struct Post {
    title: String,
    code: Code,
    path: PathBuf,
    scores: Vec<u32>,
    editor: Option<String>,
}

#[indexed_methods]
impl Post {
    #[index(primary, range, fulltext)]
    fn title(&self) -> &str {
        &self.title
    }
    #[index(unique, range)]
    fn code(&self) -> &Code {
        &self.code
    }
    #[index(range)]
    fn path(&self) -> &Path {
        &self.path
    }
    #[index(unique, prefix)]
    fn shouted(&self) -> Cow<'_, str> {
        self.title.to_uppercase().into()
    }
    #[index(range)]
    fn editor(&self) -> Option<&str> {
        self.editor.as_deref()
    }
    #[index]
    fn editor_field(&self) -> &Option<String> {
        &self.editor
    }
    #[index(unique, range)]
    fn title_and_count(&self) -> (&str, usize) {
        (&self.title, self.scores.len())
    }
    #[index(range)]
    fn code_and_scores(&self) -> Option<(&Code, &[u32], Cow<'_, str>)> {
        Some((&self.code, &self.scores, Cow::Borrowed(&self.title)))
    }
    #[index(range)]
    #[index(each, range, name = score)]
    fn scores(&self) -> &[u32] {
        &self.scores
    }
    #[index(each, fulltext, range)]
    fn words(&self) -> impl Iterator<Item = &str> {
        self.title.split(' ')
    }
    #[index(each)]
    fn split(&self) -> std::str::SplitWhitespace<'_> {
        self.title.split_whitespace()
    }
    #[index(each)]
    fn letters(&self) -> std::str::Chars<'_> {
        self.title.chars()
    }
    #[index(each, range)]
    fn halves(&self) -> Box<dyn Iterator<Item = Option<f64>> + '_> {
        Box::new(self.scores.iter().map(|&score| (score > 1).then_some(f64::from(score) / 2.0)))
    }
    #[index(each, unique)]
    fn pairs(&self) -> Vec<(&str, u32)> {
        self.scores.iter().map(|&score| (self.title.as_str(), score)).collect()
    }
    #[index(each)]
    fn copied(&self) -> Cow<'_, [u32]> {
        Cow::Borrowed(&self.scores)
    }
    #[index(each)]
    fn skipped(&self) -> std::iter::Skip<std::slice::Iter<'_, u32>> {
        self.scores.iter().skip(1)
    }
    #[index(range)]
    fn fixed(&self) -> &'static str {
        "post"
    }
}

#[test]
fn methods_lend_their_keys() {
    let mut set = PostSet::new();
    let post = |title: &str| Post {
        title: title.to_owned(),
        code: code(title),
        path: title.into(),
        scores: vec![3, 1, 3],
        editor: Some("ann".to_owned()),
    };
    set.insert(post("a tale")).unwrap();
    assert_eq!(set.upsert(post("a tale")).unwrap().map(|old| old.title).as_deref(), Some("a tale"));
    assert_eq!(set.min_title(), Some(String::from("a tale")));
    assert_eq!((set.min_code(), set.min_path()), (Some(code("a tale")), Some(PathBuf::from("a tale"))));
    assert!(set.get_code("a tale").is_some() && set.get_shouted("A TALE").is_some());
    assert_eq!((set.where_editor("ann").len(), set.where_editor_field("ann").len()), (1, 1));
    assert!(set.get_title_and_count(&("a tale", 3)).is_some() && set.get_pairs(&("a tale", 1)).is_some());
    assert_eq!(set.starts_with_code_and_scores(&(&code("a tale"), &[3, 1, 3])).len(), 1);
    assert_eq!((set.min_scores(), set.min_score(), set.min_halves()), (Some(vec![3, 1, 3]), Some(1), Some(1.5)));
    assert_eq!(set.group_by_words().map(|(word, _)| word).collect::<Vec<_>>(), ["a", "tale"]);
    assert_eq!(
        (
            set.where_split("tale").len(),
            set.where_letters(&'t').len(),
            set.where_copied(&1).len(),
            set.where_skipped(&1).len()
        ),
        (1, 1, 1, 1)
    );
    assert_eq!((set.min_fixed(), set.search("tale", 1).len()), (Some("post"), 1));
    check_invariants(&set);
    assert!(set.remove("a tale").is_some());
    check_invariants(&set);
}

#[test]
fn each_reads_any_collection() {
    type Tags = Vec<String>;
    #[derive(IndexedSet)]
    struct Bag<'a> {
        #[index(each)]
        hashed: HashSet<u8>,
        #[index(each, range)]
        sorted: Option<BTreeSet<Code>>,
        #[index(each, range)]
        array: [Option<f32>; 2],
        #[index(each, prefix, ignore_case)]
        shared: Arc<[String]>,
        #[index(each, range)]
        lent: &'a [&'a str],
        #[index(each, range)]
        days: Range<u32>,
        #[index(each, fulltext)]
        alias: Tags,
    }
    let bag = Bag {
        hashed: [1, 2].into(),
        sorted: Some([code("a")].into()),
        array: [None, Some(0.5)],
        shared: ["Red".to_owned()].into(),
        lent: &["x", "y"],
        days: 3..6,
        alias: vec!["oak".to_owned()],
    };
    let set: BagSet = [bag].into_iter().collect();
    assert_eq!(
        (set.where_hashed(&2).len(), set.range_sorted("a"..).count(), set.starts_with_shared("RE").count()),
        (1, 1, 1)
    );
    assert_eq!((set.min_array(), set.max_lent(), set.max_days()), (Some(0.5), Some("y"), Some(5)));
    assert_eq!(set.group_by_shared().map(|(tag, _)| tag).collect::<Vec<_>>(), ["Red"]);
    assert_eq!((set.contains_alias("ak").count(), set.where_alias("oak").len()), (1, 1));
    check_invariants(&set);
}

struct ByLength;

impl KeyOrder<str> for ByLength {
    fn compare(a: &str, b: &str) -> Ordering {
        a.len().cmp(&b.len())
    }
}

impl KeyEquality<str> for ByLength {
    fn equal(a: &str, b: &str) -> bool {
        a.len() == b.len()
    }

    fn hash<H: Hasher>(key: &str, state: &mut H) {
        key.len().hash(state);
    }
}

#[test]
#[expect(clippy::reversed_empty_ranges, reason = "a reversed order runs from high to low")]
fn a_comparer_serves_every_kind() {
    type Price = f64;
    #[derive(IndexedSet, Clone)]
    struct Item {
        #[index(unique, range, compare = ByLength)]
        #[index(name = sized, prefix, compare = ByLength)]
        name: String,
        #[index(range, compare = Reversed)]
        rank: u32,
        #[index(range, compare = Reversed<FloatOrder>)]
        #[index(name = cost, compare = FloatOrder)]
        price: Price,
        #[index(each, range, compare = Reversed)]
        pairs: Vec<(u8, u8)>,
    }
    let item =
        |name: &str, rank: u32| Item { name: name.to_owned(), rank, price: rank.into(), pairs: vec![(rank as u8, 0)] };
    let mut set: ItemSet = [item("oak", 3), item("z", 9)].into_iter().collect();
    assert_eq!(set.insert(item("elm", 1)).unwrap_err().index(), "name");
    assert_eq!(
        (set.min_name().as_deref(), set.where_sized("fir").len(), set.starts_with_sized("fir").len()),
        (Some("z"), 1, 0)
    );
    assert_eq!((set.min_rank(), set.range_rank(9..=3).len(), set.range_rank(3..=9).len()), (Some(9), 2, 0));
    assert_eq!((set.min_price(), set.where_cost(&3.0).len(), set.min_pairs()), (Some(9.0), 1, Some((9, 0))));
    set.update(set.locate_name("?").unwrap(), |item| item.name = "y".to_owned()).unwrap();
    assert_eq!((set.min_name().as_deref(), set.starts_with_sized("y").len()), (Some("y"), 1));
    check_invariants(&set);
}

#[test]
fn look_ups_coerce_their_argument_as_a_hash_map_does() {
    #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
    struct Shelf(u8);
    #[derive(IndexedSet)]
    struct Book {
        #[index(primary)]
        id: u64,
        #[index(range)]
        shelf: Shelf,
        #[aggregate(sum, by = shelf)]
        pages: u16,
    }
    let set: BookSet = [Book { id: 1, shelf: Shelf(2), pages: 90 }].into_iter().collect();
    assert_eq!([1, 2].iter().filter(|id| set.contains(id) && set.get_id(id).is_some()).count(), 1);
    assert_eq!(set.where_id(&Box::new(1)).len(), 1);
    let is_filled = |shelf: &&Shelf| set.where_shelf(shelf).len() > set.less_than_shelf(shelf).len();
    let has_pages = |shelf: &&Shelf| set.sum_pages_by_shelf(shelf) > 0;
    assert_eq!([Shelf(2), Shelf(3)].iter().filter(is_filled).filter(has_pages).count(), 1);
}
