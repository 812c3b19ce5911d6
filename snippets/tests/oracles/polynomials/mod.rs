mod bitwise;
mod convolution;
mod gcdconv;
mod generic;
mod linrec;
mod operations;
mod series;
mod subsetconv;
