//! Options that are accepted, and change nothing beside the others that were given.

use super::{GeneratorArgs, Recipe};
use crate::Seeding;
use crate::kernel::CHUNK;

impl GeneratorArgs {
    /// A line for each given option that has no effect on `recipe`, which these options led to.
    /// `seeds_others` says that the caller also derives other streams from the seed.
    #[doc(hidden)]
    pub fn idle_warnings(&self, recipe: &Recipe, seeds_others: bool) -> Vec<String> {
        let options = &recipe.options;
        let (shared, constant) = (
            options.seeding == Seeding::Shared,
            options.constant_skip.is_some(),
        );
        let narrow = format!("with fewer than {} lanes in all", 2 * CHUNK);
        let cases = [
            (
                self.has_seed() && !seeds_others && shared && constant,
                "--seed",
                "with --seeding shared and --constant-skip",
            ),
            (
                options.stream != 0 && shared && options.primes.is_some(),
                "--stream",
                "with --seeding shared and --primes",
            ),
            (
                options.multiplier.is_some() && constant,
                "--multiplier",
                "with --constant-skip",
            ),
            (
                recipe.threads > 1 && options.width() < 2 * CHUNK,
                "--threads",
                &narrow,
            ),
        ];
        let idle = cases.into_iter().filter(|case| case.0);
        idle.map(|(_, option, cause)| format!("warning: {option} has no effect {cause}"))
            .collect()
    }
}
