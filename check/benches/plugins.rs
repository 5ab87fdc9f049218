//! What it costs to deliver a plugin's numbers to a battery, in CPU time. With the argument
//! `whole`, it times all of Crush.
//!
//! With `SMOKERAND` and `SMOKERAND_PLUGIN`, which names your build of its SplitMix, it also gives
//! what SmokeRand measures for a call to its own plugin.

use std::io::{self, Read};
use std::process::{Command, Stdio};
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use rsarng_fast::battery::CRUSH;
use rsarng_fast::{BuiltIn, Words};

/// Tests of Crush. The first set counts so quickly that the delivery shows most in it.
const SETS: [&[usize]; 2] = [&[24, 83, 94], &[5, 14, 24, 29, 39, 45, 58, 65, 83, 94]];

const SPLITMIX: &str = "#include <stdint.h>
typedef uint64_t state;
static void seed(state *g, uint64_t seed, uint64_t stream) { *g = seed + stream; }
static uint64_t next(state *g) {
    uint64_t z = *g += 0x9e3779b97f4a7c15;
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
    z = (z ^ z >> 27) * 0x94d049bb133111eb;
    return z ^ z >> 31;
}
";

/// Fills a block with as many numbers as its argument says, and does nothing with them.
const ALONE: &str = "#include <stdlib.h>
uint64_t block[4096];
int main(int count, char **words) {
    state g;
    seed(&g, count, 0);
    for (long left = atol(words[1]); left > 0; left -= 4096) {
        for (int i = 0; i < 4096; i++) block[i] = next(&g);
        __asm__ volatile(\"\" ::: \"memory\");
    }
}
";

fn main() -> Result<()> {
    let folder = tempfile::tempdir()?;
    env::set_current_dir(&folder)?;
    fs::write("plugin.c", SPLITMIX)?;
    fs::write("alone.c", [SPLITMIX, ALONE].concat())?;
    seconds_of(Command::new("cc").args(["-O2", "alone.c", "-o", "alone"]))?;
    println!(
        "tests  counting  generator  with --plugin  ratio to their sum  ns to make a number  to deliver it"
    );
    let whole = Vec::from_iter(1..=CRUSH.tests().count());
    let (sets, rounds) = match env::args().any(|argument| argument == "whole") {
        true => (&[&whole[..]][..], 3),
        false => (&SETS[..], 9),
    };
    for tests in sets {
        let list = Vec::from_iter(tests.iter().map(usize::to_string)).join(",");
        let mut battery = Command::new(env!("CARGO_BIN_EXE_rsarng-check"));
        battery.args([
            "suite", "crush", "--plugin", "plugin.c", "--seed", "1", "--tests", &list,
        ]);
        let (mut rounds, mut numbers) = (vec![[0.0; 3]; rounds], 0);
        for round in &mut rounds {
            let counting;
            (counting, numbers) = count(tests)?;
            let alone = seconds_of(Command::new("./alone").arg(numbers.to_string()))?;
            *round = [counting, alone, seconds_of(&mut battery)?];
        }
        // A machine's speed drifts, so times are compared only within a round.
        let ratio = |[counting, alone, all]: [f64; 3]| all / (counting + alone);
        rounds.sort_by(|&x, &y| ratio(x).total_cmp(&ratio(y)));
        let median @ [counting, alone, all] = rounds[rounds.len() / 2];
        let [making, delivery] =
            [alone, all - counting - alone].map(|it| 1e9 * it / numbers as f64);
        let (tests, ratio) = (tests.len(), ratio(median));
        println!(
            "{tests:5}{counting:10.2}{alone:11.2}{all:15.2}{ratio:20.2}{making:21.2}{delivery:15.2}"
        );
    }
    if let (Some(program), Some(plugin)) =
        (env::var_os("SMOKERAND"), env::var_os("SMOKERAND_PLUGIN"))
    {
        let output = Command::new(program).arg("speed").arg(plugin).output()?;
        let text = String::from_utf8_lossy(&output.stdout);
        let figures = text
            .lines()
            .skip_while(|line| !line.starts_with("Nanoseconds per call"));
        println!("\nSmokeRand's own measurement");
        figures.take(3).for_each(|line| println!("{line}"));
    }
    Ok(())
}

/// The seconds that the engine spends outside its source, and the 64-bit numbers that it reads.
fn count(tests: &[usize]) -> Result<(f64, u64)> {
    let (mut words, began) = (
        Words::new(Sound(rsarng::Generator::new(1, 0)?)),
        cpu_seconds(libc::RUSAGE_SELF),
    );
    for &test in tests {
        CRUSH.test(test).run(&mut words, &BuiltIn)?;
    }
    let seconds = cpu_seconds(libc::RUSAGE_SELF) - began - words.busy.as_secs_f64();
    Ok((seconds, words.position() / 2))
}

struct Sound(rsarng::Generator);

impl Read for Sound {
    fn read(&mut self, target: &mut [u8]) -> io::Result<usize> {
        self.0.fill_raw(target);
        Ok(target.len())
    }
}

fn seconds_of(command: &mut Command) -> Result<f64> {
    let began = cpu_seconds(libc::RUSAGE_CHILDREN);
    let status = command.stdout(Stdio::null()).status();
    ensure!(
        status.with_context(|| format!("{command:?}"))?.success(),
        "{command:?} failed"
    );
    Ok(cpu_seconds(libc::RUSAGE_CHILDREN) - began)
}

fn cpu_seconds(who: libc::c_int) -> f64 {
    // SAFETY: rusage holds only integers, and the pointer is to a live one.
    let usage = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        libc::getrusage(who, &mut usage);
        usage
    };
    let seconds = |time: libc::timeval| time.tv_sec as f64 + time.tv_usec as f64 / 1e6;
    seconds(usage.ru_utime) + seconds(usage.ru_stime)
}
