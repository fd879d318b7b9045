//! The public data. `README.md` credits it.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::ops::Range;
use std::path::PathBuf;

use fastrand::Rng;
use flate2::read::GzDecoder;
use serde::Deserialize;

use crate::Outcome;
use crate::download::geonames_file;

const ANNOTATIONS: &str = "/usr/share/bedtools/data";
const ANNOTATIONS_VARIABLE: &str = "INDEXEDSET_BEDTOOLS";

/// The latitude and longitude of each place with 500 people or more, in random order.
pub fn places() -> Outcome<Vec<[f64; 2]>> {
    #[derive(Deserialize)]
    struct Place {
        latitude: f64,
        longitude: f64,
    }
    let by_id: BTreeMap<u64, Place> = serde_json::from_str(&fs::read_to_string(geonames_file("cities500")?)?)?;
    let mut places: Vec<[f64; 2]> = by_id.into_values().map(|place| [place.latitude, place.longitude]).collect();
    Rng::with_seed(30).shuffle(&mut places);
    Ok(places)
}

/// The exons, repeats and conserved stretches of human chromosome 1, in random order.
pub fn annotations() -> Outcome<Vec<Range<i32>>> {
    let directory = std::env::var_os(ANNOTATIONS_VARIABLE).map_or(PathBuf::from(ANNOTATIONS), PathBuf::from);
    let mut annotations = Vec::new();
    for name in ["aluY.chr1", "gerp.chr1", "refseq.chr1.exons", "simpleRepeats.chr1"] {
        let path = directory.join(format!("{name}.bed.gz"));
        let file = File::open(&path).map_err(|error| {
            format!("{}: {error}. Install Debian's `bedtools-test`, or set {ANNOTATIONS_VARIABLE}", path.display())
        })?;
        for line in BufReader::new(GzDecoder::new(file)).lines() {
            let line = line?;
            let ends = line.split('\t').skip(1).take(2).map(str::parse).collect::<Result<Vec<i32>, _>>();
            let Ok([start, end]) = ends.as_deref() else { return Err(format!("`{line}` is not an annotation").into()) };
            annotations.extend(Some(*start..*end).filter(|range| !range.is_empty()));
        }
    }
    Rng::with_seed(31).shuffle(&mut annotations);
    Ok(annotations)
}
