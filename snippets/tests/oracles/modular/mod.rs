mod binmul;
mod binpow;
mod dynmodint;
mod generic;
mod modint;
mod modint64;
mod modinv;
