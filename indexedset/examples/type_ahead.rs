//! A search box over a list of places, which one thread adds to while others type.

use indexedset::{Concurrent, IndexedSet, Match};
use std::error::Error;
use std::thread;

const SHOWN: usize = 3;

#[derive(IndexedSet)]
struct Place {
    #[index(fulltext, lenient, weight = 2)]
    name: &'static str,
    #[index(fulltext, lenient)]
    country: &'static str,
    #[index(range)]
    people: u32,
}

fn place((name, country, people): (&'static str, &'static str, u32)) -> Place {
    Place { name, country, people }
}

/// The text of one key, with its matches in brackets.
fn highlighted(text: &str, key: &str, matches: &[Match]) -> String {
    let mut marked = text.to_owned();
    for found in matches.iter().rev().filter(|found| found.key == key) {
        marked.insert(found.bytes.end, ']');
        marked.insert(found.bytes.start, '[');
    }
    marked
}

/// The total, and the best few of the places that are large enough.
fn suggest(places: &PlaceSet, typed: &str, least_people: u32) -> String {
    let found = places.ranked(typed).and(places.range_people(least_people..));
    let total = found.clone().count();
    let best = found.hits().take(SHOWN).map(|hit| {
        let matches = places.matches(typed, hit.handle);
        let (name, country) = (hit.row.name, hit.row.country);
        format!("{}, {}", highlighted(name, "name", &matches), highlighted(country, "country", &matches))
    });
    format!("{typed:<14} {total} found   {}\n", best.collect::<Vec<_>>().join(" · "))
}

/// What the box shows after every third keystroke.
fn type_in(places: &Concurrent<PlaceSet>, text: &str, least_people: u32) -> String {
    let ends = text.char_indices().skip(3).step_by(3).map(|(end, _)| end).chain([text.len()]);
    // One guard for each query lets the writer in between keystrokes.
    let lines: String = ends.map(|end| suggest(&places.read(), &text[..end], least_people)).collect();
    format!("With {least_people} people or more:\n{lines}")
}

fn main() -> Result<(), Box<dyn Error>> {
    let known = [
        ("Zürich", "Switzerland", 420_000),
        ("Łódź", "Poland", 660_000),
        ("São Paulo", "Brazil", 11_450_000),
        ("São Luís", "Brazil", 1_040_000),
        ("São Bento do Sul", "Brazil", 83_000),
        ("L’Aquila", "Italy", 70_000),
    ];
    let places = Concurrent::new(PlaceSet::try_from_iter(known.map(place))?);

    let writer = thread::spawn({
        let places = places.clone();
        move || places.write().extend([("Tromsø", "Norway", 78_000), ("Trondheim", "Norway", 210_000)].map(place))
    });
    let requests = [("sao-bento", 0), ("sao paolo", 1_000_000), ("zuirch, swi", 0), ("laquila", 0)];
    let typists = requests.map(|(text, least_people)| {
        let places = places.clone();
        thread::spawn(move || type_in(&places, text, least_people))
    });
    for typist in typists {
        println!("{}", typist.join().expect("a typist does not panic"));
    }

    writer.join().expect("the writer does not panic");
    print!("{}", type_in(&places, "tromso", 0));
    Ok(())
}
