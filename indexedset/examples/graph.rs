//! A dependency graph. Each package lists what it needs, and an `each` key answers the reverse question.

use indexedset::IndexedSet;
use std::collections::BTreeSet;
use std::error::Error;

#[derive(IndexedSet)]
struct Package {
    #[index(primary)]
    name: &'static str,
    #[index(each)]
    needs: Vec<&'static str>,
}

/// Everything that must be rebuilt when `changed` changes.
fn affected_by(packages: &PackageSet, changed: &'static str) -> BTreeSet<&'static str> {
    let (mut affected, mut frontier) = (BTreeSet::new(), vec![changed]);
    while !frontier.is_empty() {
        let dependents = packages.where_any_needs(frontier).map(|package| package.name);
        frontier = dependents.filter(|&name| affected.insert(name)).collect();
    }
    affected
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut packages = PackageSet::try_from_iter([
        Package { name: "log", needs: vec![] },
        Package { name: "tls", needs: vec![] },
        Package { name: "http", needs: vec!["tls", "log"] },
        Package { name: "store", needs: vec!["log"] },
        Package { name: "shop", needs: vec!["http", "store"] },
    ])?;

    for (name, dependents) in packages.group_by_needs() {
        println!("{name} is needed by {:?}", dependents.map(|package| package.name).collect::<Vec<_>>());
    }
    println!("A change to tls affects {:?}", affected_by(&packages, "tls"));

    packages.modify("store", |store| store.needs.push("tls"))?;
    println!("Once the store needs it too: {:?}", affected_by(&packages, "tls"));
    Ok(())
}
