//! OpenSearch writes into its own home, so it is given a temporary one, and the installation stays as it is.

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

use crate::Outcome;
use crate::search::process;

/// The command that starts `program` with `settings`, and the home that it runs in.
pub fn prepare(program: &Path, settings: &Value) -> Outcome<(Command, TempDir)> {
    let script = program.canonicalize()?;
    let installation = script.ancestors().nth(2).filter(|directory| directory.join("modules").is_dir());
    let installation = installation.ok_or(format!("{} is not in an installation's `bin`", script.display()))?;
    let home = tempfile::tempdir()?;
    // Plugins are left out: the one for security would ask for certificates, and others only add work.
    for part in ["agent", "bin", "config", "lib", "modules"] {
        if installation.join(part).is_dir() {
            copy_tree(&installation.join(part), &home.path().join(part))?;
        }
    }
    for part in ["logs", "plugins", "tmp"] {
        fs::create_dir(home.path().join(part))?;
    }
    // JSON is YAML too.
    fs::write(home.path().join("config/opensearch.yml"), settings.to_string())?;

    let mut command = process::command(&home.path().join("bin/opensearch"));
    command.env("OPENSEARCH_TMPDIR", home.path().join("tmp")).env("OPENSEARCH_JAVA_OPTS", "-Xms2g -Xmx2g");
    // The Java that came with it: in its archive, or beside it as conda installs it.
    let javas = [installation.join("jdk/bin/java"), program.with_file_name("java")];
    if let Some(java) = javas.iter().find_map(|java| java.canonicalize().ok()) {
        command.envs(java.ancestors().nth(2).map(|java_home| ("JAVA_HOME", java_home)));
    }
    #[cfg(unix)]
    leave_root(&mut command, home.path())?;
    Ok((command, home))
}

fn copy_tree(from: &Path, to: &Path) -> Outcome {
    if !from.is_dir() {
        fs::copy(from, to).map_err(|error| format!("cannot copy {}: {error}", from.display()))?;
        return Ok(());
    }
    fs::create_dir(to)?;
    for entry in fs::read_dir(from)? {
        let name = entry?.file_name();
        copy_tree(&from.join(&name), &to.join(&name))?;
    }
    Ok(())
}

/// OpenSearch refuses to run as root.
#[cfg(unix)]
fn leave_root(command: &mut Command, home: &Path) -> Outcome {
    use std::os::unix::process::CommandExt;

    const NOBODY: u32 = 65534;

    fn give_away(path: &Path) -> Outcome {
        if path.is_dir() {
            fs::read_dir(path)?.try_for_each(|entry| give_away(&entry?.path()))?;
        }
        Ok(std::os::unix::fs::lchown(path, Some(NOBODY), Some(NOBODY))?)
    }

    if rustix::process::geteuid().is_root() {
        give_away(home)?;
        command.uid(NOBODY).gid(NOBODY);
    }
    Ok(())
}
