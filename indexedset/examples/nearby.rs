//! The nearest large cities to any point on the Earth.
//!
//! `cargo run --example nearby -- -18.1 178.4 1000000` takes a latitude, a longitude and the fewest people.

use indexedset::{IndexedSet, LatLon};
use std::error::Error;
use std::process::ExitCode;
use std::str::FromStr;

/// With rough degrees and people.
const CITIES: [(&str, f64, f64, u32); 14] = [
    ("Amsterdam", 52.37, 4.90, 930_000),
    ("Antwerp", 51.22, 4.40, 540_000),
    ("Apia", -13.83, -171.76, 36_000),
    ("Auckland", -36.85, 174.76, 1_500_000),
    ("Berlin", 52.52, 13.40, 3_700_000),
    ("Cologne", 50.94, 6.96, 1_080_000),
    ("Ghent", 51.05, 3.72, 270_000),
    ("Lagos", 6.46, 3.39, 15_000_000),
    ("Lima", -12.05, -77.04, 10_000_000),
    ("London", 51.51, -0.13, 8_900_000),
    ("Paris", 48.86, 2.35, 2_100_000),
    ("Suva", -18.14, 178.44, 94_000),
    ("Sydney", -33.87, 151.21, 5_300_000),
    ("Tokyo", 35.68, 139.69, 14_000_000),
];

#[derive(IndexedSet)]
struct City {
    name: &'static str,
    #[index(spatial)]
    at: LatLon,
    #[index(range)]
    people: u32,
}

fn parse<T: FromStr>(what: &str, text: &str) -> Result<T, String> {
    text.parse().map_err(|_| format!("`{text}` is not {what}"))
}

fn run() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let (here, fewest_people) = match &arguments[..] {
        [] => (LatLon::new(50.85, 4.35)?, 1_000_000),
        [lat, lon, people] => {
            (LatLon::new(parse("a latitude", lat)?, parse("a longitude", lon)?)?, parse("a number of people", people)?)
        }
        _ => return Err("give a latitude, a longitude and the fewest people, or nothing".into()),
    };
    let mut cities = CitySet::new();
    for (name, lat, lon, people) in CITIES {
        cities.insert(City { name, at: LatLon::new(lat, lon)?, people })?;
    }

    println!("Nearest to {}, {} with {fewest_people} people or more:", here.lat(), here.lon());
    for (metres, city) in cities.nearest_at(here).and(cities.range_people(fewest_people..)).with_distance().take(3) {
        println!("  {:<10} {:>6.0} km", city.name, metres / 1000.0);
    }
    println!("Cities of any size within 200 km: {}", cities.within_distance_at(here, 200_000.0).len());
    Ok(())
}

fn main() -> ExitCode {
    run().inspect_err(|error| eprintln!("error: {error}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
