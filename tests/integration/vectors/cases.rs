//! Vectors at the edges of `f32`, and keys of every form.

use indexedset::{IndexedSet, indexed_methods};
use std::cell::Cell;
use std::collections::VecDeque;
use std::rc::Rc;

#[derive(IndexedSet, Clone, serde::Serialize, serde::Deserialize)]
struct Arrow {
    #[index(vector)]
    #[index(name = dot, vector, metric = dot)]
    #[index(name = gap, vector, metric = euclidean)]
    #[index(name = rough_gap, vector, metric = euclidean, approximate)]
    tip: [f32; 2],
}

fn arrows(tips: &[[f32; 2]]) -> ArrowSet {
    tips.iter().map(|&tip| Arrow { tip }).collect()
}

fn distances<'set>(found: impl Iterator<Item = (f32, &'set Arrow)>) -> Vec<f32> {
    found.map(|found| found.0).collect()
}

#[test]
fn each_metric_has_its_distance_also_after_a_save() {
    let json = serde_json::to_string(&arrows(&[[0.0, 4.0], [-3.0, 0.0], [6.0, 0.0], [0.0, 0.0]])).unwrap();
    let set: ArrowSet = serde_json::from_str(&json).unwrap();
    assert_eq!(distances(set.nearest_tip(&[3.0, 0.0]).with_distance()), [0.0, 1.0, 2.0]);
    assert_eq!(distances(set.nearest_dot(&[3.0, 0.0]).with_distance()), [-18.0, 0.0, 0.0, 9.0]);
    assert_eq!(distances(set.nearest_gap(&[3.0, 0.0]).with_distance()), [3.0, 3.0, 5.0, 6.0]);
}

#[test]
fn what_cannot_be_measured_is_not_indexed_and_finds_nothing() {
    let set = arrows(&[[1.0, 0.0], [0.0, 0.0], [f32::NAN, 0.0], [1.0, f32::NEG_INFINITY]]);
    assert_eq!([set.nearest_tip(&[1.0, 1.0]).count(), set.nearest_gap(&[1.0, 1.0]).count()], [1, 2]);
    assert_eq!([set.nearest_tip(&[0.0, 0.0]).count(), set.nearest_dot(&[0.0, 0.0]).count()], [0, 2]);
    assert_eq!([set.nearest_gap(&[f32::NAN, 0.0]).count(), set.nearest_dot(&[f32::INFINITY, 0.0]).count()], [0, 0]);
}

#[test]
fn huge_and_tiny_vectors_keep_their_order() {
    let sizes = [1e-44, 1e-30, 1e-20, 1.0, 1e20, f32::MAX];
    let set = arrows(&Vec::from_iter(sizes.iter().rev().map(|&size| [0.0, size])));
    assert_eq!(distances(set.nearest_gap(&[0.0, 0.0]).with_distance()), sizes);
    assert_eq!(distances(set.nearest_rough_gap(&[0.0, 0.0]).with_distance()), sizes);
    assert!(set.nearest_dot(&[0.0, -1e30]).map(|arrow| arrow.tip[1]).eq(sizes));
    assert!(set.nearest_tip(&[0.0, 1e-40]).with_distance().map(|found| found.0 < 1e-6).eq([true; 6]));
}

#[test]
fn an_edit_too_small_for_the_code_still_counts() {
    let mut set = arrows(&[[1000.0, 0.001], [1000.0, 0.002]]);
    let first = set.iter().handles().next().unwrap();
    set.modify(first, |arrow| arrow.tip[1] = 0.003).unwrap();
    assert_eq!(set.nearest_gap(&[1000.0, 0.0]).map(|arrow| arrow.tip[1]).collect::<Vec<_>>(), [0.002, 0.003]);
}

/// It is neither `Send` nor `Sync`.
#[derive(IndexedSet)]
struct Document {
    values: Vec<f32>,
    reads: Rc<Cell<u32>>,
}

#[indexed_methods]
impl Document {
    #[index(vector)]
    fn embedding(&self) -> Option<&[f32; 3]> {
        self.reads.set(self.reads.get() + 1);
        self.values.as_slice().try_into().ok()
    }
}

#[test]
fn a_vec_is_indexed_through_a_method_also_in_rows_that_are_not_sync() {
    let values = [vec![0.0, 1.0, 0.0], vec![1.0], vec![1.0, 0.1, 0.0]];
    let set = DocumentSet::from_iter(values.clone().map(|values| Document { values, reads: Rc::default() }));
    let found = set.nearest_embedding(&[1.0, 0.0, 0.0]).boxed().map(|document| &document.values);
    assert!(found.eq([&values[2], &values[0]]));
}

#[test]
fn the_length_may_be_a_parameter() {
    #[derive(IndexedSet)]
    struct Chunk<const LEN: usize> {
        #[index(vector, approximate)]
        embedding: Box<[f32; LEN]>,
    }
    let set = ChunkSet::from_iter([-1.0, 1.0].map(|part| Chunk { embedding: Box::new([part; 100]) }));
    assert_eq!(set.nearest_embedding(&[2.0; 100]).next().unwrap().embedding[0], 1.0);
}

#[derive(IndexedSet)]
struct Photo {
    #[index(vector, approximate)]
    whole: [f32; 3],
    #[index(each, vector)]
    faces: Vec<[f32; 3]>,
    #[index]
    album: u32,
    id: u32,
}

/// Many have the same vectors, and some have none.
fn photos() -> PhotoSet {
    let rng = &mut fastrand::Rng::with_seed(4);
    let mut vector = || [(); 3].map(|()| f32::from(rng.i8(-2..3)));
    let photo = |id| Photo { whole: vector(), faces: (0..id % 4).map(|_| vector()).collect(), album: id % 19, id };
    (0..4000).map(photo).collect()
}

fn id(photo: &Photo) -> u32 {
    photo.id
}

#[test]
fn a_narrow_filter_keeps_the_order_of_the_whole_also_among_ties() {
    let set = photos();
    for album in 0..19 {
        let (query, in_album) = (&[1.0, 0.5, album as f32 - 9.0], |id: &u32| id % 19 == album);
        let by_whole = set.nearest_whole(query).and(set.where_album(&album));
        assert!(by_whole.map(id).eq(set.nearest_whole(query).map(id).filter(in_album)));
        let by_faces = set.nearest_faces(query).and(set.where_album(&album));
        assert!(by_faces.map(id).eq(set.nearest_faces(query).map(id).filter(in_album)));
    }
}

#[test]
fn a_result_under_a_narrow_filter_can_be_used_in_any_way_after_its_first_rows() {
    let (set, rng) = (photos(), &mut fastrand::Rng::with_seed(5));
    for album in 0..19 {
        let query = &[0.5, album as f32 - 9.0, 1.0];
        let mut rows = set.nearest_faces(query).and(set.where_album(&album));
        let mut expected = VecDeque::from_iter(set.nearest_faces(query).map(id).filter(|id| id % 19 == album));
        assert_eq!(rows.next().map(id), expected.pop_front());
        for _ in 0..20 {
            match rng.u8(..7) {
                0 => assert_eq!(rows.next_back().map(id), expected.pop_back()),
                1 => assert_eq!(rows.nth(2).map(id), expected.drain(..3).next_back()),
                2 => assert_eq!(rows.clone().count(), expected.len()),
                3 => {
                    let even = rows.clone().and_where(|photo| photo.id % 2 == 0);
                    assert!(even.map(id).eq(expected.iter().copied().filter(|id| id % 2 == 0)));
                }
                4 => {
                    let other = set.where_album(&((album + 1) % 19));
                    let both = expected.iter().copied().chain(other.clone().map(id));
                    assert!(rows.clone().or(other).map(id).eq(both));
                }
                _ => assert_eq!(rows.next().map(id), expected.pop_front()),
            }
        }
        assert!(rows.map(id).eq(expected));
    }
}
