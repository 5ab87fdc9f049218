//! The headers that are made from the source. `UPDATE_HEADERS=1 cargo test -p rsarng-c` rewrites them.

use std::path::Path;

use cbindgen::{Builder, Config, DocumentationStyle, Language, Style};

const RSARNG: &str = "\
// The RSA-exponentiation random number generator of Datephanyawat and Beale. It is not cryptographic.
//
// Every number, whether word or double, single or bulk, uses up one word of a generator's stream.";

const PROLOGUE: &str = "
// One stream of random numbers. Generators share nothing, and each serves one thread at a time.
typedef struct rsarng_generator rsarng_generator;

// Saves a jump on each call into the shared library.
#if defined(__GNUC__) && !defined(__clang__) && defined(__has_attribute)
#if __has_attribute(noplt)
#define RSARNG_DIRECT __attribute__((noplt))
#endif
#endif
#ifndef RSARNG_DIRECT
#define RSARNG_DIRECT
#endif";

/// The C half of `src/ahead.rs`.
const INLINE: &str = "\
#ifdef __cplusplus
#define RSARNG_WINDOW(generator) reinterpret_cast<rsarng_window *>(generator)
#else
#define RSARNG_WINDOW(generator) ((rsarng_window *)(void *)(generator))
#endif

// As with getc, the single draws are macros too, and make no call when a number is ready.
static inline uint32_t rsarng_inline_u32(rsarng_generator *generator) {
  rsarng_window *window = RSARNG_WINDOW(generator);
  if (window && window->next < window->words_end) return window->words[window->next++];
  return rsarng_next_u32(generator);
}

static inline double rsarng_inline_double(rsarng_generator *generator) {
  rsarng_window *window = RSARNG_WINDOW(generator);
  if (window && window->next < window->doubles_end) return window->doubles[window->next++];
  return rsarng_next_double(generator);
}

#define rsarng_next_u32(generator) rsarng_inline_u32(generator)
#define rsarng_next_double(generator) rsarng_inline_double(generator)

";

const RANDOM_RSA: &str = "\
// The interface of Datephanyawat and Beale's own library, with the same numbers, on top of rsarng.
//
// There is one generator for the process, and any thread may call. A function that returns a status
// returns 0, or changes nothing and returns 1. Each cause of failure is printed once on stderr.";

fn check(name: &str, sources: &[&str], trailer: &str, change: impl FnOnce(&mut Config)) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut config = Config {
        language: Language::C,
        cpp_compat: true,
        style: Style::Both,
        documentation_style: DocumentationStyle::C99,
        usize_is_size_t: true,
        no_includes: true,
        sys_includes: vec!["stddef.h".into(), "stdint.h".into()],
        include_guard: Some(name.to_uppercase().replace('.', "_")),
        autogen_warning: Some("// Generated from rsarng's Rust source: do not edit.".into()),
        ..Config::default()
    };
    change(&mut config);
    let builder = sources.iter().fold(Builder::new(), |builder, source| {
        builder.with_src(folder.join("src").join(source))
    });
    let mut made = Vec::new();
    let bindings = builder.with_config(config).generate().unwrap();
    bindings.write(&mut made);
    // cbindgen would put a trailer outside the include guard.
    let mut made = String::from_utf8(made).unwrap();
    made.insert_str(made.rfind("#endif").unwrap(), trailer);

    let path = folder.join("include").join(name);
    if std::env::var_os("UPDATE_HEADERS").is_some() {
        std::fs::write(&path, &made).unwrap();
    }
    assert!(
        std::fs::read_to_string(path).unwrap() == made,
        "{name} is out of date: run `UPDATE_HEADERS=1 cargo test -p rsarng-c`"
    );
}

#[test]
fn rsarng_h_is_current() {
    check(
        "rsarng.h",
        &[
            "options.rs",
            "handle.rs",
            "draw.rs",
            "status.rs",
            "ahead.rs",
        ],
        INLINE,
        |config| {
            config.header = Some(RSARNG.into());
            config.after_includes = Some(PROLOGUE.into());
            config.export.include = vec!["rsarng_window".into()];
            config.export.exclude = vec!["rsarng_generator".into(), "Ahead".into()];
        },
    );
}

#[test]
fn random_rsa_h_is_current() {
    check("randomRSA.h", &["drop_in/mod.rs"], "", |config| {
        config.header = Some(RANDOM_RSA.into());
    });
}
