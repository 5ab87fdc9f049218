//! Whether a stored plan is one that a run can have written.

use std::collections::HashSet;

use anyhow::{Result, bail, ensure};

use super::{Grader, MOST_SEEDS, Plan, PlannedJob, View, hash};
use crate::suite::front;

const MOST_RESULTS: usize = 1_000_000;

impl Plan {
    /// Refuses a plan that would pass without its tests, or write outside its folder.
    pub fn validate(&self, grader: &Grader) -> Result<()> {
        let plain = |c: char| c.is_ascii_alphanumeric() || c == '-' || c == '_';
        let mut ids = HashSet::new();
        for job in &self.jobs {
            let named = !job.id.is_empty() && job.id.chars().all(plain);
            let valid = named && (1..=MOST_RESULTS).contains(&job.results) && job.seconds >= 0.0;
            ensure!(
                valid && ids.insert(&*job.id),
                "job {:?} is invalid or listed twice",
                job.id
            );
        }
        ensure!(!ids.is_empty(), "there are no jobs");
        ensure!(
            (1..=MOST_SEEDS).contains(&self.seeds),
            "the number of seeds is out of range"
        );
        ensure!(self.rules.are_possible(), "the rules are out of range");
        if self.is_sealed() {
            ensure!(
                self.seal == Some(self.sealed()),
                "its jobs or its rules have been changed"
            );
        } else if let Some(id) = self.due_ids(grader).iter().find(|id| !ids.contains(&***id)) {
            bail!("it lacks job {id}");
        }
        self.generator.validate()
    }

    /// A hash of all that decides the verdict and is not in each attempt's own stamp. It shows a
    /// slip or an edit, and is no defence against forgery.
    pub fn sealed(&self) -> String {
        let shape = |job: &PlannedJob| (job.id.clone(), job.results, job.bytes);
        let jobs = Vec::from_iter(self.jobs.iter().map(shape));
        let parts = serde_json::json!([jobs, self.seeds, self.rules, self.caveats]);
        format!("{:016x}", hash(0, &parts.to_string()))
    }

    /// The jobs that the options of a plan without a seal ask for, as far as that can be told.
    fn due_ids(&self, grader: &Grader) -> Vec<String> {
        let listed = || {
            let options = grader
                .options
                .as_ref()
                .filter(|_| !front(self.suite).is_opaque)?;
            let jobs = options.jobs(&[]).ok()?;
            let ids = Vec::from_iter(jobs.into_iter().map(|sized| sized.job.id));
            // Another program may have stood in for the suite, with other jobs.
            let is_known = |job: &PlannedJob| ids.iter().any(|id| id == job.suite_id());
            self.jobs.iter().all(is_known).then_some(ids)
        };
        let ids = match self.only[..] {
            [] => listed().unwrap_or_default(),
            _ => self.only.clone(),
        };
        let views = View::each(self.has_views());
        let viewed = |id: &String| Vec::from_iter(views.iter().map(|&view| View::job_id(view, id)));
        ids.iter().flat_map(viewed).collect()
    }
}
