//! Type-ahead search over a list of places, which one thread adds to while others query it.

use indexedset::{Concurrent, IndexedSet};
use std::error::Error;
use std::thread;

#[derive(IndexedSet)]
struct Place {
    #[index(fulltext, ignore_case, ignore_accents, weight = 2)]
    name: &'static str,
    #[index(prefix, ignore_case, ignore_accents)]
    country: &'static str,
}

fn place((name, country): (&'static str, &'static str)) -> Place {
    Place { name, country }
}

/// What a search box shows after every third keystroke.
fn type_in(places: &Concurrent<PlaceSet>, text: &str) -> String {
    let mut lines = String::new();
    for (end, _) in text.char_indices().skip(3).step_by(3).chain([(text.len(), ' ')]) {
        // One guard for each query lets the writer in between keystrokes.
        let names: Vec<&str> = places.read().search(&text[..end], 3).iter().map(|hit| hit.row.name).collect();
        lines += &format!("{:<14} {}\n", &text[..end], names.join(", "));
    }
    lines
}

fn main() -> Result<(), Box<dyn Error>> {
    let known = [
        ("Zürich", "Switzerland"),
        ("Łódź", "Poland"),
        ("São Paulo", "Brazil"),
        ("São Luís", "Brazil"),
        ("Paris", "France"),
    ];
    let places = Concurrent::new(PlaceSet::try_from_iter(known.map(place))?);

    let writer = thread::spawn({
        let places = places.clone();
        move || places.write().extend([("Tromsø", "Norway"), ("Trondheim", "Norway")].map(place))
    });
    let typists = ["sao paolo", "zurich swi", "lodz"].map(|text| {
        let places = places.clone();
        thread::spawn(move || type_in(&places, text))
    });
    for typist in typists {
        println!("{}", typist.join().expect("a typist does not panic"));
    }

    writer.join().expect("the writer does not panic");
    print!("{}", type_in(&places, "tromso"));
    Ok(())
}
