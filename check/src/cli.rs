//! The command line.

use std::env;
use std::ffi::OsString;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{ArgMatches, Args, Command, FromArgMatches, Subcommand, ValueEnum};
use rsarng_harness::{View, catch_signals, catch_signals_and_advise};
use rsarng_verdict::Suite;

use crate::check::{self, Common, Request};
use crate::suite::front;
use crate::{manual, report};

const NAME: &str = env!("CARGO_PKG_NAME");

const ABOUT: &str = "Runs a statistical test suite on rsarng or any other generator, in parallel and \
    resumably. Retests what is suspect on fresh data, and gives one verdict.";

const STATUSES: &str =
    "The last line starts with the verdict. Exit status: 0 PASS, 1 FAIL, 2 wrong usage, 3 INVALID.";

/// The suites that most people want, which the help lists first.
const USUAL: [Suite; 3] = [Suite::Smallcrush, Suite::Crush, Suite::Bigcrush];

#[derive(Subcommand)]
enum Other {
    /// Judge the runs in some folders, and write an HTML page
    #[command(after_help = "Example: rsarng-check report small --html small.html")]
    Report {
        /// The folders that runs were given as --out
        #[arg(value_name = "DIR", required = true)]
        folders: Vec<PathBuf>,
        /// Where to write the page [default: DIR/report.html; rsarng-report.html for several]
        #[arg(long, value_name = "FILE")]
        html: Option<PathBuf>,
    },
    /// Write the manual pages and the completions of both commands under a folder
    #[command(hide = true)]
    Manual { share: PathBuf },
}

/// Run one suite from start to end, with no folder and no retests, as the scripts do
#[derive(Args)]
#[command(subcommand_required = true, arg_required_else_help = true)]
struct Alone {
    /// The program to name in messages and in the command that repeats the run
    #[arg(long = "as", value_name = "PROGRAM", hide = true)]
    program: Option<OsString>,
}

/// The suite reads its own arguments.
#[derive(Args)]
#[command(disable_help_flag = true)]
struct Rest {
    #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
    arguments: Vec<OsString>,
}

fn command() -> Command {
    let rest = Suite::ALL.iter().filter(|suite| !USUAL.contains(suite));
    let driven = Suite::ALL
        .iter()
        .filter(|&&suite| front(suite).alone.is_some());
    let driven = driven.map(|&it| Rest::augment_args(named(it)).about(front(it).about));
    Other::augment_subcommands(Command::new(NAME).subcommands(USUAL.iter().chain(rest).map(check)))
        .subcommand(Alone::augment_args(Command::new("suite")).subcommands(driven))
        .about(ABOUT)
        .version(env!("CARGO_PKG_VERSION"))
        .after_help(after_help(Suite::Smallcrush))
        .max_term_width(100)
        .subcommand_required(true)
        .arg_required_else_help(true)
}

fn named(suite: Suite) -> Command {
    Command::new(suite.facts().name)
}

fn after_help(suite: Suite) -> String {
    let options = front(suite).example;
    format!("Example: {NAME} {suite} {options} --out results\n\n{STATUSES}")
}

fn check(&suite: &Suite) -> Command {
    let views = PossibleValuesParser::new(["halves", "low", "high", "all"])
        .map(|name| View::from_str(&name, false).unwrap_or(View::High));
    let help = "Which part of each 64-bit number to test; `all` is each half, plain and mirrored";
    let front = front(suite);
    (front.declare)(Common::augment_args(named(suite)))
        .about(front.about)
        .after_help(after_help(suite))
        .mut_arg("view", |view| view.value_parser(views).help(help))
}

pub fn run() -> Result<ExitCode> {
    let matches = command().get_matches();
    let (name, own) = matches.subcommand().expect("a subcommand is required");
    if let Some(suite) = Suite::named(name) {
        catch_signals_and_advise(check::RESUMES)?;
        return check::check(request(suite, own).unwrap_or_else(|error| error.exit()));
    }
    if name == "suite" {
        return Ok(alone(own).unwrap_or_else(|error| error.exit()));
    }
    catch_signals()?;
    match Other::from_arg_matches(&matches).unwrap_or_else(|error| error.exit()) {
        Other::Report { folders, html } => Ok(report::report(&folders, html)?.into()),
        Other::Manual { share } => {
            manual::write(rsarng::cli::command(), &share)?;
            manual::write(command(), &share).map(|()| ExitCode::SUCCESS)
        }
    }
}

fn request(suite: Suite, matches: &ArgMatches) -> clap::error::Result<Request> {
    let view = matches.get_raw("view").and_then(|mut values| values.next());
    Ok(Request {
        suite,
        options: (front(suite).read)(suite, matches, &[])?,
        typed: matches.clone(),
        common: Common::from_arg_matches(matches)?,
        all_views: view.is_some_and(|view| view == "all"),
    })
}

fn alone(matches: &ArgMatches) -> clap::error::Result<ExitCode> {
    let (name, own) = matches.subcommand().expect("a subcommand is required");
    let main = Suite::named(name).and_then(|suite| front(suite).alone);
    let mut program: Vec<OsString> = env::args_os().collect();
    let mut start = program.len() - Rest::from_arg_matches(own)?.arguments.len();
    // Clap has dropped a `--` that came first.
    start -= usize::from(program[start - 1] == "--");
    let arguments = program.split_off(start);
    let program = (Alone::from_arg_matches(matches)?.program).map_or(program, |name| vec![name]);
    let program = Vec::from_iter(program.iter().map(|word| word.display().to_string()));
    Ok(main.expect("only these are offered")(&program, arguments))
}
