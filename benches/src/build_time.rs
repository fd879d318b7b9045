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
const STRUCTS: usize = 20;
const ROUNDS: u64 = 2;

const FIELDS: [&str; 5] = ["id: WIDE", "code: String", "group: u32", "amount: u32", "time: WIDE"];

/// Which type the two wide keys have. Both libraries compile an index once for each type of key.
struct Variant {
    work: &'static str,
    folder: &'static str,
    declaration: &'static str,
    /// The type for `WIDE`, the function for `WRAP`, and the field for `.NUMBER`.
    wide: [&'static str; 3],
    floors: &'static [(&'static str, f64)],
}

const VARIANTS: [Variant; 2] = [
    Variant {
        work: "build, standard key types",
        folder: "standard",
        declaration: "",
        wide: ["u64", "u64::from", ""],
        floors: &[(MULTI_INDEX_MAP, 1.0)],
    },
    Variant {
        work: "build, two keys of each struct's own type",
        folder: "own",
        declaration: "#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]\nstruct ROWKey(u64);\n",
        wide: ["ROWKey", "ROWKey", ".0"],
        floors: &[],
    },
];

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
        look_ups: "set.get(&WRAP(1u64)).unwrap().time.NUMBER
            + set.get_code(\"2\").unwrap().time.NUMBER
            + set.where_group(&0).count() as u64
            + set.where_amount(&3).count() as u64
            + set.order_by_time().next().unwrap().id.NUMBER",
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
        look_ups: "set.get_by_id(&WRAP(1u64)).unwrap().time.NUMBER
            + set.get_by_code(\"2\").unwrap().time.NUMBER
            + set.get_by_group(&0).len() as u64
            + set.get_by_amount(&3).len() as u64
            + set.iter_by_time().next().unwrap().id.NUMBER",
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
    fn program(&self, variant: &Variant) -> String {
        let Self { library, derive, keys, set, look_ups, modify, remove } = self;
        let fields: String =
            keys.iter().zip(FIELDS).map(|(key, field)| format!("    #[{key}]\n    {field},\n")).collect();
        let Variant { declaration, wide: [wide, wrap, number], .. } = variant;
        let one_set = format!(
            "{declaration}#[derive({library}::{derive}, Clone, Debug)]
struct ROW {{
{fields}}}

impl ROW {{
    fn exercise() -> u64 {{
        let mut set = {set}::default();
        for id in 0..10u64 {{
            let (code, group) = (id.to_string(), id as u32 % 2);
            let _ = set.insert(ROW {{ id: WRAP(id), code, group, amount: 9, time: WRAP(100 - id) }});
        }}
        set.{modify}(&WRAP(4u64), |row| row.amount = 3).unwrap();
        let removed = set.{remove}(&WRAP(9u64)).unwrap();
        removed.time.NUMBER + {look_ups}
    }}
}}

"
        );
        let one_set = one_set.replace("WIDE", wide).replace("WRAP", wrap).replace(".NUMBER", number);
        let names = (0..STRUCTS).map(|number| format!("Row{number}"));
        let sets: String = names.clone().map(|name| one_set.replace("ROW", &name)).collect();
        let calls: Vec<String> = names.map(|name| format!("{name}::exercise()")).collect();
        format!("{sets}fn main() {{\n    print!(\"{{}}\", {});\n}}\n", calls.join(" + "))
    }
}

/// A generated crate whose dependencies are built.
struct Project {
    library: &'static str,
    root: PathBuf,
    /// The variants of one library share it, so that its dependencies are built once.
    target: PathBuf,
}

impl Project {
    fn create(folder: &Path, dialect: &Dialect, variant: &Variant) -> Outcome<Self> {
        let (library, folder) = (dialect.library, folder.join(dialect.library));
        let project = Self { library, root: folder.join(variant.folder), target: folder.join("target") };
        fs::create_dir_all(project.root.join("src"))?;
        fs::copy(workspace_root().join("Cargo.lock"), project.root.join("Cargo.lock"))?;
        fs::write(project.root.join("Cargo.toml"), dialect.manifest())?;
        fs::write(project.root.join("src/main.rs"), dialect.program(variant))?;
        project.cargo(&["build"])?;
        Ok(project)
    }

    fn cargo(&self, arguments: &[&str]) -> Outcome<String> {
        let output = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()))
            .args(arguments)
            .current_dir(&self.root)
            .env("CARGO_TARGET_DIR", &self.target)
            // A compiler cache would answer in place of the compiler.
            .env("RUSTC_WRAPPER", "")
            .output()?;
        if !output.status.success() {
            let errors = String::from_utf8_lossy(&output.stderr);
            return Err(format!("cargo {} failed in {}:\n{errors}", arguments[0], self.root.display()).into());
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

    fn entry(&self) -> Entry<'_> {
        Entry::new(self.library, |_| match self.rebuild() {
            Ok((elapsed, answer)) => Sample::checked(elapsed, answer),
            Err(error) => panic!("a crate that built once does not build again: {error}"),
        })
    }
}

pub fn run(session: &mut Session) -> Outcome {
    VARIANTS.iter().try_for_each(|variant| compare(session, variant))
}

fn compare(session: &mut Session, variant: &Variant) -> Outcome {
    if !session.filter.wants_work(variant.work) {
        return Ok(());
    }
    let folder = env::current_exe()?.with_file_name("build-time");
    let dialects = DIALECTS.iter().filter(|dialect| session.filter.wants_contestant(dialect.library));
    let projects: Vec<Project> =
        dialects.map(|dialect| Project::create(&folder, dialect, variant)).collect::<Outcome<_>>()?;
    session.repeat(|session| {
        let mut contest = Contest::new(variant.work, Steps::ONE, projects.iter().map(Project::entry));
        (contest.rounds, contest.least_rounds) = (ROUNDS, ROUNDS);
        session.compare(TABLE, contest, variant.floors);
        Ok(())
    })
}
