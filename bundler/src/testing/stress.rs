//! Makes a case from a seed, with a generator and a reference solution.

use super::checker::broken;
use super::executable::Executable;
use super::execute::{Limits, execute};
use super::verdict::{Case, Rules, solve};
use crate::base::error::Result;

pub struct Stress {
    pub generator: Executable,
    pub reference: Option<Executable>,
}

impl Stress {
    pub fn case(&self, seed: u64, rules: Rules) -> Result<Case> {
        let (limits, generator) = (Limits::of_helper(rules.stack), &self.generator);
        let run =
            execute(generator.command().arg(seed.to_string()), Some([].into()), limits, |_| {})?;
        if !run.ending.is_success() {
            return Err(broken("generator", generator, &run)
                .help(format!("it must print an input, given the seed {seed} as its argument")));
        }
        let input = as_saved(&run.output);
        let Some(reference) = &self.reference else { return Ok(Case { input, answer: None }) };
        let (run, _) = solve(reference, &input, rules.problem, limits)?;
        if !run.ending.is_success() {
            return Err(broken("reference solution", reference, &run)
                .help(format!("its input is what `{}` prints for seed {seed}", generator.name)));
        }
        Ok(Case { input, answer: Some(as_saved(&run.output)) })
    }
}

/// The text that a sample with these bytes would be read as.
fn as_saved(bytes: &[u8]) -> String {
    let mut text = String::from_utf8_lossy(bytes).replace("\r\n", "\n");
    if !text.is_empty() && !text.ends_with('\n') {
        text.push('\n');
    }
    text
}
