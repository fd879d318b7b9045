//! Very large keys and queries: what is accepted, and how the rest is refused.

use crate::scale;
use indexedset::__private::check_invariants;
use indexedset::IndexedSet;
use serde::Deserialize;
use serde::de::value::{Error, MapDeserializer, SeqDeserializer};
use std::panic::{AssertUnwindSafe, catch_unwind};

const MIB: usize = 1 << 20;

#[derive(IndexedSet, Clone, Debug, PartialEq, Deserialize)]
struct Page {
    #[index(primary, range)]
    path: String,
    #[index(fulltext)]
    body: String,
    #[index(each, fulltext)]
    #[serde(default)]
    comments: Vec<String>,
}

fn page(path: &str, body: &str) -> Page {
    Page { path: path.to_owned(), body: body.to_owned(), comments: vec!["first".to_owned()] }
}

fn too_long() -> String {
    "x".repeat(64 * MIB + 1)
}

fn assert_names_limit(message: &str, key: &str) {
    assert!(message.contains("64 MiB") && message.contains(&format!("`{key}`")), "{message}");
}

fn panic_message(work: impl FnOnce()) -> String {
    *catch_unwind(AssertUnwindSafe(work)).expect_err("the write is refused").downcast().expect("a formatted message")
}

/// Words of random letters, with `end` as the last.
fn prose(bytes: usize, end: &str) -> String {
    let mut random = fastrand::Rng::with_seed(1);
    let letters = (end.len()..bytes).map(|at| if at % 9 == 8 { ' ' } else { random.lowercase() });
    letters.chain(end.chars()).collect()
}

#[test]
fn a_long_text_is_accepted() {
    // Indexing 16 MiB takes too long in a debug build.
    let bytes = if scale() > 1 { 16 * MIB } else { MIB / 16 };
    let mut set = PageSet::new();
    set.insert(page("long", &prose(bytes, "THE END"))).unwrap();
    assert_eq!(set["long"].body.len(), bytes);
    assert_eq!((set.contains_body("THE END").count(), set.fuzzy_contains_body("THE AND", 1).count()), (1, 1));
    assert!(set.remove("long").is_some());
    assert_eq!(set.contains_body("THE END").count(), 0);
    check_invariants(&set);
}

#[test]
fn a_text_over_the_limit_is_refused_and_changes_nothing() {
    let writes: [fn(&mut PageSet, Page); 9] = [
        |set, huge| drop(set.insert(huge)),
        |set, huge| drop(set.upsert(huge)),
        |set, huge| drop(set.insert_overwrite(huge)),
        |set, huge| drop(set.insert_overwrite(Page { path: "a".to_owned(), ..huge })),
        |set, huge| drop(set.upsert(Page { path: "a".to_owned(), ..huge })),
        |set, huge| drop(set.update("a", |page| *page = huge)),
        |set, huge| drop(set.try_extend([page("c", "cedar"), huge])),
        |set, huge| set.extend([huge, page("c", "cedar")]),
        |set, huge| drop(set.transaction(|set| set.modify("a", |page| *page = huge))),
    ];
    let rows = [page("a", "alder"), page("b", "birch")];
    let mut set: PageSet = rows.iter().cloned().collect();
    set.track_changes(true);
    for (write, key) in writes.into_iter().flat_map(|write| [(write, "body"), (write, "comments")]) {
        let mut huge = page("huge", "hazel");
        match key {
            "body" => huge.body = too_long(),
            _ => huge.comments.extend(["second".to_owned(), too_long()]),
        }
        assert_names_limit(&panic_message(|| write(&mut set, huge)), key);
        assert!(set.iter().eq(&rows) && set.take_changes().is_empty());
        check_invariants(&set);
    }
}

#[test]
fn modify_drops_a_row_whose_text_grows_over_the_limit() {
    let mut set: PageSet = [page("a", "alder"), page("b", "birch")].into_iter().collect();
    assert_names_limit(&panic_message(|| drop(set.modify("a", |page| page.body = too_long()))), "body");
    assert!(set.iter().eq([&page("b", "birch")]));
    check_invariants(&set);
}

#[test]
fn under_serde_a_text_over_the_limit_is_an_error() {
    let fields = [("path", "huge".to_owned()), ("body", too_long())];
    let input = SeqDeserializer::<_, Error>::new([MapDeserializer::new(fields.into_iter())].into_iter());
    let Err(error) = PageSet::deserialize(input) else { panic!("the text is accepted") };
    assert_names_limit(&error.to_string(), "body");
}

/// Recursion on the length of the input overflows this stack.
fn on_small_stack(work: fn()) {
    std::thread::Builder::new().stack_size(192 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn long_texts_and_queries_need_no_deep_stack() {
    #[derive(IndexedSet)]
    struct Scroll {
        #[index(prefix, ignore_case)]
        start: String,
        #[index(fulltext)]
        body: String,
    }
    on_small_stack(|| {
        // A megabyte is slow in a debug build, and a quarter of one is still larger than the stack.
        let bytes = if scale() > 1 { MIB } else { MIB / 4 };
        let (text, mut set) = ("ab".repeat(bytes / 2), ScrollSet::new());
        let near = format!("{}c", &text[1..]);
        let handle = set.insert(Scroll { start: text.clone(), body: text.clone() }).unwrap();
        assert_eq!((set.contains_body(&text).count(), set.contains_body(&near).count()), (1, 0));
        assert_eq!((set.starts_with_start(&text).count(), set.starts_with_start(&near).count()), (1, 0));
        assert_eq!((set.fuzzy_contains_body(&near, 1).count(), set.fuzzy_starts_with_start(&near, 2).count()), (1, 1));
        assert_eq!(set.search(&near, 5).len(), 1);
        assert!(set.remove(handle).is_some());
    });
}

#[test]
fn a_row_with_very_many_keys_needs_no_deep_stack() {
    #[derive(IndexedSet)]
    struct Batch {
        #[index(each)]
        #[index(name = sorted, each, range)]
        serials: Vec<u32>,
    }
    on_small_stack(|| {
        let mut set = BatchSet::new();
        let handle = set.insert(Batch { serials: (0..100_000).rev().collect() }).unwrap();
        assert!(set.group_by_sorted().map(|(serial, _)| serial).eq(0..100_000));
        assert_eq!((set.group_by_serials().count(), set.order_by_sorted().count()), (100_000, 1));
        set.modify(handle, |batch| batch.serials.truncate(10)).unwrap();
        assert_eq!(set.min_sorted(), Some(99_990));
        check_invariants(&set);
    });
}

#[test]
#[ignore = "the set copies 2 GiB before it refuses them"]
fn a_batch_over_the_limit_for_one_index_is_refused() {
    #[derive(IndexedSet)]
    struct Quote<'text> {
        #[index(fulltext)]
        text: &'text str,
    }
    let text = "x".repeat(64 * MIB);
    let mut set = QuoteSet::from_iter([Quote { text: "kept" }]);
    let message = panic_message(|| set.extend((0..32).map(|_| Quote { text: &text })));
    assert!(message.contains("2048 MiB") && message.contains("`text`"), "{message}");
    assert_eq!((set.len(), set.contains_text("kept").len()), (1, 1));
    check_invariants(&set);
}
