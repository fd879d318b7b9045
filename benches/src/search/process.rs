//! A server's process, which has a directory of its own and ends when it is dropped.

use std::fs::{self, File};
use std::net::{Ipv4Addr, SocketAddr, TcpListener};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, thread};

use tempfile::TempDir;

use crate::Outcome;

const PATIENCE: Duration = Duration::from_secs(300);
const LOG: &str = "server.log";
/// The rest of the environment is withheld, since it could set a server's options.
const INHERITED: [&str; 3] = ["PATH", "JAVA_HOME", "OPENSEARCH_JAVA_HOME"];

pub fn find_on_path(program: &str) -> Option<PathBuf> {
    let mut paths =
        env::split_paths(&env::var_os("PATH")?).map(|directory| directory.join(program)).collect::<Vec<_>>();
    paths.retain(|path| path.is_file());
    std::path::absolute(paths.first()?).ok()
}

/// Distinct addresses on the loopback interface, on which nothing listens.
pub fn free_addresses<const COUNT: usize>() -> Outcome<[SocketAddr; COUNT]> {
    let mut addresses = [SocketAddr::from((Ipv4Addr::LOCALHOST, 0)); COUNT];
    let mut held = Vec::new();
    for address in &mut addresses {
        let listener = TcpListener::bind(*address)?;
        *address = listener.local_addr()?;
        held.push(listener);
    }
    Ok(addresses)
}

pub fn command(program: &Path) -> Command {
    let mut command = Command::new(program);
    command.env_clear().envs(INHERITED.iter().filter_map(|name| Some((name, env::var_os(name)?))));
    command
}

pub struct Process {
    child: Child,
    directory: TempDir,
}

impl Process {
    /// Runs `command` in `directory`, and waits until `is_ready`.
    pub fn start(mut command: Command, directory: TempDir, is_ready: impl Fn() -> bool) -> Outcome<Self> {
        let program = PathBuf::from(command.get_program());
        let log = File::create(directory.path().join(LOG))?;
        command.current_dir(&directory).stdin(Stdio::null()).stdout(log.try_clone()?).stderr(log);
        #[cfg(target_os = "linux")]
        end_with_this_thread(&mut command);
        let child = command.spawn().map_err(|error| format!("cannot run {}: {error}", program.display()))?;
        let mut process = Self { child, directory };
        let started = wait_until(|| match process.child.try_wait()? {
            Some(status) => Err(format!("it ended with {status}").into()),
            None => Ok(is_ready()),
        });
        match started {
            Ok(()) => Ok(process),
            Err(error) => Err(format!("{} did not start: {error}\n{}", program.display(), process.log_tail()).into()),
        }
    }

    fn log_tail(&self) -> String {
        let log = fs::read_to_string(self.directory.path().join(LOG)).unwrap_or_default();
        let lines: Vec<&str> = log.lines().collect();
        lines[lines.len().saturating_sub(40)..].join("\n")
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // Its data is thrown away, so it needs no orderly shutdown.
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

pub fn wait_until(mut is_done: impl FnMut() -> Outcome<bool>) -> Outcome {
    let start = Instant::now();
    while !is_done()? {
        if start.elapsed() > PATIENCE {
            return Err(format!("gave up after {} s", PATIENCE.as_secs()).into());
        }
        thread::sleep(Duration::from_millis(100));
    }
    Ok(())
}

/// Nothing is dropped when a signal ends the benchmark, so the kernel must then stop the server.
#[cfg(target_os = "linux")]
fn end_with_this_thread(command: &mut Command) {
    use std::os::unix::process::CommandExt;

    use rustix::process::{Signal, set_parent_process_death_signal};

    // SAFETY: the closure makes one system call, and neither allocates nor takes a lock.
    unsafe { command.pre_exec(|| Ok(set_parent_process_death_signal(Some(Signal::KILL))?)) };
}
