mod bitmatrix;
mod generic;
mod linalg;
mod matpow;
mod operators;
mod xorbasis;
