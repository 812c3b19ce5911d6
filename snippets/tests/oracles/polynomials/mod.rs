mod bitwise;
mod convolution;
mod gcdconv;
mod linrec;
mod operations;
mod series;
mod subsetconv;
