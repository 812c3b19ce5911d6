//! Makes a case from a seed, with a generator and a reference solution.

use super::checker::{broken, has_succeeded};
use super::executable::Executable;
use super::execute::{Limits, execute};
use super::verdict::{Case, Rules, solve};
use crate::base::error::Result;
use crate::base::file;
use std::fmt;

pub struct Stress {
    pub generator: Executable,
    pub reference: Option<Executable>,
}

/// The generator's arguments.
#[derive(Clone, Copy)]
pub struct Draw {
    pub seed: u64,
    pub size: Option<u32>,
}

impl fmt::Display for Draw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "seed {}", self.seed)?;
        self.size.map_or(Ok(()), |size| write!(f, ", size {size}"))
    }
}

impl Stress {
    /// A case with no answer yet.
    pub fn generate(&self, Draw { seed, size }: Draw, rules: Rules) -> Result<Case> {
        let mut command = self.generator.command();
        command.arg(seed.to_string()).args(size.map(|size| size.to_string()));
        // A generator may take its second argument for a file to write.
        let folder = size.map(|_| file::scratch_folder()).transpose()?;
        if let Some(folder) = &folder {
            command.current_dir(folder);
        }
        let run = execute(&mut command, Some([].into()), Limits::of_helper(rules.stack), |_| {})?;
        if !has_succeeded(&run) {
            return Err(broken("generator", &self.generator, &run)
                .help(format!("it must print an input, given the seed {seed} as its argument")));
        }
        Ok(Case::of(&run.output, None))
    }

    /// `case` with the reference solution's answer, if there is one.
    pub fn answer(&self, case: Case, draw: Draw, rules: Rules) -> Result<Case> {
        let Some(reference) = &self.reference else { return Ok(case) };
        let (run, _) =
            solve(reference, &case.input, rules.problem, Limits::of_helper(rules.stack))?;
        if !has_succeeded(&run) {
            return Err(broken("reference solution", reference, &run)
                .help(format!("its input is what `{}` prints for {draw}", self.generator.name)));
        }
        Ok(Case::of(case.input.as_bytes(), Some(&run.output)))
    }
}
