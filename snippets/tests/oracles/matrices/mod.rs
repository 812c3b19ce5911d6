mod bitmatrix;
mod linalg;
mod matpow;
mod xorbasis;
