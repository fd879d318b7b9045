#![deny(unused_must_use)]

use indexedset::IndexedSet;

#[derive(IndexedSet)]
struct Seat {
    #[index(unique)]
    number: u32,
}

fn main() {
    let mut seats = SeatSet::new();
    seats.insert_each([Seat { number: 1 }]);
    seats.modify_each(Vec::from_iter(seats.iter().handles()), |seat| seat.number += 1);
}
