mod fastio;
mod random;
