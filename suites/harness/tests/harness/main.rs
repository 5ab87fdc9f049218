//! What every suite gets from the harness, shown on the suite in `examples/coin.rs`.

mod commands;
mod ending;
mod reading;
mod sources;

use std::fs;
use std::io::Read;
use std::process::Command;

use rsarng_harness::testing::{command, in_workspace, program, stream};
use tempfile::TempDir;

fn coin(options: &str) -> Command {
    command(&format!("examples/coin {options}"))
}

fn sound(bytes: usize) -> Vec<u8> {
    let mut words = vec![0; bytes];
    stream("--seed 1").read_exact(&mut words).unwrap();
    words
}

struct Place(TempDir);

impl Place {
    /// A folder with the file `in`.
    fn with(contents: impl AsRef<[u8]>) -> Place {
        let place = Place(tempfile::tempdir().unwrap());
        fs::write(place.0.path().join("in"), contents).unwrap();
        place
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.0.path().join(name)).unwrap_or_default()
    }

    fn coin(&self, options: &str) -> Command {
        let mut coin = coin(options);
        coin.current_dir(&self.0);
        coin
    }

    /// A shell line in which `$0` is the suite.
    fn shell(&self, line: &str) -> Command {
        let mut shell = in_workspace("sh");
        shell.args(["-c", line]).arg(program("examples/coin"));
        shell.current_dir(&self.0);
        shell
    }
}
