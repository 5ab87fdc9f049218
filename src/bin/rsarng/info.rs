//! `rsarng info`.

use rsarng::cli::program::InfoArgs;
use rsarng::{Instance, Primes};
use serde_json::json;

use crate::source::Source;
use crate::{print, tell};

enum Value {
    Number(u64),
    Text(String),
    Pair([u32; 2]),
    /// The sizes of the sets of lanes whose skips are tied.
    Ties(Vec<u64>),
    /// JSON's null, with the words that a person gets in its place.
    Absent(&'static str),
}

type Fields = Vec<(&'static str, Value)>;

pub fn run(args: &InfoArgs) -> anyhow::Result<()> {
    let recipe = Source::open(&args.source)?.into_recipe();
    if !args.quiet {
        args.source.warnings(&recipe).for_each(|line| tell(&line));
    }
    let options = &recipe.options;
    let instances = options.instances()?;
    let mut fields = vec![("seed", Value::Text(options.seed.to_string()))];
    fields.extend(describe(options.stream, &instances[0]));
    fields.extend([
        ("lanes", Value::Number(options.lanes.into())),
        ("tied", Value::Ties(options.tied_lanes())),
        ("interleave", Value::Number(options.interleave.into())),
        ("kernel", Value::Text(recipe.kernel.to_string())),
        (
            "command",
            Value::Text(format!("rsarng stream {}", recipe.arguments().join(" "))),
        ),
    ]);
    let streams = (options.stream..)
        .zip(&instances)
        .map(|(k, instance)| describe(k, instance));
    if args.json {
        let mut object = json(&fields);
        object["streams"] = streams.map(|fields| json(&fields)).collect();
        print(&format!("{object}\n"))
    } else {
        let others = streams
            .skip(1)
            .map(|fields| format!("\n{}", plain(&fields)));
        print(&others.fold(plain(&fields), |text, more| text + &more))
    }
}

fn describe(stream: u64, instance: &Instance) -> Fields {
    let (p, q) = match instance.primes {
        Primes::One(p) => (p, Value::Absent("none: the modulus is prime")),
        Primes::Two(p, q) => (p, Value::Number(q.into())),
    };
    let multiplier = match instance.constant_skip {
        Some(_) => Value::Absent("unused: the skip is constant"),
        None => Value::Number(instance.multiplier.into()),
    };
    let period = match instance.period() {
        Some(steps) => Value::Text(steps.to_string()),
        None => Value::Absent("unknown: a is not a primitive root"),
    };
    vec![
        ("stream", Value::Number(stream)),
        ("p", Value::Number(p.into())),
        ("q", q),
        ("n", Value::Text(instance.modulus().to_string())),
        ("exponents", Value::Pair(instance.exponents)),
        ("a", multiplier),
        ("period", period),
    ]
}

fn json(fields: &Fields) -> serde_json::Value {
    let member = |value: &Value| match value {
        Value::Number(number) => json!(number),
        Value::Text(text) => json!(text),
        Value::Pair(pair) => json!(pair),
        Value::Ties(sizes) => json!(sizes),
        Value::Absent(_) => json!(null),
    };
    fields
        .iter()
        .map(|(name, value)| (*name, member(value)))
        .collect()
}

fn plain(fields: &Fields) -> String {
    let line = |(name, value): &(&str, Value)| {
        let text = match value {
            Value::Number(number) => number.to_string(),
            Value::Text(steps) if *name == "period" => format!("{steps} steps of each lane"),
            Value::Text(text) => text.clone(),
            Value::Pair([e, f]) if e == f => e.to_string(),
            Value::Pair([e, f]) => format!("{e} mod p, {f} mod q"),
            Value::Ties(sizes) if sizes.is_empty() => "no".into(),
            Value::Ties(sizes) => {
                let sizes = Vec::from_iter(sizes.iter().map(u64::to_string)).join(" and of ");
                format!("in sets of {sizes}; a lane count with no factor of Q - 1 has no ties")
            }
            Value::Absent(words) => words.to_string(),
        };
        format!("{name:<11} {text}\n")
    };
    fields.iter().map(line).collect()
}
