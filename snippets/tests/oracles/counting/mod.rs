mod binom;
mod binomial;
mod sequences;
