//! Tests of Oriel as a whole: the manual's examples and the crates' floors here, and in `tests`
//! the views together and a real server.

#[cfg(test)]
mod floors;

#[cfg(doctest)]
mod manual {
    include!(concat!(env!("OUT_DIR"), "/manual.rs"));
}
