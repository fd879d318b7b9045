//! How long a crate of many derived sets takes to build, beside the same crate on `multi_index_map`.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;
use std::{env, fs};

use crate::contest::{Contest, Entry, Sample, Steps, timed};
use crate::records::MULTI_INDEX_MAP;
use crate::session::Session;
use crate::{OURS, Outcome, workspace_root};

const TABLE: &str = "Debug build of 20 structs with 5 keys each";
const WORK: &str = "build, without dependencies";
const STRUCTS: usize = 20;

const FIELDS: [&str; 5] = ["id: u64", "code: String", "group: u32", "amount: u32", "time: u64"];

/// How one library spells the same program. `ROW` stands for the struct's name.
struct Dialect {
    library: &'static str,
    derive: &'static str,
    /// One for each of [`FIELDS`].
    keys: [&'static str; 5],
    set: &'static str,
    look_ups: &'static str,
    modify: &'static str,
    remove: &'static str,
}

const DIALECTS: [Dialect; 2] = [
    Dialect {
        library: OURS,
        derive: "IndexedSet",
        keys: ["index(primary)", "index(unique)", "index", "index(range)", "index(range)"],
        set: "ROWSet",
        look_ups: "set.get(&1).unwrap().time
            + set.get_code(\"2\").unwrap().time
            + set.where_group(&0).count() as u64
            + set.where_amount(&3).count() as u64
            + set.order_by_time().next().unwrap().id",
        modify: "modify",
        remove: "remove",
    },
    Dialect {
        library: MULTI_INDEX_MAP,
        derive: "MultiIndexMap",
        keys: [
            "multi_index(hashed_unique)",
            "multi_index(hashed_unique)",
            "multi_index(hashed_non_unique)",
            "multi_index(ordered_non_unique)",
            "multi_index(ordered_non_unique)",
        ],
        set: "MultiIndexROWMap",
        look_ups: "set.get_by_id(&1).unwrap().time
            + set.get_by_code(\"2\").unwrap().time
            + set.get_by_group(&0).len() as u64
            + set.get_by_amount(&3).len() as u64
            + set.iter_by_time().next().unwrap().id",
        modify: "modify_by_id",
        remove: "remove_by_id",
    },
];

impl Dialect {
    fn manifest(&self) -> String {
        let source = match self.library {
            OURS => format!("{{ path = {:?} }}", workspace_root().join(OURS)),
            // The workspace's lock file picks the version.
            _ => "\"*\"".to_owned(),
        };
        let library = self.library;
        format!(
            "[package]\nname = \"many-sets\"\nedition = \"2024\"\n\n[dependencies]\n{library} = {source}\n\n[workspace]\n"
        )
    }

    /// A program that uses every set and prints a checksum.
    fn program(&self) -> String {
        let Self { library, derive, keys, set, look_ups, modify, remove } = self;
        let fields: String =
            keys.iter().zip(FIELDS).map(|(key, field)| format!("    #[{key}]\n    {field},\n")).collect();
        let one_set = format!(
            "#[derive({library}::{derive}, Clone, Debug)]
struct ROW {{
{fields}}}

impl ROW {{
    fn exercise() -> u64 {{
        let mut set = {set}::default();
        for id in 0..10 {{
            let _ = set.insert(ROW {{ id, code: id.to_string(), group: id as u32 % 2, amount: 9, time: 100 - id }});
        }}
        set.{modify}(&4, |row| row.amount = 3).unwrap();
        let removed = set.{remove}(&9).unwrap();
        removed.time + {look_ups}
    }}
}}

"
        );
        let names = (0..STRUCTS).map(|number| format!("Row{number}"));
        let sets: String = names.clone().map(|name| one_set.replace("ROW", &name)).collect();
        let calls: Vec<String> = names.map(|name| format!("{name}::exercise()")).collect();
        format!("{sets}fn main() {{\n    print!(\"{{}}\", {});\n}}\n", calls.join(" + "))
    }
}

/// A generated crate whose dependencies are built.
struct Project(PathBuf);

impl Project {
    fn create(folder: &Path, dialect: &Dialect) -> Outcome<Self> {
        let project = Self(folder.join(dialect.library));
        fs::create_dir_all(project.0.join("src"))?;
        fs::copy(workspace_root().join("Cargo.lock"), project.0.join("Cargo.lock"))?;
        fs::write(project.0.join("Cargo.toml"), dialect.manifest())?;
        fs::write(project.0.join("src/main.rs"), dialect.program())?;
        project.cargo(&["build"])?;
        Ok(project)
    }

    fn cargo(&self, arguments: &[&str]) -> Outcome<String> {
        let output = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()))
            .args(arguments)
            .current_dir(&self.0)
            .env("CARGO_TARGET_DIR", self.0.join("target"))
            // A compiler cache would answer in place of the compiler.
            .env("RUSTC_WRAPPER", "")
            .output()?;
        if !output.status.success() {
            let errors = String::from_utf8_lossy(&output.stderr);
            return Err(format!("cargo {} failed in {}:\n{errors}", arguments[0], self.0.display()).into());
        }
        Ok(String::from_utf8(output.stdout)?)
    }

    /// The time of a clean build of this crate alone, and what the program then prints.
    fn rebuild(&self) -> Outcome<(Duration, u64)> {
        self.cargo(&["clean", "--package", "many-sets"])?;
        let (outcome, elapsed) = timed(|| self.cargo(&["build"]));
        outcome?;
        Ok((elapsed, self.cargo(&["run"])?.parse()?))
    }
}

pub fn run(session: &mut Session) -> Outcome {
    if !session.filter.wants_work(WORK) {
        return Ok(());
    }
    let folder = env::current_exe()?.with_file_name("build-time");
    let mut entries = Vec::new();
    for dialect in DIALECTS.iter().filter(|dialect| session.filter.wants_contestant(dialect.library)) {
        let project = Project::create(&folder, dialect)?;
        entries.push(Entry::new(dialect.library, move |_| match project.rebuild() {
            Ok((elapsed, answer)) => Sample::checked(elapsed, answer),
            Err(error) => panic!("a crate that built once does not build again: {error}"),
        }));
    }
    let mut contest = Contest::new(WORK, Steps::ONE, entries);
    contest.least_rounds = 3;
    session.compare(TABLE, contest, &[(MULTI_INDEX_MAP, 1.0)]);
    Ok(())
}
