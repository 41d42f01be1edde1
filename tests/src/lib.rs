//! Tests of Oriel as a whole: the manual's examples and the crates' floors here, and in `tests`
//! the views together. Those in `server` start the real bookshelf, so they run with its package.

#[cfg(test)]
mod floors;

#[cfg(doctest)]
mod manual {
    include!(concat!(env!("OUT_DIR"), "/manual.rs"));
}
