//! An edit reaches the indexes of the keys that it changes, and no others, whatever their types.

use indexedset::__private::check_invariants;
use indexedset::{IndexedSet, KeyOrder, indexed_methods};
use std::borrow::Borrow;
use std::cell::Cell;
use std::cmp::Ordering;
use std::hash::{BuildHasher, DefaultHasher};
use std::path::{Path, PathBuf};

thread_local! {
    static HASHES: Cell<usize> = const { Cell::new(0) };
    static CLONES: Cell<usize> = const { Cell::new(0) };
    static READS: Cell<usize> = const { Cell::new(0) };
}

/// The hashes, clones of a `Team` and calls of `Member::spelled` that `work` makes.
fn calls_of<T>(work: impl FnOnce() -> T) -> [usize; 3] {
    [&HASHES, &CLONES, &READS].iter().for_each(|counter| counter.set(0));
    work();
    [HASHES.get(), CLONES.get(), READS.get()]
}

#[derive(Clone, Default)]
struct Counting;

impl BuildHasher for Counting {
    type Hasher = DefaultHasher;

    fn build_hasher(&self) -> DefaultHasher {
        HASHES.set(HASHES.get() + 1);
        DefaultHasher::new()
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Serial([u8; 16]);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Stage {
    Open,
    Done,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Label(String);

impl Borrow<str> for Label {
    fn borrow(&self) -> &str {
        &self.0
    }
}

type Title = String;

#[derive(IndexedSet, Clone)]
#[indexed_set(hasher = Counting)]
struct Task {
    #[index(primary)]
    serial: Serial,
    #[index(unique)]
    title: Title,
    #[index(unique)]
    label: Option<Label>,
    #[index(unique)]
    digest: Vec<u8>,
    #[index(unique)]
    file: PathBuf,
    #[index(unique, range)]
    step: (Stage, u8),
    #[aggregate(sum)]
    hours: u32,
}

fn task(number: u8) -> Task {
    let title = format!("{number:060}");
    let (label, digest, file) = (Some(Label(title.clone())), vec![number; 32], PathBuf::from(&title));
    Task { serial: Serial([number; 16]), title, label, digest, file, step: (Stage::Open, number), hours: 1 }
}

#[test]
fn only_the_changed_key_is_hashed() {
    let edits: [fn(&mut Task); 6] = [
        |task| task.serial.0[9] += 1,
        |task| task.title.replace_range(40..41, if task.title.contains('x') { "y" } else { "x" }),
        |task| task.label.as_mut().unwrap().0.push('x'),
        |task| task.digest[17] += 1,
        |task| task.file.push("x"),
        |task| task.step.0 = if task.step.0 == Stage::Open { Stage::Done } else { Stage::Open },
    ];
    for is_logged in [false, true] {
        let mut set = TaskSet::from_iter([task(1)]);
        let handle = set.insert(task(2)).unwrap();
        set.track_changes(is_logged);
        assert_eq!(calls_of(|| set.modify(handle, |task| task.hours += 1).unwrap())[0], 0);
        assert_eq!(calls_of(|| set.update(handle, |task| task.hours += 1).unwrap())[0], 0);
        assert_eq!((set.sum_hours(), set.take_changes().len()), (4, 2 * usize::from(is_logged)));
        for edit in edits {
            assert_eq!(calls_of(|| set.modify(handle, edit).unwrap())[0], 1);
            check_invariants(&set);
            assert_eq!(calls_of(|| set.update(handle, edit).unwrap())[0], 1);
            check_invariants(&set);
        }
    }
}

#[derive(PartialEq, Eq, Hash)]
struct Team(String);

impl Clone for Team {
    fn clone(&self) -> Self {
        CLONES.set(CLONES.get() + 1);
        Self(self.0.clone())
    }
}

#[derive(IndexedSet)]
struct Member {
    team: Team,
    home: PathBuf,
    age: u8,
}

#[indexed_methods]
impl Member {
    #[index]
    fn team(&self) -> &Team {
        &self.team
    }

    #[index]
    fn home(&self) -> &Path {
        &self.home
    }

    #[index]
    fn spelled(&self) -> Team {
        READS.set(READS.get() + 1);
        Team(self.team.0.to_uppercase())
    }

    #[aggregate(sum, by = team)]
    fn age(&self) -> u8 {
        self.age
    }
}

#[test]
fn a_lent_key_is_cloned_only_to_be_stored() {
    let member = || Member { team: Team("red".into()), home: "a/b".into(), age: 30 };
    let mut set = MemberSet::from_iter([member()]);
    let handle = set.insert(member()).unwrap();
    assert_eq!(calls_of(|| set.insert(member()).unwrap())[1..], [0, 1]);
    assert_eq!(calls_of(|| set.modify(handle, |member| member.age += 1).unwrap())[1..], [0, 1]);
    // The index and the aggregate each get a new group.
    assert_eq!(calls_of(|| set.modify(handle, |member| member.team.0.push('s')).unwrap())[1..], [2, 1]);
    set.modify(handle, |member| member.home.push("c")).unwrap();
    assert_eq!((set.where_home(Path::new("a/b/c")).len(), set.sum_age_by_team(&Team("reds".into()))), (1, 31));
    check_invariants(&set);
}

/// It borrows as its text, and `ByRank` does not go by that.
#[derive(Clone)]
struct Badge(String, u8);

impl Borrow<str> for Badge {
    fn borrow(&self) -> &str {
        &self.0
    }
}

struct ByRank;

impl KeyOrder<Badge> for ByRank {
    fn compare(a: &Badge, b: &Badge) -> Ordering {
        a.1.cmp(&b.1)
    }
}

#[test]
fn a_comparer_sees_a_change_that_the_text_does_not_show() {
    #[derive(IndexedSet)]
    struct Guard(#[index(name = badge, range, compare = ByRank)] Badge);

    let mut set = GuardSet::from_iter([Guard(Badge("b".into(), 2))]);
    let handle = set.insert(Guard(Badge("a".into(), 1))).unwrap();
    set.modify(handle, |guard| guard.0.1 = 3).unwrap();
    assert_eq!(set.max_badge().map(|badge| badge.0).as_deref(), Some("a"));
}
